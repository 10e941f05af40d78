import { describe, expect, it } from "vitest";
import { setPort } from "../../../driver/commands/builders.js";
import { GAMES } from "../../../driver/games/index.js";
import { encodeInstruction, formatInstruction, MAX_OPERANDS, readOperands } from "../../../driver/script/codec.js";
import { Rig, song } from "../rig.js";

describe("branches", () => {
  it.each([
    ["bltz", [true, false, false]],
    ["beqz", [false, true, false]],
    ["bgez", [false, true, true]],
  ])("%s tests -1, 0 and 1", (mnemonic, taken) => {
    const keyAfter = (value) =>
      new Rig({ sequences: [song({ channel: `ldi ${value} | ${mnemonic} on | transpose 1 | on:` })] }).run(1).keys[0];
    expect([-1, 0, 1].map((value) => keyAfter(value) === 39)).toEqual(taken);
  });

  it("chains to another sequence in Majora's Mask when it is not fading", () => {
    expect(new Rig({ game: "mm", sequences: ["runseq 0xFF, 1 | end", song()] }).run(1).driver.players[0].sequence).toBe(
      1,
    );
  });
});

describe("IO ports", () => {
  it("empties ports 0 and 1 on reading, and no others", () => {
    const rig = new Rig({ sequences: ["ldio 1 | stio 5 | ldio 2 | stio 6 | delay 99 | end"] });
    rig.send(setPort(0, 1, 11), setPort(0, 2, 22)).run(1);
    expect([...rig.driver.players[0].ports.subarray(0, 8)]).toEqual([-1, -1, 22, -1, -1, 11, 22, -1]);
  });

  // A record takes 0xE0 or 0xF0 bytes, with the ports at 0xC4 or 0xC8 and the pan at 0x0A.
  it.each([
    ["oot", 0xe0 - 0xc4 + 0x0a],
    ["mm", 0xf0 - 0xc8 + 0x0a],
  ])("in %s, port %i of a channel is the pan of the next", (game, port) => {
    const channel = `ldcio 0, ${port} | stio 3 | ldi 17 | stcio 0, ${port}`;
    const rig = new Rig({ game, sequences: [song({ channel })] }).run(1);
    expect(rig.channel.ports[3]).toBe(0x40);
    expect(rig.driver.players[0].channels[1].pan).toBe(17);
    expect(rig.problemCodes).toEqual(["table-overflow"]);
  });

  it("keeps what is stored past the last channel", () => {
    const channel = "ldi 7 | stcio 15, 0x7F | ldi 0 | ldcio 15, 0x7F | stio 2";
    expect(new Rig({ spec: { players: 1 }, sequences: [song({ channel })] }).run(1).channel.ports[2]).toBe(7);
  });

  it("reaches single bytes of wider fields", () => {
    // The next channel's volume is the float 1, or 3F 80 00 00, at 0x2C.
    const port = 0xe0 - 0xc4 + 0x2c;
    const rig = new Rig({ sequences: [song({ channel: `ldi 0 | stcio 0, ${port + 1}` })] }).run(1);
    expect(rig.driver.players[0].channels[1].volume).toBe(0.5);
  });
});

describe("the instruction tables", () => {
  const samples = {
    low3: 5,
    low4: 9,
    low6: 33,
    u8: 200,
    s8: -3,
    u16: 0xabcd,
    s16: -300,
    var: 300,
    portamentoTime: 200,
  };
  const sets = Object.entries(GAMES).flatMap(([game, { dialect }]) =>
    Object.entries(dialect).map(([level, set]) => [game, level, set]),
  );

  it.each(sets)("read back what they write: %s %s", (_game, _level, set) => {
    for (const instruction of new Set(set.filter(Boolean))) {
      const values = instruction.operands.map(({ type }) => samples[type]);
      const [first, ...rest] = encodeInstruction(instruction, values);
      const read = new Int32Array(MAX_OPERANDS);
      readOperands(set[first], first, { nextByte: () => rest.shift() }, read);
      expect([set[first], [...read.subarray(0, values.length)], rest]).toEqual([instruction, values, []]);
    }
  });

  it("name the operand that does not fit", () => {
    const ldlayer = GAMES.oot.dialect.channel[0x88];
    expect(() => encodeInstruction(ldlayer, [8, 0])).toThrow("the layer of ldlayer must be from 0 to 7, not 8");
    expect(formatInstruction(ldlayer, [2, 0x42])).toBe("ldlayer 2, 0x0042");
  });
});
