import { describe, expect, it } from "vitest";
import { concatBytes } from "../../common/bytes.js";
import { complete } from "../../common/steps.js";
import { Machine } from "../../harness/machine.js";
import { Opcode, opcodeOf } from "../../rsp/encoding.js";
import { MICROCODES } from "../../rsp/microcodes/index.js";
import { assembleList, testLists } from "../../src/evidence/test-lists.js";
import { verifyCartridge } from "../../src/evidence/verify-cartridge.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { microcodeOptions } from "../../src/render/runner.js";
import { romMicrocode } from "../../src/staging/rom-microcode.js";
import { stageRomSequence } from "../../src/staging/stage-rom.js";
import { buildRom } from "../support/roms.js";
import { assembleRsp } from "../support/rsp-assembler.js";
import { MARKER, romWithMicrocode, smallMicrocode, TEXT_OFFSET } from "../support/small-microcode.js";

const text = smallMicrocode();
const rom = readRom(romWithMicrocode(text));

describe("finding a ROM's microcode", () => {
  it("passes over other code that reads an OSTask", () => {
    const decoy = assembleRsp("addi $10, $0, 0xfc0\nspin: b spin\nnop\nnop");
    const found = romMicrocode(readRom(romWithMicrocode(concatBytes([decoy, text]))));
    expect(found.text.subarray(0, text.length)).toEqual(text);
  });

  it("says how to name it when no code runs a list", () => {
    expect(() => romMicrocode(readRom(buildRom("hack")))).toThrow(/no code there runs a list.*microcode-text=OFFSET/);
    expect(() => romMicrocode(readRom(buildRom("hack", { signature: 1 })))).toThrow(
      /no audio microcode with a known signature/,
    );
  });

  it("takes the user's word for where it is", () => {
    const at = (microcodeText) => romMicrocode(rom, microcodeText);
    expect(at(TEXT_OFFSET + 8).text.subarray(0, 8)).toEqual(text.subarray(8, 16));
    expect(() => at(1 << 24)).toThrow(/the code file ends at/);
  });
});

describe("checking the kernels against it", () => {
  const { passed, lines } = complete(verifyCartridge(rom));

  it("names the first command that it lacks, and the others, but none that it has", () => {
    expect(passed).toBe(false);
    expect(lines[1]).toMatch(/^ {2}in a list made to test DMEMMOVE: 0A\w{6} \w{8} {2}DMEMMOVE in=/);
    expect(lines[2]).toMatch(/^ {4}DMEM from 0x/);
    const [, others] = /these differ too: (.*)/.exec(lines.join("\n"));
    expect(others.split(", ")).toEqual(expect.arrayContaining(["MIXER", "ENVMIXER", "RESAMPLE", "FILTER", "PROBE"]));
    expect(others).not.toMatch(/LOADBUFF|SAVEBUFF|CLEARBUFF/);
  });

  it("names the first command of the ROM's music that differs", () => {
    expect(lines.join("\n")).toMatch(
      /\n {2}in sequence 0, frame \d+, command \d+: .*\n {4}DMEM from .*\n {4}the ROM .*\n {4}ours /,
    );
  });

  it("has lists that reach every command", () => {
    const lists = testLists().lists.map(({ commands }) => assembleList(commands, MICROCODES.oot));
    const opcodes = concatBytes(lists)
      .filter((_, at) => at % 8 === 0)
      .map((byte) => opcodeOf(byte << 24));
    expect(new Set(opcodes)).toEqual(new Set(Object.keys(MICROCODES.oot.commands).map(Number)));
  });
});

describe("a microcode that has every command that is asked of it", () => {
  // The music's lists mix only silence, which comes out the same if the commands that it lacks are skipped.
  const check = (marker) => {
    const silent = readRom(romWithMicrocode(smallMicrocode(0, marker), { isSilent: true }));
    return complete(verifyCartridge(silent, undefined, [Opcode.Load, Opcode.Save, Opcode.Clear]));
  };

  it("passes, with its other cycle counts only reported", () => {
    const summary =
      /agree on 36 lists that reach some commands, and [1-9]\d* tasks of 1 sequence; worst cycle error [1-9]/;
    expect(check(0)).toEqual({ passed: true, lines: [expect.stringMatching(summary)] });
  });

  it("fails on the music alone once its INTERLEAVE is off by one", () => {
    const { passed, lines } = check(1);
    expect([passed, lines[1]]).toEqual([false, "  identical on 36 lists that reach some commands"]);
    expect(lines[2]).toMatch(/^ {2}in sequence 0, frame 0, command \d+: .* INTERLEAVE /);
  });
});

describe("playing on it", () => {
  it("gives its sound and its cycles, and leaves the rest of RDRAM as the kernels do", async () => {
    const { scenario } = stageRomSequence(rom, 1);
    const play = (options) => {
      const heard = { samples: new Set(), cycles: [] };
      const observer = {
        onSamples: (samples) => heard.samples.add(samples[0]),
        onTask: ({ commandCount }, _, cycles) => heard.cycles.push(...cycles.subarray(0, commandCount)),
      };
      const machine = new Machine(scenario, { ...options, observers: [observer] });
      for (let frame = 0; frame < 6; frame++) machine.runFrame();
      return { ...heard, low: Buffer.from(machine.rsp.rdram.bytes.subarray(0, 0x8000)) };
    };
    const [kernels, own] = [play({}), play(await microcodeOptions({ microcodeImage: romMicrocode(rom) }))];
    expect(own.samples).toContain(MARKER);
    expect(kernels.samples).not.toContain(MARKER);
    expect(own.cycles).toHaveLength(kernels.cycles.length);
    expect(Math.min(...own.cycles)).toBeGreaterThan(20);
    expect(own.cycles).not.toEqual(kernels.cycles);
    expect(own.low.equals(kernels.low)).toBe(true);
  });
});
