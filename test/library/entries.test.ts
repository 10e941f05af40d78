import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { projectRoot } from "../support/shared.js";

const { exports } = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8"));
const sourceOf = (entry) => join(projectRoot, exports[entry].default.replace("./dist/", "").replace(/js$/, "ts"));

const CONTROLS =
  "activeVoices frame player playing preload resetToSpec resetting send setMuted setOutputMode setReverb spec stopAll";

// Every name here has to keep working in all later releases. Add to these lists; never take away.
const SURFACE = {
  "./ai": {
    AudioInterface:
      "advance cyclesUntilNextEvent interruptPending read32 restore sampleRate snapshot underrunFrames underruns write32",
    InputError: "",
  },
  "./rsp": {
    InputError: "",
    RSP_CLOCK: "",
    Rsp: "restore run runTask snapshot startRecording stopRecording",
    disassembleCommand: "",
    disassembleList: "",
  },
  "./processor": {
    InputError: "",
    RSP_CLOCK: "",
    RspProcessor:
      "advance cycles cyclesUntilNextEvent halted interruptPending read32 reset restore runTask snapshot trace write32",
    disassembleInstruction: "",
  },
  "./driver": { Driver: `${CONTROLS} restore runFrame snapshot`, InputError: "" },
  ".": {
    AudioSubsystem: `${CONTROLS} pull restore runFrame runUntil sampleRate seconds snapshot state stopRecording trace underruns`,
    InputError: "",
    PullOutput: "pull push",
    WorkletSink: "clear close end push stats",
    ...{
      check: "",
      convertFile: "",
      demoSong: "",
      listSongs: "",
      openCapture: "",
      openSong: "",
      renderWav: "",
      verifyCapture: "",
    },
  },
};

function membersOf(prototype) {
  if (!prototype || prototype === Object.prototype || prototype === Error.prototype) return [];
  const own = Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor");
  return [...own, ...membersOf(Object.getPrototypeOf(prototype))];
}

it.each(Object.keys(SURFACE))("%s exports exactly the names that are promised", async (entry) => {
  const found = Object.entries(await import(sourceOf(entry))).map(([name, value]) => [
    name,
    membersOf(value.prototype).sort(),
  ]);
  const promised = Object.entries(SURFACE[entry]).map(([name, members]) => [
    name,
    members.split(" ").filter(Boolean).sort(),
  ]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(promised));
});

/** A bundle for a browser, and the files that have code in it. */
async function bundle(input) {
  const options = { bundle: true, write: false, metafile: true, globalName: "entry", absWorkingDir: projectRoot };
  const { metafile, outputFiles } = await build({ ...options, ...input, platform: "browser" });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    code: outputFiles[0].text,
    files: inputs.filter(([, input]) => input.bytesInOutput > 0).map(([file]) => file),
  };
}

describe("a bundle for a browser", () => {
  const GLUE = /^(common|harness|src\/library|node_modules\/fflate)\//;

  it.each([
    ["./ai", /^ai\//],
    ["./rsp", /^rsp\/(?!processor)/],
    ["./processor", /^rsp\//],
    // The driver needs the command encoding, the facts of microcodes and games, and the rate of the video clock.
    ["./driver", /^(driver\/|rsp\/(encoding|microcodes)|src\/data\/(games|programs)|ai\/timing)/],
    ["./worklet", /^src\/output\//],
  ])("of %s holds no other part", async (entry, ownPart) => {
    const { files } = await bundle({ entryPoints: [sourceOf(entry)] });
    expect(files.filter((file) => !ownPart.test(file) && !GLUE.test(file))).toEqual([]);
    expect(files.some((file) => ownPart.test(file))).toBe(true);
  });

  it("of the sink alone holds no emulator", async () => {
    const stdin = { contents: 'export { WorkletSink } from "./src/index.ts";', resolveDir: projectRoot };
    const { files } = await bundle({ stdin });
    expect(files.filter((file) => !/^(src\/output|common\/resample)\//.test(file))).toEqual(["<stdin>"]);
  });

  it("of the whole library plays with only the web's globals, and adds none", async () => {
    const globals = { TextEncoder, TextDecoder, atob, structuredClone, console };
    const names = Object.keys(globals);
    const { code } = await bundle({ entryPoints: [sourceOf(".")] });
    const script = `entry.demoSong().then((song) => {
      const audio = new entry.AudioSubsystem(song);
      while (audio.seconds < 1) audio.runFrame();
      audio.restore(audio.snapshot());
      return audio.runFrame().some(Boolean);
    })`;
    expect(await runInNewContext(`${code}\n${script}`, globals)).toBe(true);
    expect(Object.keys(globals)).toEqual([...names, "entry"]);
  });
});
