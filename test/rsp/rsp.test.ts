import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { RspError } from "../../rsp/task.js";
import { fuzzTimes } from "../support/fuzz.js";
import { abi1, bench, command, LIST, listBytes, MEMORY_BYTES, naudio, noise, STATE } from "./support.js";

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

describe("a host's memory", () => {
  const save = listBytes([command("Save", { from: 0, to: 0x100, bytes: 16 })]);

  it("keeps what another thread writes, during a task, beside the task's own bytes", () => {
    const bytes = new Uint8Array(new SharedArrayBuffer(MEMORY_BYTES));
    const rsp = new CommandInterpreter({ rdram: { bytes, layout: "big-endian" } });
    bytes.set(save, LIST);
    rsp.watch(
      { microcode: rsp.microcode, listAddress: LIST, commandCount: 1 },
      { command: () => bytes.fill(9, 0xf8, 0x118) },
    );
    expect([...bytes.subarray(0xff, 0x104), ...bytes.subarray(0x10f, 0x111)]).toEqual([9, 0, 0, 0, 1, 0, 9]);
  });

  it("is refused once its buffer has been replaced", () => {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const rsp = new CommandInterpreter({ rdram: { bytes: new Uint8Array(memory.buffer), layout: "big-endian" } });
    memory.grow(1);
    expect(() => rsp.run(LIST, 1)).toThrow(/was replaced/);
  });

  it("is not mixed up with another host's, even after a task that was cut short", () => {
    const [first, second] = [0, 1].map(
      () => new CommandInterpreter({ rdram: { bytes: new Uint8Array(MEMORY_BYTES), layout: "big-endian" } }),
    );
    first.rdram.bytes.set(save, LIST);
    second.rdram.bytes.set(listBytes([idle]), LIST);
    const task = { microcode: first.microcode, listAddress: LIST, commandCount: 1 };
    expect(() => first.watch(task, { command: () => JSON.parse("") })).toThrow(SyntaxError);
    second.run(LIST, 1);
    expect(second.rdram.bytes[0x103]).toBe(0);
  });
});

describe("what a task inherits", () => {
  const dirty = (microcode, encode) => {
    const run = bench({ microcode, rdram: { bytes: new Uint8Array(MEMORY_BYTES), layout: "big-endian" } });
    // This fills the scratch area with noise.
    run([encode("EnvelopeMix", { state: 0x100 })]);
    return run;
  };

  it("is nothing in abi1, so a new resampler saves zeros where it writes nothing", () => {
    const commands = [abi1("SetBuffers", { in: 0x100, bytes: 16 }), abi1("Resample", { flags: 1, state: STATE })];
    expect(dirty("abi1", abi1)(commands).rdram.toString("hex", STATE + 12, STATE + 16)).toBe("00000000");
  });

  it("is nothing in naudio either", () => {
    const commands = [naudio("Resample", { flags: 1, in: 0x200, state: STATE })];
    expect(dirty("naudio", naudio)(commands).rdram.toString("hex", STATE + 10, STATE + 16)).toBe("000000000000");
  });

  it("is no segment", () => {
    const run = bench({ microcode: "abi1" });
    const load = [abi1("SetBuffers", { bytes: 16 }), abi1("Load", { from: 0x03000100 })];
    run([abi1("Segment", { segment: 3, base: 0x800 })]);
    expect(run(load).dmem.subarray(0x5c0, 0x5d0)).toEqual(noise(1).subarray(0x100, 0x110));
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

  it.each([
    ["abi1", [0x10000000, 0], /command 1 has the unknown opcode 16/],
    ["abi1", abi1("LoadCodeBook"), /loads 0 bytes/],
    ["naudio", [0x07000000, 0], /command 1 has the unknown opcode 7/],
    ["naudio", naudio("LoadCodeBook"), /loads 0 bytes/],
    ["naudio", naudio("NoOperation"), /command 1 \(SPNOOP\) makes this microcode lose count/],
  ])("stops %s at what it would not survive (%#)", (microcode, words, message) => {
    const rdram = { bytes: new Uint8Array(MEMORY_BYTES), layout: "big-endian" };
    expect(faultOf(() => bench({ microcode, rdram })([words])).message).toMatch(message);
  });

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

  it.each([
    ["oot", 24, 2],
    ["abi1", 16, 0.5],
    ["naudio", 16, 0.5],
  ])(
    "ends any list of %s in a result or a named fault, and alike in every kind of memory",
    (microcode, opcodes, effort) => {
      const layouts = ["big-endian", "host-words"];
      // Off the start of its buffer, as a host's memory may be.
      const hosts = layouts.map((layout) => ({ bytes: new Uint8Array((8 << 20) + 3).subarray(3), layout }));
      const shared = { bytes: new Uint8Array(new SharedArrayBuffer(8 << 20)), layout: "big-endian" };
      const runs = [undefined, ...hosts, shared].map((rdram) => bench({ microcode, rdram }));
      const word = fc.oneof(
        fc.nat(0xffffffff),
        fc.nat(0xffffffff).map((bits) => bits & 0x0f1f0fff),
      );
      const anyCommand = fc
        .tuple(fc.nat(opcodes), word, word)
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
        expect(others).toEqual([own, own, own]);
      });
      fc.assert(property, fuzzTimes(effort));
    },
  );
});

describe("arguments", () => {
  it("takes no cycles for an empty list", () => {
    expect(new CommandInterpreter().run(LIST, 0)).toBe(0);
  });
});
