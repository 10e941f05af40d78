import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { complete } from "../../common/steps.js";
import { verifyCapture } from "../../harness/capture/compare.js";
import { recordCapture, runTasks } from "../../harness/capture/record.js";
import { MICROCODES } from "../../rsp/microcodes/index.js";
import { openImage, readMemory } from "../../src/evidence/image.js";
import { lastTask, reportImage } from "../../src/evidence/image-report.js";
import { runTask } from "../../src/evidence/task-run.js";
import { verifyDumps } from "../../src/evidence/verify-dumps.js";
import { memoryFiles } from "../support/captures.js";
import { fuzzTimes, unlessRefused } from "../support/fuzz.js";
import { words } from "../support/roms.js";
import { assembleRsp } from "../support/rsp-assembler.js";
import { smallMicrocode } from "../support/small-microcode.js";
import { MIXING_TASK, osTask, signatureData, TASK_ROM } from "../support/task-rom.js";
import { afterTask, dmemWith, dumpOf, inHostWords } from "./support.js";

const verify = (before, after, hints) => verifyDumps(openImage(before, hints), readMemory(after));
const textOf = (...args) => verify(...args).lines.join("\n");
const changed = (bytes, address) => bytes.with(address, bytes[address] ^ 4);

const before = dumpOf();
const after = afterTask(before, MIXING_TASK.list);
const OUTPUT = MIXING_TASK.output.address;

describe("dumps from before and after a task", () => {
  it("pass in either size and byte order, each told by its own content", () => {
    const summary = "the task at 0x001800, 4 commands on the oot kernels: all 256 bytes that it writes are identical";
    expect(verify(before, after)).toEqual({ passed: true, lines: [summary] });
    expect(verify(inHostWords(before), inHostWords(after)).passed).toBe(true);
    expect(verify(inHostWords(before), after).passed).toBe(true);
    const large = dumpOf({ ...MIXING_TASK, mebibytes: 8 });
    expect(verify(large, inHostWords(afterTask(large, MIXING_TASK.list))).passed).toBe(true);
  });

  it("may be gzipped", () => {
    expect(verify(before, gzipSync(after, { level: 1 })).passed).toBe(true);
  });

  it("run on the kernels by signature alone, if what stands in place of the text is no code", () => {
    const data = signatureData(Object.fromEntries(MICROCODES.abi1.signature));
    const list = words(0x08000000, 0x20, 0x04000000, 0x10000, 0x06000000, OUTPUT);
    const dump = dumpOf({ ...MIXING_TASK, list, data, text: new Uint8Array(0x1000).fill(0x11) });
    expect(textOf(dump, dump.slice().copyWithin(OUTPUT, 0x10000, 0x10020))).toMatch(
      /on the abi1 kernels: .* identical$/,
    );
  });

  it("are compared only where the task writes", () => {
    expect(verify(before, changed(changed(after, OUTPUT - 1), OUTPUT + 0x100)).passed).toBe(true);
    expect(verify(before, changed(after, OUTPUT + 0xff)).passed).toBe(false);
  });

  it("name the command that wrote a wrong byte, those that fed it, and the size of the error", () => {
    const { passed, lines } = verify(before, inHostWords(changed(after, OUTPUT + 0x21)));
    expect(passed).toBe(false);
    expect(lines[0]).toMatch(/: RDRAM differs from 0x011020$/);
    expect(lines.slice(3).map((line) => line.replace(/: \w{8} \w{8} {2}(\w+).*/, " $1"))).toEqual([
      "    error: 1 sample differs, by 4 (-78 dBFS)",
      "    written by command 3 SAVEBUFF",
      "      fed by command 2 MIXER",
      "             command 1 LOADBUFF",
      "             command 0 LOADBUFF",
    ]);
  });

  it("ask whether the task had ended when nothing has changed", () => {
    expect(textOf(before, before)).toMatch(/was the second taken after it ended\?$/);
  });

  it.each([
    [before.subarray(1), after, /not a save state, nor a whole dump of RDRAM: it has 4194303 bytes/],
    [new Uint8Array(4 << 20), after, /no audio task: in neither byte order/],
    [changed(before, TASK_ROM.data), after, /data at 0x003000 has no signature .* no code at 0x002000/],
    [before, new Uint8Array(4 << 20), /second dump is not of the same memory/],
    [before, new Uint8Array(8 << 20), /differ in size: 4 MiB before, and 8 after/],
    [dumpOf({ list: words(0x7f000000, 0) }), after, /list at 0x004000 cannot be run: .*unknown opcode 127/],
    [dumpOf({ list: words(0x02000400, 16) }), after, /writes nothing/],
  ])("are refused with the cause, case %#", (first, second, message) => {
    expect(() => verify(first, second)).toThrow(message);
  });

  it("end in a verdict or a message whatever the OSTask and its list hold", () => {
    const place = fc.oneof(
      fc.integer({ min: TASK_ROM.task, max: TASK_ROM.task + 63 }),
      fc.integer({ min: TASK_ROM.list, max: TASK_ROM.list + 31 }),
    );
    const edits = fc.array(fc.tuple(fc.noBias(place), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(edits, (changes) => {
      const damaged = before.slice();
      for (const [at, value] of changes) damaged[at] = value;
      unlessRefused(() => expect(verify(damaged, after).lines).not.toEqual([]));
    });
    fc.assert(property, fuzzTimes(0.06));
  });
});

describe("a dump with several tasks", () => {
  const SECOND = { task: 0x1880, list: 0x5000, output: OUTPUT + 0x1000 };
  const list = MIXING_TASK.list.slice();
  list.set(words(SECOND.output), 28);
  const second = osTask({ list: SECOND.list, listBytes: list.length });
  const both = before.slice();
  both.set(second, SECOND.task);
  both.set(list, SECOND.list);
  const secondRan = afterTask(both, list, SECOND.list);
  const bothRan = afterTask(secondRan, MIXING_TASK.list);

  it("is judged on the one whose own output changed, right or wrong", () => {
    expect(textOf(both, secondRan)).toMatch(/^the task at 0x001880, .* identical$/);
    expect(textOf(both, changed(secondRan, SECOND.output))).toMatch(/^the task at 0x001880, .* differs from 0x012000/);
  });

  it("is refused with their addresses if that does not settle it", () => {
    expect(() => verify(both, bothRan)).toThrow(
      /2 audio tasks, at 0x001800 \(4 commands\), 0x001880 .*--task or --dmem/,
    );
  });

  it("is settled by an address, or by DMEM in either order, even where scratch has covered part of the OSTask", () => {
    const scratched = dmemWith(second).fill(0x55, 0xfb0, 0xfe0);
    const hints = [{ task: 0x8000_1880 }, { dmem: dmemWith(second) }, { dmem: inHostWords(scratched) }];
    for (const hint of hints) expect(textOf(inHostWords(both), bothRan, hint)).toMatch(/^the task at 0x001880, /);
  });

  it("needs no OSTask in RDRAM if DMEM has it", () => {
    const without = both.slice().fill(0, TASK_ROM.task, SECOND.task + 64);
    expect(textOf(without, secondRan, { dmem: dmemWith(second) })).toMatch(/^the task in DMEM, .* identical$/);
  });

  it.each([
    [{ task: 0x1808 }, /at 0x001808, expected an OSTask/],
    [{ dmem: new Uint8Array(0x1000) }, /at 0xFC0 of the DMEM dump, expected an OSTask/],
    [{ dmem: new Uint8Array(100) }, /DMEM dump has 100 bytes/],
  ])("says what is wrong with a hint, case %#", (hints, message) => {
    expect(() => verify(both, secondRan, hints)).toThrow(message);
  });

  it("alone, takes the task that libultra copied last, or else warns", () => {
    expect(lastTask(openImage(both)).warnings).toEqual([expect.stringMatching(/2 audio tasks.*The first is taken/)]);
    const copied = both.slice();
    copied.set(osTask({ list: SECOND.list, listBytes: list.length, segment: 0 }), 0x1900);
    expect(lastTask(openImage(copied))).toMatchObject({ task: { address: SECOND.task }, warnings: [] });
  });
});

describe.each([
  ["is its own boot code", 0],
  ["follows a boot microcode", 0x80],
])("a microcode that has no kernels and %s", (_, origin) => {
  const list = words(0x14020400, 0x10000, 0x1f000402, 7, 0x1f000410, 1, 0x02000500, 16, 0x15020400, OUTPUT);
  const own = dumpOf({ list, memory: MIXING_TASK.memory, text: smallMicrocode(origin), data: words(1, 2, 3, 4) });
  if (origin) own.set(words(0x8000_0400), TASK_ROM.task + 8);
  const result = Buffer.from(own);
  result.copy(result, OUTPUT, 0x10000, 0x10020);
  for (const [offset, more] of [
    [2, 7],
    [0x10, 1],
  ])
    result.writeInt16BE(result.readInt16BE(OUTPUT + offset) + more, OUTPUT + offset);

  it("is run from the dump", () => {
    expect(textOf(own, result)).toMatch(/5 commands on the dump's own microcode: all 32 bytes .* identical$/);
  });

  it("has its culprit named, and only the commands that touched the wrong sample", () => {
    expect(verify(own, changed(result, OUTPUT + 3)).lines.slice(4)).toEqual([
      "    written by command 4: 15020400 00011000",
      "      fed by command 1: 1F000402 00000007",
      "             command 0: 14020400 00010000",
    ]);
  });

  it("is reported with each command's cycles", () => {
    const { task } = reportImage(openImage(own)).data;
    expect(task).toMatchObject({ microcode: null, path: "instructions", commandCount: 5 });
    const [, add, again, clear] = task.commands.map(({ cycles }) => cycles);
    expect(again).toBe(add);
    expect(clear).toBeGreaterThan(add);
  });

  it("becomes a capture of a program that gives the same result", () => {
    const image = openImage(own);
    const capture = runTask(image.rdram, image.tasks[0]).capture("");
    const [{ resultCrc }] = runTasks(capture);
    expect(resultCrc).toBe(crc32(result.subarray(OUTPUT, OUTPUT + 32)));
    const files = memoryFiles();
    complete(recordCapture(capture, files.create));
    expect(complete(verifyCapture(files.read))).toMatchObject({ agreed: 1, difference: undefined });
  });
});

describe("a microcode with no list and no data", () => {
  const text = assembleRsp(`
    li    $1, 0x7000
    sh    $1, 0($0)
    mtc0  $0, sp_mem_addr
    mtc0  $1, sp_dram_addr
    mtc0  $0, sp_wr_len
    break`);
  const dump = dumpOf({ list: new Uint8Array(), text });
  dump.fill(0, TASK_ROM.task + 0x18, TASK_ROM.task + 0x40);

  it("is judged all the same, with no command named", () => {
    expect(verify(dump, dump.with(0x7000, 0x70)).passed).toBe(true);
    expect(textOf(dump, dump.with(0x7000, 0x71))).toMatch(/differs from 0x007000.*by 256 .*no command can be named/s);
  });
});

describe("bytes that depend on what an earlier task left in the RSP", () => {
  const saving = (loaded) => {
    const list = words(0x14000400 | (loaded << 12), 0x10000, 0x15200400, OUTPUT);
    const dump = dumpOf({ list, memory: MIXING_TASK.memory, text: smallMicrocode() });
    return [dump, afterTask(dump, list).fill(0x77, OUTPUT + loaded, OUTPUT + 0x200)];
  };

  it("are left out when they are few, and the rest is still checked", () => {
    const [first, second] = saving(0x1f0);
    expect(textOf(first, second)).toMatch(
      /512 bytes that it writes are right; 16 of the bytes depend on what was in the RSP/,
    );
    expect(verify(first, changed(second, OUTPUT)).passed).toBe(false);
  });

  it("are held to the one state of the carry flags that fits best", () => {
    const list = words(0x14020400, 0x10000, 0x1e000400, 0, 0x15020400, OUTPUT);
    const dump = dumpOf({ list, memory: MIXING_TASK.memory, text: smallMicrocode(), data: words(1) });
    const result = Buffer.from(dump);
    result.copy(result, OUTPUT, 0x10000, 0x10020);
    for (const lane of [0, 5]) result.writeInt16BE(result.readInt16BE(OUTPUT + 2 * lane) + 1, OUTPUT + 2 * lane);
    expect(textOf(dump, result)).toMatch(/are right; it fits best if an earlier task left the carry flags at 0x21$/);
    expect(textOf(dump, changed(result, OUTPUT + 7))).toMatch(/differs from 0x011006\n.*1 sample differs.*at 0x21$/s);
  });

  it("fail the task when they are many", () => {
    const { passed, lines } = verify(...saving(0x100));
    expect(passed).toBe(false);
    expect(lines.at(-1)).toMatch(/256 of the bytes depend on/);
  });
});
