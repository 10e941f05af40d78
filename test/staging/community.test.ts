import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { readCapture } from "../../harness/capture/read-inputs.js";
import { readSongs } from "../../src/formats/containers/read.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { folderFiles } from "../support/captures.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { heard, isSilent } from "../support/staged.js";

const read = async (path) => (await readSongs(path, readFileSync(sharedPath(path))))[0];
const captureNames = hasShared
  ? ["oot-songs", "mm-songs"].flatMap((kind) => readdirSync(sharedPath("captures", kind)).map((n) => `${kind}/${n}`))
  : [];

const regionAt = ({ cart }, start) => cart.find(({ address }) => address === start).bytes;
const checksum = (samples) => crc32(new Uint8Array(samples.buffer));

describe.skipIf(!hasShared)("captured songs", () => {
  it.each(captureNames)("stages %s as it was captured", async (name) => {
    const { about, scenario: captured } = readCapture(folderFiles(sharedPath("captures", name)));
    const song = await read(about.slice(0, about.lastIndexOf(",")));
    const { scenario } = stageSong({ ...song, font: { source: "builtin" } });
    const { heap, specs, commands, segments, tv, game, microcode } = captured;
    expect(scenario).toMatchObject({ heap, commands, segments, tv, game, microcode });
    expect(scenario.specs[scenario.firstSpec]).toEqual(specs[0]);
    expect(crc32(regionAt(scenario, segments.Audioseq))).toBe(crc32(regionAt(captured, segments.Audioseq)));
    if (!about.includes("its own font")) return;

    const staged = stageSong(song);
    expect(crc32(regionAt(staged.scenario, 0x700000).subarray(0, regionAt(captured, 0x700000).length))).toBe(
      crc32(regionAt(captured, 0x700000)),
    );
    expect(checksum(heard(staged, 240))).toBe(checksum(heard({ scenario: captured, songs: [] }, 240)));
  });
});

describe.skipIf(!hasShared)("irregular songs", () => {
  it.each([
    ["Trailer #3.ootrs", "custom", /swapped/],
    ["Trials of Mana - Powell.ootrs", "custom", /no sound effects/],
    ["Ocarina Song Overture of Sages Warp.ootrs", "game", /randomizer would skip it/],
    ["Dungeons Theme (Fish).mmrs", "custom", /sample is missing for instrument \d+/],
    ["Clanker's Cavern (ZoeyZolotova).mmrs", "custom", /borrows/],
    ["Costa del Sol (Philos_kun).mmrs", "custom", /borrows/],
    ["Windows Shutdown (Fish).mmrs", "game", /font 0x03/],
  ])("plays %s", async (name, source, warning) => {
    const song = await read(`songs/odd/${name}`);
    const staged = stageSong(song);
    expect([song.font.source, isSilent(heard(staged, 300))]).toEqual([source, false]);
    expect(staged.warnings).toContainEqual(expect.stringMatching(warning));
  });
});
