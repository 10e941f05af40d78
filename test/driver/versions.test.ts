import { describe, expect, it } from "vitest";
import { commands } from "../../driver/index.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { AudioSubsystem, openSong, verifyCapture } from "../../src/index.js";
import { buildRom, ootrSeed } from "../support/roms.js";
import { faultOf, Rig, song } from "./rig.js";

describe("the driver of NTSC 1.0", () => {
  const onBoth = (measure) => ["oot-1.0", "oot-1.2"].map(measure);
  const fading = [song({ channel: "releaserate 200", layer: "notedv C4, 3, 99 | notedv D4, 999, 99" })];

  it("lets a decaying note ring on after a stop", () => {
    const voicesLeft = (driver) =>
      new Rig({ driver, sequences: fading }).run(4).send(commands.stop(0)).run(3).driver.activeVoices();
    expect(onBoth(voicesLeft)).toEqual([1, 0]);
  });

  it("leaks a reverb's sides into each other in mono mode", () => {
    const leaks = (driver) => {
      const rig = new Rig({ driver, firstSpec: 3 }).send(commands.setOutputMode("oot", "mono")).run(1);
      return rig.commands("MIXER").filter((line) => line.includes("gain=0x1800")).length;
    };
    expect(onBoth(leaks)).toEqual([6, 0]);
  });

  it("resamples a voice that decodes nothing from where the last one began", () => {
    // The pitch is so low that most ticks need no new sample.
    const sequences = [song({ channel: "freqscale 40" })];
    const inputs = (driver) => {
      const resampled = new Rig({ driver, sequences }).run(8).commands().join("\n");
      return [...new Set([...resampled.matchAll(/in=(\w+).*\nRESAMPLE/g)].map(([, address]) => Number(address)))];
    };
    const [early, late] = onBoth(inputs);
    expect(late).toContain(0x580);
    expect(Math.min(...early)).toBeGreaterThan(0x580);
  });

  it("comes back with a saved state, and a state without a version brings back the default", () => {
    const voicesLeft = (change) => {
      const saved = new Rig({ driver: "oot-1.0", sequences: fading }).run(4);
      const rig = new Rig({ driver: "oot-pal", sequences: fading, commands: [] });
      rig.driver.loadState({ ...saved.driver.saveState(), ...change });
      rig.bytes.set(saved.bytes);
      return rig.send(commands.stop(0)).run(3).driver.activeVoices();
    };
    expect([voicesLeft({}), voicesLeft({ version: undefined })]).toEqual([1, 0]);
  });
});

describe("the PAL driver", () => {
  it("has room for 128 more commands in each of its two lists", () => {
    const room = (driver) =>
      new Rig({ driver, tv: "pal" }).driver.heapMap().regions.find(({ name }) => name === "command lists").size;
    expect(room("oot-pal") - room("oot-1.2")).toBe(2 * 128 * 8);
  });

  it("makes 50 Hz buffers on an NTSC console too", () => {
    const samples = (driver) => new Rig({ driver }).driver.timing.targetSamples;
    expect([samples("oot-pal"), samples("oot-1.2")]).toEqual([640, 544]);
  });
});

describe("choosing a version", () => {
  const rom = (name) => buildRom(name, { compressed: false });
  const early = rom("ntsc-1.0");

  it("goes by the ROM", () => {
    const others = [...["gc-us", "ique-cn", "pal-1.1", "n64-us", "hack"].map(rom), ootrSeed()];
    const drivers = [early, ...others].map((bytes) => readRom(bytes).driver);
    expect(drivers).toEqual(["oot-1.0", "oot-1.0", "oot-1.0", "oot-pal", "mm-us", undefined, "oot-1.0"]);
  });

  it("goes by the option before the ROM, and by the ROM that lends a song its font", async () => {
    const bare = Uint8Array.of(0xd3, 0x20, 0xff);
    const songs = [
      await openSong("a.z64", early, { sequence: 2 }),
      await openSong("a.z64", early, { sequence: 2, driver: "oot-pal" }),
      await openSong("a.seq", bare, { rom: early }),
      await openSong("a.seq", bare),
    ];
    expect(songs.map(({ driver }) => driver)).toEqual(["oot-1.0", "oot-pal", "oot-1.0", undefined]);
  });

  it("passes over the other game's driver with a warning, and refuses it in a setup", async () => {
    const { driver, warnings } = await openSong("a.z64", early, { sequence: 2, driver: "mm-us" });
    expect([driver, warnings]).toEqual(["oot-1.0", [expect.stringContaining("the choice of driver is ignored")]]);
    expect(faultOf(() => new Rig({ driver: "mm-us" })).message).toContain("oot-pal, not mm-us");
  });

  it("is kept in a recording", async () => {
    const audio = new AudioSubsystem(await openSong("a.z64", rom("pal-1.1"), { sequence: 2 }), { record: true });
    while (audio.frame < 3) audio.runFrame();
    const files = audio.stopRecording();
    expect(JSON.parse(new TextDecoder().decode(files.get("capture.json"))).driver).toBe("oot-pal");
    expect(await verifyCapture((path) => files.get(path))).toBeUndefined();
  });
});
