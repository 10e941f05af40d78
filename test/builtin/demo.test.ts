import { describe, expect, it } from "vitest";
import { transcribe } from "../../src/convert/to-midi.js";
import { TempoMap } from "../../src/data/tempo-map.js";
import { demoScore, demoSong } from "../../src/music/demo.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { peakOf, rendered, spansOf } from "../music/support.js";

describe("the demo song", () => {
  it("plays every note as written, on many channels, and loops", () => {
    const song = demoSong();
    const heard = transcribe(stageSong(song));
    expect(song.warnings).toEqual([]);
    expect(spansOf(heard)).toEqual(spansOf(demoScore()));
    expect([heard.loopStart, heard.parts.length]).toEqual([0, 13]);
    expect(new TempoMap(heard).secondsAt(heard.length)).toBeCloseTo(36.92, 2);
  });

  it.each(["oot", "mm"])("is well above silence and short of clipping in %s", (game) => {
    const peak = peakOf(rendered(demoSong(game), 39));
    expect(peak).toBeGreaterThan(12000);
    expect(peak).toBeLessThan(31000);
  });
});
