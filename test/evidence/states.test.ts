import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { concatBytes } from "../../common/bytes.js";
import { Machine } from "../../harness/machine.js";
import { isMemoryImage } from "../../src/cli/images.js";
import { openImage } from "../../src/evidence/image.js";
import { lastTask, reportImage } from "../../src/evidence/image-report.js";
import { verifyDumps } from "../../src/evidence/verify-dumps.js";
import { readSaveState } from "../../src/formats/save-state.js";
import { readZip, writeZip } from "../../src/formats/zip.js";
import { openInput } from "../../src/input/formats.js";
import { fixtureCapture } from "../support/captures.js";
import { fuzzTimes, mutated, unlessRefused } from "../support/fuzz.js";
import { MIXING_TASK, osTask, signatureData, TASK_ROM, taskRom } from "../support/task-rom.js";
import { dumpOf, stateFile } from "./support.js";

const [mupen, zipped] = [stateFile("mupen"), stateFile("project64")];
const plainMupen = new Uint8Array(gunzipSync(mupen));
/** Without the TLB's tables, which are half of it and slow to unpack. */
const shortMupen = new Uint8Array(gzipSync(plainMupen.subarray(0, 0x80_21bc), { level: 1 }));
const plain = readZip(zipped)[0].read();

/** Project64 4 widens pc and COP0, which come before the AI, and the TLB, which comes after. Without the Expansion Pak. */
function asLaterProject64(state) {
  const [rdram, zeros] = [0x75c, (count) => new Uint8Array(count)];
  const header = Uint8Array.of(0xac, 0x3f, 0xef, 0x25, 0, 0, 0x40, 0);
  const registers = [state.subarray(8, 0x50), zeros(4 + 32 * 4), state.subarray(0x50, 0x500), zeros(32 * 20)];
  return concatBytes([header, ...registers, state.subarray(0x500, rdram + (4 << 20)), state.subarray(-0x2000)]);
}

describe("a save state that mupen64plus wrote", () => {
  it.each([
    ["mupen64plus", "as written", () => mupen],
    ["mupen64plus", "unpacked", () => plainMupen],
    ["mupen64plus", "zipped by its user", () => writeZip({ "game.st1": shortMupen })],
    ["Project64", "zipped", () => zipped],
    ["Project64", "gzipped", () => gzipSync(asLaterProject64(plain), { level: 1 })],
    ["Project64", "plain", () => plain],
    ["Project64", "in the later layout", () => asLaterProject64(plain)],
  ])("for %s, %s, gives the AI's registers and the last task", (emulator, _, bytes) => {
    const file = bytes();
    expect(isMemoryImage({ name: "no-extension", bytes: file })).toBe(true);
    const image = openImage(file);
    expect(image.format).toBe(`${emulator} save state`);
    const { ai, task } = reportImage(image).data;
    expect(ai).toMatchObject({ DRAM_ADDR: 0x11000, LEN: 0x100, CONTROL: 1, DACRATE: 1520, BITRATE: 15, tv: "ntsc" });
    expect(task).toMatchObject({ address: 0x1800, microcode: "oot", path: "kernels", listAddress: 0x4000 });
    expect(task.commands.map(({ text }) => text.split(" ")[0])).toEqual(["LOADBUFF", "LOADBUFF", "MIXER", "SAVEBUFF"]);
    expect(task.commands[2].cycles).toBe(33 + 8 * 14);
  });

  it("shows that its high-level RSP mixes inexactly", () => {
    const before = openImage(dumpOf({ ...MIXING_TASK, mebibytes: 8 }));
    const { passed, lines } = verifyDumps(before, readSaveState(plainMupen).rdram);
    expect(passed).toBe(false);
    expect(lines.join("\n")).toMatch(/worst by [12] .*fed by command 2: .*MIXER/s);
  });

  it("has nothing to play, and says what takes it", async () => {
    await expect(openInput({ name: "game.pj.zip", bytes: zipped })).rejects.toThrow(
      /give it to inspect, trace or record/,
    );
  });

  it("is told as PAL by the lines of its picture", () => {
    const pal = Buffer.from(plain);
    pal.writeUInt32LE(625, 0x400);
    expect(reportImage(openImage(pal)).data.ai).toMatchObject({ tv: "pal", sampleRate: 32647.29 });
  });

  it("still gives the AI's registers when it holds no audio task", () => {
    const { data, lines } = reportImage(openImage(plain.slice().fill(0, 0x75c)));
    expect(data).toMatchObject({ ai: { DACRATE: 1520 }, task: null });
    expect(lines.at(-1)).toBe("It holds no audio task.");
  });
});

describe("a state of a game whose RSP has since run a graphics task", () => {
  it("has its last audio task told from the other by the buffer that the AI was given", () => {
    const [lists, registers] = [[], {}];
    const observer = {
      onTask: ({ listAddress, commandCount }) =>
        lists.push({ list: listAddress & 0xff_ffff, listBytes: 8 * commandCount }),
      onAccess: (kind, name, value) => kind === "write" && Object.assign(registers, { [name]: value }),
    };
    const machine = new Machine(fixtureCapture("oot/one-note").scenario, { observers: [observer] });
    const rdram = machine.rsp.rdram.bytes;
    rdram.set(signatureData(), TASK_ROM.data);
    for (let frame = 0; frame < 6; frame++) {
      machine.runFrame();
      rdram.set(osTask(lists[frame]), TASK_ROM.task + 64 * (frame % 2));
      if (frame < 3) continue;
      const { task, warnings } = lastTask({ ...openImage(rdram), ai: { registers } });
      expect([task.listAddress, warnings]).toEqual([lists[frame].list, []]);
    }
  });
});

describe("a file that is no whole save state", () => {
  it.each([
    [() => mupen.subarray(0, 9000), /the save state is damaged/],
    [() => shortMupen.with(-6, ~shortMupen.at(-6)), /damaged or cut short: its gzip CRC is wrong/],
    [
      () => plainMupen.subarray(0, 1 << 20),
      /mupen64plus save state: at offset 0x1BC, expected 8 MiB of RDRAM, but the data ends/,
    ],
    [() => plainMupen.subarray(0, 100).with(9, 2), /expected version 1, not 2/],
    [() => plain.subarray(0, -1), /Project64 save state: .* expected DMEM and IMEM, but the data ends/],
    [() => plain.subarray(0, 100).with(6, 0x50), /expected 4 or 8 MiB as the size of RDRAM, not 0x500000/],
    [() => zipped.subarray(0, 5000), /Zip: .*cut short/],
    [() => writeZip({ "notes.txt": Uint8Array.of(1) }), /the zip holds no save state/],
    [() => gzipSync("something else"), /not a save state, nor a whole dump of RDRAM: it has 14 bytes/],
    [() => gzipSync(new Uint8Array(33 << 20), { level: 1 }), /unpacks past the limit of 32 MiB/],
  ])("is refused with the cause, case %#", (bytes, message) => {
    expect(() => openImage(bytes())).toThrow(message);
  });

  it("is known by its name, so that the message is about a state", () => {
    for (const name of ["game.st3", "Game.pj", "game.pj2.zip", "game.rdram"]) {
      expect(isMemoryImage({ name, bytes: name.endsWith("zip") ? zipped.subarray(0, 99) : Uint8Array.of(1) })).toBe(
        true,
      );
    }
  });

  it("is not a ROM or a song of the size of RDRAM", () => {
    const rom = new Uint8Array(8 << 20);
    expect(isMemoryImage({ name: "memory", bytes: rom })).toBe(true);
    expect(isMemoryImage({ name: "song.seq", bytes: rom })).toBe(false);
    rom.set(taskRom(MIXING_TASK));
    expect(isMemoryImage({ name: "game.bin", bytes: rom })).toBe(false);
  });

  it.each([
    ["packed", shortMupen, [0, 40]],
    ["zipped", zipped, [zipped.length - 100, zipped.length]],
    ["plain", asLaterProject64(plain), [0, 0xa60]],
  ])("ends in a report or a message when %s and damaged", (_, good, focus) => {
    const property = fc.property(mutated(good, { focus }), (bytes) => {
      isMemoryImage({ name: "state", bytes });
      unlessRefused(() => expect(reportImage(openImage(bytes)).lines).not.toEqual([]));
    });
    fc.assert(property, fuzzTimes(0.02));
  });
});
