import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { readCapture } from "../../harness/capture/read-inputs.js";
import { writeRdram } from "../../harness/rdram.js";
import { AudioSubsystem, demoSong, openCapture, openSong, verifyCapture } from "../../src/index.js";
import { InputError, Rsp } from "../../src/library/rsp.js";
import { command, listBytes } from "../rsp/support.js";
import { edited, editJson, editLines } from "../support/captures.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { tune } from "../support/tunes.js";
import { hostRdram, LAYOUTS, play, setupOf, wired } from "./support.js";

const inFolder = (files, folder) => (name) => files.get(folder === undefined ? name : `${folder}/${name}`);
const foldersOf = (files) => [...new Set([...files.keys()].map(dirname))];

/** Sends commands before the first frame, between frames and after the last. */
function perform(audio) {
  audio.player().setPort(1, 7);
  const first = play(audio, 20);
  audio.player().setTransposition(5);
  audio.player().fadeTo(0.5, 0.2);
  const rest = play(audio, 30);
  audio.player().stop();
  return [...first, ...rest];
}

describe("a recording of the whole subsystem", () => {
  it.each([
    ["oot/game-commands", "big-endian"],
    ["mm/mixed-1", "host-words"],
  ])("of %s in %s memory verifies, and plays as the run did", async (name, layout) => {
    const audio = new AudioSubsystem(setupOf(name), { record: true, rdram: hostRdram(layout) });
    const played = perform(audio);
    const read = inFolder(audio.stopRecording());
    expect(await verifyCapture(read)).toBeUndefined();
    const capture = await openCapture(read);
    expect(play(new AudioSubsystem(capture), capture.frames)).toEqual(played);

    const withoutLive = editJson((json) => {
      json.commands = json.commands.filter(({ frame }) => frame !== 20);
    });
    expect(await verifyCapture(edited(read, { "capture.json": withoutLive }))).toMatch(/^frame 2\d, /);
  });

  it("can be traced, and leaves the sound going once it stops", async () => {
    const audio = new AudioSubsystem(setupOf("oot/melody"), { record: true });
    let tasks = 0;
    audio.trace(() => tasks++, ["rsp.task"]);
    const first = play(audio, 10);
    expect(await verifyCapture(inFolder(audio.stopRecording()))).toBeUndefined();
    expect([...first, ...play(audio, 10)]).toEqual(play(new AudioSubsystem(setupOf("oot/melody")), 20));
    expect(tasks).toBe(20);
  });

  it("refuses what a capture cannot hold", () => {
    const setup = setupOf("oot/silence");
    const audio = new AudioSubsystem(setup, { record: true });
    expect(() => audio.restore(audio.snapshot())).toThrow("stop the recording first");
    expect(() => audio.stopRecording()).toThrow("at least one frame");
    expect(() => new AudioSubsystem(setup).stopRecording()).toThrow("No recording is running");
    expect(() => new AudioSubsystem(setup, { record: true, rspBudget: 0.5 })).toThrow("no RSP budget");
  });
});

describe("a recording of the RSP alone", () => {
  it.each(LAYOUTS)("has a capture that verifies for each task in %s memory", async (layout) => {
    const host = wired(setupOf("mm/gain-and-filter"), layout);
    play(host, 20);
    host.rsp.startRecording();
    const played = play(host, 4);
    const files = host.rsp.stopRecording();
    expect(foldersOf(files)).toEqual(["task-000000", "task-000001", "task-000002", "task-000003"]);
    for (const folder of foldersOf(files)) expect(await verifyCapture(inFolder(files, folder))).toBeUndefined();
    expect(played).toEqual(play(wired(setupOf("mm/gain-and-filter")), 24).slice(20));

    const forgetful = editJson((json) => json.memory.splice(0));
    const difference = await verifyCapture(edited(inFolder(files, "task-000000"), { "capture.json": forgetful }));
    expect(difference).toMatch(/^task 0, /);
  });

  it("holds all the memory that any kind of command reaches", async () => {
    const rsp = new Rsp();
    const noisy = rsp.rdram.bytes.subarray(0, 0x20_0000);
    noisy.set(noisy.map((_, at) => Math.imul(at, 0x9e37_79b1) >>> 24));
    const lists = [
      [command("DecodeAdpcm", { flags: 2, state: 0x9000 })],
      [command("SetLoop", { state: 0x1f000 }), command("DecodePcm8", { flags: 2, state: 0x9000 })],
      [
        command("LoadCodeBook", { from: 0x1f004, bytes: 0x101 }),
        command("Save", { from: 0x330, to: 0x9000, bytes: 0x200 }),
      ],
      [command("Probe", { bytes: 0x100, record: 0x9000 }), command("Resample", { state: 0x1f000 })],
      [
        command("Filter", { mode: 2, tapsOrState: 0x9000 }),
        command("Filter", { bytesOrBuffer: 0x400, tapsOrState: 0x1f000 }),
      ],
      [command("Save", { to: 0x10_0000, bytes: 0 })],
    ];
    rsp.startRecording();
    for (const list of lists) {
      writeRdram(rsp.rdram, 0x5000, listBytes(list));
      rsp.run(0x8000_5000, list.length);
    }
    const files = rsp.stopRecording();
    expect(foldersOf(files)).toHaveLength(lists.length);
    for (const folder of foldersOf(files)) expect(await verifyCapture(inFolder(files, folder))).toBeUndefined();
  });

  it("verifies with the host's own memory as its result, gaps between the buffers included", async () => {
    const rsp = new Rsp();
    rsp.rdram.bytes.fill(0x5a, 0, 0x4_0000);
    const list = [0x1_0000, 0x3_0000].map((to) => command("Save", { from: 0x400, to, bytes: 32 }));
    writeRdram(rsp.rdram, 0x5000, listBytes(list));
    rsp.startRecording();
    rsp.run(0x5000, list.length);
    const files = inFolder(rsp.stopRecording(), "task-000000");
    const { address, size } = readCapture(files).result;
    const hosts = rsp.rdram.bytes.subarray(address, address + size);
    const withHosts = {
      "results.bin.gz": () => gzipSync(hosts),
      "tasks.jsonl.gz": editLines(([line]) => Object.assign(line, { resultCrc: crc32(hosts) })),
    };
    expect(hosts[0x100]).toBe(0x5a);
    expect(await verifyCapture(edited(files, withHosts))).toBeUndefined();
  });

  it("leaves out a task that fails", () => {
    const rsp = new Rsp();
    rsp.rdram.bytes[0] = 0x7f;
    rsp.startRecording();
    expect(() => rsp.run(0, 1)).toThrow(InputError);
    expect(rsp.stopRecording().size).toBe(0);
  });
});

it("writes files that the verify command passes", async () => {
  const song = await demoSong();
  const audio = new AudioSubsystem(song, { record: true });
  perform(audio);
  const host = wired(song);
  play(host, 10);
  host.rsp.startRecording();
  play(host, 2);

  const cwd = scratchFolder();
  const whole = [...audio.stopRecording()].map(([name, bytes]) => [`whole/${name}`, bytes]);
  for (const [path, bytes] of [...whole, ...host.rsp.stopRecording()]) {
    mkdirSync(join(cwd, dirname(path)), { recursive: true });
    writeFileSync(join(cwd, path), bytes);
  }
  const { status, stdout } = runCli(["verify", "."], { cwd });
  expect(stdout.match(/identical/g)).toHaveLength(3);
  expect(status).toBe(0);
});

it("starts a song in its spec under that spec's own id, and records it as a capture that starts in 0", async () => {
  const audio = new AudioSubsystem(await openSong("tune.seq", tune(), { spec: 16 }), { record: true });
  const seen = () => [audio.spec, Math.round(audio.sampleRate)];
  play(audio, 2);
  expect(seen()).toEqual([16, 22048]);
  audio.resetToSpec(0);
  play(audio, 30);
  expect(seen()).toEqual([0, 32006]);
  audio.resetToSpec(16);
  play(audio, 30);
  expect(seen()).toEqual([16, 22048]);
  expect(await verifyCapture(inFolder(audio.stopRecording()))).toBeUndefined();
});
