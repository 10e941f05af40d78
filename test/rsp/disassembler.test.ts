import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disassembleCommand, disassembleList } from "../../src/library/rsp.js";
import { listBytes } from "./support.js";

describe("the disassembler", () => {
  it.each([
    [0x0800059e, 0x03c00160, "SETBUFF in=0x59e out=0x3c0 bytes=352"],
    [0x14040900, 0x801b3250, "LOADBUFF from=0x1b3250 to=0x900 bytes=64"],
    [0x01000000, 0x0019ed40, "ADPCM flags=none state=0x19ed40"],
    [0x01160000, 0x0019ed40, "ADPCM flags=Loop|TwoBit|0x10 state=0x19ed40"],
    [0x07020160, 0x00001000, "FILTER mode=SetUp bytesOrBuffer=0x0160 tapsOrState=0x001000"],
    [0x07090160, 0x00001000, "FILTER mode=9 bytesOrBuffer=0x0160 tapsOrState=0x001000"],
    [
      0x133cb012,
      0x94aec8e2,
      "ENVMIXER in=0x3c0 samples=176 flags=InvertLeft|SwapWet left=0x940 right=0xae0 wetLeft=0xc80 wetRight=0xe20",
    ],
    [0x19000001, 0xfffffffe, "UNKNOWN 0x19000001 0xfffffffe"],
  ])("prints command %#", (w0, w1, text) => {
    expect(disassembleCommand(w0, w1)).toBe(text);
  });

  it.each([
    ["abi1", 0x08080580, 0x06c00800, "SETBUFF flags=Aux right=0x580 wetLeft=0x6c0 wetRight=0x800"],
    ["abi1", 0x08000005, 0x014000e0, "SETBUFF in=0x005 out=0x140 bytes=224"],
    ["abi1", 0x090202a5, 0x00012d4d, "SETVOL flags=Left leftTarget=0x02a5 leftRate=0x00012d4d"],
    ["abi1", 0x09040001, 0x00000000, "SETVOL flags=Volume rightVolume=0x0001"],
    ["abi1", 0x03090000, 0x02021640, "ENVMIXER flags=Init|Aux state=0x02021640"],
    ["abi1", 0x10000000, 0x00000000, "UNKNOWN 0x10000000 0x00000000"],
    ["naudio", 0x01021600, 0x21705170, "ADPCM flags=Loop in=0x005 out=0x170 bytes=368 state=0x021600"],
    ["naudio", 0x05021620, 0x600005c1, "RESAMPLE flags=Init in=0x170 outBuffer=1 pitch=0x8000 state=0x021620"],
    ["naudio", 0x062e0000, 0x00020000, "SAVEBUFF from=0x000 to=0x020000 bytes=736"],
    ["naudio", 0x08000000, 0x00000000, "UNKNOWN 0x08000000 0x00000000"],
  ])("prints a command of %s (%#)", (microcode, w0, w1, text) => {
    expect(disassembleCommand(w0, w1, microcode)).toBe(text);
  });

  it("can be given to map, and refuses a microcode that it does not know", () => {
    expect([listBytes([[0x0f000000, 8]])].map(disassembleList)).toEqual(["0  SETLOOP      state=0x000008"]);
    expect(() => disassembleCommand(0, 0, "musyx")).toThrow(/microcode is one of/);
  });

  it("numbers the commands of a list, and says when the last is cut short", () => {
    const list = listBytes([
      [0x02000940, 0x340],
      [0x0f000000, 0x1234],
      [0, 0],
    ]);
    expect(disassembleList(list.subarray(0, 19)).split("\n")).toEqual([
      "0  CLEARBUFF    at=0x940 bytes=832",
      "1  SETLOOP      state=0x001234",
      "2  TRUNCATED after 3 of 8 bytes",
    ]);
  });

  it("gives one well-formed line for any command", () => {
    const property = fc.property(fc.nat(30), fc.nat(0xffffff), fc.integer(), (opcode, operands, w1) => {
      expect(disassembleCommand((opcode << 24) | operands, w1)).toMatch(
        /^[A-Z0-9_]+( (\w+=)?(0x|\d|[A-Z]|none)[\w|]*)+$/,
      );
    });
    fc.assert(property, { numRuns: 500 });
  });
});
