import { describe, expect, it } from "vitest";
import { watchTask } from "../../rsp/accesses.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { fixtureCapture } from "../support/captures.js";
import { abi1, buffersOf, command, DUMP, LIST, listBytes, MEMORY_BYTES, naudio, RIGS } from "./support.js";

const small = () => ({ bytes: new Uint8Array(MEMORY_BYTES), layout: "big-endian" });

function watch(microcode, commands) {
  const rsp = new CommandInterpreter({ microcode, rdram: small() });
  rsp.rdram.bytes.set(listBytes(commands), LIST);
  return watchTask(rsp, { microcode: rsp.microcode, listAddress: LIST, commandCount: commands.length }).commands;
}

const shown = (spans) => spans.map(({ memory, start, end }) => `${memory} ${start.toString(16)}-${end.toString(16)}`);
const covers = (spans, memory, at) => spans.some((span) => span.memory === memory && span.start <= at && at < span.end);

describe("a watched task", () => {
  it("shows a transfer at its segment's address, and the settings that it took", () => {
    const [segment, buffers, load] = watch("abi1", [
      abi1("Segment", { segment: 2, base: 0x1000 }),
      abi1("SetBuffers", { in: 0x24, bytes: 20 }),
      abi1("Load", { from: 0x02000104 }),
    ]);
    expect(shown(load.reads)).toEqual(["rdram 1100-1118", ...shown([...segment.writes, ...buffers.writes])]);
    expect(shown(load.writes)).toEqual(["dmem 5e0-5f8"]);
  });

  it("shows a decoder's state in RDRAM, and its buffers but not its state in DMEM", () => {
    const [decode] = watch("naudio", [naudio("DecodeAdpcm", { in: 3, out: 0x170, bytes: 64, state: 0x200 })]);
    expect(shown(decode.reads)).toEqual(["rdram 200-220", "dmem 3f0-4f0", "dmem 4f3-505"]);
    expect(shown(decode.writes)).toEqual(["rdram 200-220", "dmem 660-6c0"]);
  });

  it("splits a buffer that wraps, and leaves out RDRAM that is not there", () => {
    const [save] = watch("oot", [command("Save", { from: 0xff0, to: MEMORY_BYTES - 8, bytes: 32 })]);
    expect([shown(save.reads), shown(save.writes)]).toEqual([["dmem ff0-1000", "dmem 0-10"], ["rdram 7ff8-8000"]]);
  });

  it.each(["rsp-abi1/chain-sm64", "rsp-naudio/chain-sdk"])("covers what each command of %s changes", (name) => {
    const { microcode, memory, listAddress, result, tasks } = fixtureCapture(name);
    const rig = RIGS[microcode];
    const commands = Array.from({ length: 60 }, (_, i) =>
      [0, 4].map((at) => Buffer.from(tasks[0]).readUInt32BE(8 * i + at)),
    );
    const bytes = Buffer.alloc(2 * listAddress);
    const rsp = new CommandInterpreter({ microcode, rdram: { bytes, layout: "big-endian" } });
    const dumpAfter = (count) => {
      const list = [...commands.slice(0, count), ...rig.dump];
      bytes.fill(0, result.address, result.address + result.size).set(memory[0].bytes);
      bytes.set(listBytes(list), listAddress);
      rsp.run(listAddress, list.length);
      return Buffer.from(buffersOf(bytes.subarray(DUMP), rig));
    };
    const dumps = Array.from({ length: commands.length + 1 }, (_, count) => dumpAfter(count));
    const missed = watch(microcode, commands).flatMap(({ writes }, i) =>
      [...dumps[i].keys()]
        .filter((at) => dumps[i][at] !== dumps[i + 1][at] && !covers(writes, "dmem", rig.buffers.at + at))
        .map((at) => [i, at]),
    );
    expect(missed).toEqual([]);
    expect(new Set(dumps.map((dump) => dump.toString("hex"))).size).toBeGreaterThan(8);
  });
});
