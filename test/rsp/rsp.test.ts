import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { RspError } from "../../rsp/task.js";
import { fuzzTimes } from "../support/fuzz.js";
import { bench, command, LIST, listBytes, MEMORY_BYTES, noise } from "./support.js";

const idle = command("SetLoop");

function faultOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof RspError) return error;
    throw error;
  }
}

describe("DMEM and RDRAM", () => {
  const run = bench();
  const before = run([]).dmem;

  it("wraps a misaligned move round the end of DMEM, for writing and for reading", () => {
    const there = command("Move", { in: 0x400, out: 0xffb, bytes: 16 });
    const { dmem } = run([there, command("Move", { in: 0xffb, out: 0x500, bytes: 16 })]);
    const moved = before.subarray(0x400, 0x410);
    expect(Buffer.concat([dmem.subarray(0xffb), dmem.subarray(0, 11)])).toEqual(moved);
    expect(dmem.subarray(0x500, 0x510)).toEqual(moved);
    expect(dmem.subarray(11, 0x2e0)).toEqual(before.subarray(11, 0x2e0));
  });

  it("wraps a transfer round the end of DMEM", () => {
    const { dmem } = run([command("Load", { from: 0x100, to: 0xff8, bytes: 16 })]);
    expect(Buffer.concat([dmem.subarray(0xff8), dmem.subarray(0, 8)])).toEqual(noise(1).subarray(0x100, 0x110));
  });

  it("resamples input that wraps as it does the same input elsewhere", () => {
    const resampleFrom = (at) =>
      run([
        command("Move", { in: 0x400, out: at, bytes: 16 }),
        command("SetBuffers", { in: at, out: 0x800, bytes: 16 }),
        command("Resample", { flags: 1, pitch: 0x7000 }),
      ]).dmem.subarray(0x800, 0x810);
    expect(resampleFrom(0xffd)).toEqual(resampleFrom(0x600));
  });

  it("reads zeros past the end of RDRAM, and drops writes there", () => {
    const small = bench({ rdram: { bytes: new Uint8Array(MEMORY_BYTES), layout: "big-endian" } });
    const { dmem } = small([
      command("Save", { from: 0x400, to: MEMORY_BYTES - 16, bytes: 32 }),
      command("Load", { from: MEMORY_BYTES - 16, to: 0x800, bytes: 32 }),
    ]);
    expect(dmem.subarray(0x800, 0x820)).toEqual(Buffer.concat([before.subarray(0x400, 0x410)], 32));
  });

  it("ignores the top byte of pointers and the top bit of opcodes", () => {
    const [w0, w1] = command("Load", { from: 0x100, to: 0x400, bytes: 16 });
    const { dmem } = run([[w0 | 0x80000000, w1 | 0x80000000]]);
    expect(dmem.subarray(0x400, 0x410)).toEqual(noise(1).subarray(0x100, 0x110));
  });

  it("saves 256 rows of 4 KiB when told to save 0 bytes", () => {
    const rsp = new CommandInterpreter();
    const { bytes } = rsp.rdram;
    bytes.set(listBytes([command("Save", { from: 0, to: 0x100000, bytes: 0 })]), LIST);
    expect(rsp.run(LIST, 1)).toBeGreaterThan(0x100000 / 8);
    // The fourth byte of DMEM is 1, and rows are 0xFF8 bytes apart.
    expect([0, 255, 256].map((row) => bytes[0x100003 + row * 0x1ff8])).toEqual([1, 1, 0]);
  });

  it("misses a change to a command that is already fetched, but sees one to a later command", () => {
    const clear = command("Clear", { at: 0x800, bytes: 16 });
    const initial = noise(1);
    initial.set(listBytes([clear, idle]), 0);
    const cleared = (index) => {
      const overwrite = command("Save", { from: 0x330, to: LIST + 8 * index, bytes: 16 });
      return run([overwrite, ...Array(10).fill(idle)], initial).dmem.readBigUInt64BE(0x800) === 0n;
    };
    expect([cleared(6), cleared(8)]).toEqual([false, true]);
  });
});

describe("the US Majora's Mask microcode", () => {
  const run = bench({ microcode: "mm-us" });
  const before = run([]).dmem;

  it.each([
    [0, 2],
    [5, 6],
    [32, 32],
    [38, 38],
  ])("moves a count of %i as %i bytes", (bytes, moved) => {
    const { dmem } = run([command("Move", { in: 0x400, out: 0x800, bytes })]);
    const expected = Buffer.concat([before.subarray(0x400, 0x400 + moved), before.subarray(0x800 + moved, 0x840)]);
    expect(dmem.subarray(0x800, 0x840)).toEqual(expected);
  });

  it("does nothing for a multiply", () => {
    const { dmem } = run([command("Multiply", { in: 0x400, out: 0x800, bytes: 64 })]);
    expect(dmem.subarray(0x800, 0x840)).toEqual(before.subarray(0x800, 0x840));
  });
});

describe("bad lists", () => {
  const run = bench();

  it("names the index of an unknown opcode", () => {
    const error = faultOf(() => run([...Array(10).fill(idle), [0x19000000, 0]]));
    expect(error).toMatchObject({ commandIndex: 11, message: "RSP command 11 has the unknown opcode 25 (0x19)" });
  });

  it.each(["Load", "LoadCodeBook", "Probe"])(
    "stops at a %s of 0 bytes, which the microcode would not survive",
    (name) => {
      expect(faultOf(() => run([command(name)])).message).toMatch(/^RSP command 1 .* loads 0 bytes/);
    },
  );

  it("stops a task that would run for more than a second", () => {
    const endless = command("Save", { from: 0, to: 0x800000, bytes: 0 });
    expect(faultOf(() => run(Array(600).fill(endless))).message).toMatch(/past one second/);
  });

  it("runs the next task as usual after a fault", () => {
    const good = [command("Gain", { at: 0x400, bytes: 64, gain: 0x20 })];
    const expected = run(good);
    expect(faultOf(() => run([...good, [0x7f000000, 0]]))).toBeDefined();
    expect(run(good)).toEqual(expected);
  });

  it("ends any list in a result or a named fault, and alike in every kind of memory", () => {
    const layouts = ["big-endian", "host-words"];
    // Off the start of its buffer, as a host's memory may be.
    const hosts = layouts.map((layout) => ({ bytes: new Uint8Array((8 << 20) + 3).subarray(3), layout }));
    const runs = [undefined, ...hosts].map((rdram) => bench({ rdram }));
    const word = fc.oneof(
      fc.nat(0xffffffff),
      fc.nat(0xffffffff).map((bits) => bits & 0x0f1f0fff),
    );
    const anyCommand = fc
      .tuple(fc.nat(24), word, word)
      .map(([opcode, w0, w1]) => [(opcode << 24) | (w0 & 0xffffff), w1]);
    const outcome = (action) => {
      let result = "";
      const fault = faultOf(() => {
        const { rdram, dmem, cycles } = action();
        result = `${cycles} ${rdram.toString("hex")} ${dmem.toString("hex")}`;
      });
      return fault?.message ?? result;
    };
    const property = fc.property(fc.array(anyCommand, { minLength: 1, maxLength: 12 }), (commands) => {
      const [own, ...others] = runs.map((runOn) => outcome(() => runOn(commands)));
      expect(others).toEqual([own, own]);
    });
    fc.assert(property, fuzzTimes(2));
  });
});

describe("arguments", () => {
  it("takes no cycles for an empty list", () => {
    expect(new CommandInterpreter().run(LIST, 0)).toBe(0);
  });
});
