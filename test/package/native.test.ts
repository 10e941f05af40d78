// The kernels as hosts that are not JavaScript get them. This needs what .ci/run installs: a C compiler, make, SIMDe,
// and mupen64plus with its headers and its high-level RSP.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { readTasks } from "../../harness/capture/read-recording.js";
import { listBytes, naudio } from "../rsp/support.js";
import { fixtureCapture, fixtureFiles } from "../support/captures.js";
import { projectRoot } from "../support/shared.js";
import { MIXING_TASK, signatureData, taskRom } from "../support/task-rom.js";

const NATIVE = join(projectRoot, "dist", "native");
const MICROCODES = ["oot", "mm-us", "abi1", "naudio"];
const CAPTURES = [
  "rsp/chain",
  "rsp-abi1/chain-edges",
  "rsp-abi1/chain-sm64",
  "rsp-naudio/chain-edges",
  "rsp-naudio/chain-sdk",
];

const scratch = mkdtempSync(join(tmpdir(), "n64-audio-native-"));
const at = (...names) => join(scratch, ...names);
const PLUGIN = at("mupen64plus-rsp-n64-audio.so");

beforeAll(() => {
  execFileSync("make", ["-C", join(projectRoot, "examples", "mupen64plus"), `OUT=${scratch}`], { stdio: "pipe" });
  const host = join(projectRoot, "test", "package", "native-host.c");
  execFileSync("cc", [`-I${NATIVE}`, host, at("n64_audio.o"), "-o", at("native-host")]);
});

afterAll(() => rmSync(scratch, { recursive: true }));

/** Holds `run` to the first tasks of a capture. It is given RDRAM to change, and gives the cycles. */
function expectCapture(name, run) {
  const capture = fixtureCapture(name);
  const { microcode, memory, listAddress, result } = capture;
  const recorded = [...readTasks(capture, fixtureFiles(name))].slice(0, 4);
  const ours = recorded.map((_, index) => {
    const rdram = Buffer.alloc(2 << 20);
    for (const { address, bytes } of memory) rdram.set(bytes, address);
    rdram.set(capture.tasks[index], listAddress);
    const timing = run(rdram, MICROCODES.indexOf(microcode), listAddress, capture.tasks[index].length / 8);
    return { ...timing, resultCrc: crc32(rdram.subarray(result.address, result.address + result.size)) };
  });
  expect(ours).toEqual(recorded.map(({ cycles, commandCycles, resultCrc }) => ({ cycles, commandCycles, resultCrc })));
}

describe("the standalone WebAssembly", () => {
  const module = new WebAssembly.Module(readFileSync(join(NATIVE, "n64-audio.wasm")));

  it("has the imports and exports that the manual lists", () => {
    const manual = readFileSync(join(projectRoot, "docs", "native.md"), "utf8");
    const names = [...WebAssembly.Module.imports(module), ...WebAssembly.Module.exports(module)].map(
      ({ name }) => name,
    );
    expect(names).toHaveLength(11);
    expect(names.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
  });

  it.each(CAPTURES)("runs %s on RDRAM of its own", (name) => {
    expectCapture(name, (rdram, microcode, list, count) => {
      const commandCycles = [];
      const host = {
        readRdram() {},
        writeRdram() {},
        transfer() {},
        commandDone: (_, cycles) => commandCycles.push(cycles),
      };
      const { exports } = new WebAssembly.Instance(module, { host });
      const offset = exports.attachRdram(rdram.length, 0, 0);
      const own = new Uint8Array(exports.memory.buffer, offset, rdram.length);
      own.set(rdram);
      const cycles = exports.run(microcode, list, count, 1);
      rdram.set(own);
      return { cycles, commandCycles };
    });
  });
});

describe("the C library", () => {
  function runInC(layout, rdram, microcode, list, count) {
    const flip = (bytes) => (layout === 1 ? bytes.swap32() : bytes);
    const args = [microcode, layout, list, count].map(String);
    const { stdout, stderr } = spawnSync(at("native-host"), args, { input: flip(rdram), maxBuffer: 16 << 20 });
    rdram.set(flip(stdout));
    return JSON.parse(stderr.toString());
  }

  it.each(
    CAPTURES.flatMap((name) => [
      [name, 0],
      [name, 1],
    ]),
  )("runs %s in layout %i", (name, layout) => {
    expectCapture(name, (...task) => runInC(layout, ...task));
  });

  it.each([
    [3, [0x07000000, 0], "an unknown opcode"],
    [3, naudio("LoadCodeBook"), "a load of 0 bytes, which would crash the microcode"],
    [3, naudio("NoOperation"), "a command that makes the microcode run past its list"],
  ])("names a fault and its command (%#)", (microcode, words, fault) => {
    expect(runInC(0, listBytes([naudio("SetLoop"), words]), microcode, 0, 2)).toEqual({ fault, index: 1 });
  });

  it("declines a microcode that it does not have", () => {
    expect(runInC(0, Buffer.alloc(8), MICROCODES.length, 0, 1).fault).toMatch(/^not an audio task/);
  });
});

describe("the plugin in mupen64plus", () => {
  const emulator = ["/usr/games/mupen64plus", "/usr/bin/mupen64plus"].find(existsSync) ?? "mupen64plus";
  let runs = 0;

  /** The ROM never ends, so this runs it until the emulator prints `last`, or exits. */
  function play(task, settings, last = /Recorded .*\n/) {
    const folder = at(`run-${runs++}`);
    writeFileSync(at("task.z64"), taskRom(task));
    const set = Object.entries({ RecordFolder: folder, ...settings }).map(
      ([name, value]) => `n64-audio[${name}]=${value}`,
    );
    const args = [
      ...["--gfx", "dummy", "--audio", "dummy", "--input", "dummy", "--rsp", PLUGIN],
      ...["--configdir", scratch, "--nosaveoptions", "--emumode", "0"],
      // Otherwise the core looks for a camera.
      ...["Core[GbCameraVideoCaptureBackend1]=", ...set].flatMap((setting) => ["--set", setting]),
    ];
    const env = { ...process.env, XDG_DATA_HOME: scratch, XDG_CACHE_HOME: scratch, SDL_VIDEODRIVER: "dummy" };
    const child = spawn("stdbuf", ["-oL", emulator, ...args, at("task.z64")], {
      env,
      timeout: 20_000,
      killSignal: "SIGKILL",
    });
    let log = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        log += text;
        if (last.test(log)) child.kill("SIGKILL");
      });
    }
    return new Promise((resolve) => child.on("close", () => resolve({ folder, log })));
  }

  const verify = (folder) =>
    spawnSync(process.execPath, [join(projectRoot, "dist", "cli", "main.js"), "verify", folder], { encoding: "utf8" });
  const recorded = (folder, name) => readFileSync(join(folder, "task-000000", name));

  it("makes a recording of itself that passes verify", async () => {
    const { folder } = await play(MIXING_TASK, {});
    expect(recorded(folder, "after.bin").equals(recorded(folder, "before.bin"))).toBe(false);
    expect(verify(folder)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("4 commands on the oot kernels"),
    });
  });

  it("makes a recording of mupen64plus-rsp-hle that fails, with the command named", async () => {
    const { folder } = await play(MIXING_TASK, { FallbackPlaysAudio: "True" });
    expect(verify(folder)).toMatchObject({ status: 1, stdout: expect.stringMatching(/fed by command 2: .* MIXER /) });
  });

  it("hands a microcode without kernels to the other plugin", async () => {
    // That of Yoshi's Story, which has these commands too.
    const { folder, log } = await play({ ...MIXING_TASK, data: signatureData({ 0: 1, 16: 0x1f08122c }) }, {});
    expect(log).toContain("has no kernels, so mupen64plus-rsp-hle.so runs it");
    expect(recorded(folder, "after.bin").equals(recorded(folder, "before.bin"))).toBe(false);
  });

  it.each([
    [
      "a bad list",
      {
        list: listBytes([
          [0x0f000000, 0],
          [0x30000000, 0],
        ]),
      },
      {},
      /ended at command 1: an unknown opcode/,
    ],
    [
      "a folder that cannot be made",
      {},
      { RecordFolder: at("no", "such") },
      /Cannot write .*such, so the recording stops/,
    ],
    ["a fallback that is missing", {}, { Fallback: "missing.so" }, /Cannot load the fallback plugin: missing.so/],
    ["itself as the fallback", {}, { Fallback: PLUGIN }, /is not another RSP plugin/],
  ])("reports %s", async (_name, task, settings, message) => {
    expect((await play({ ...MIXING_TASK, ...task }, settings, message)).log).toMatch(message);
  });
});
