import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { crc32 } from "../../common/bytes.js";
import { readTasks } from "../../harness/capture/read-recording.js";
import { MICROCODES } from "../../rsp/microcodes/index.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { fixtureCapture, fixtureFiles } from "../support/captures.js";
import { fixturePath } from "../support/shared.js";

describe("the cycle model", () => {
  const rsp = new CommandInterpreter();
  const { bytes } = rsp.rdram;

  function run({ microcode, memory, listAddress, result }, list) {
    bytes.fill(0, result.address, result.address + result.size);
    for (const region of memory) bytes.set(region.bytes, region.address);
    bytes.set(list, listAddress);
    const commandCycles = new Uint32Array(list.length / 8);
    const cycles = rsp.runTask(
      { microcode: MICROCODES[microcode], listAddress, commandCount: commandCycles.length },
      commandCycles,
    );
    return {
      cycles,
      commandCycles: [...commandCycles],
      resultCrc: crc32(bytes.subarray(result.address, result.address + result.size)),
    };
  }

  const names = ["rsp", "rsp-abi1", "rsp-naudio"].flatMap((folder) =>
    readdirSync(fixturePath("captures", folder)).map((name) => `${folder}/${name}`),
  );

  // `verify` allows some error. The model has none, and should keep it so.
  it.each(names)("gives %s its exact result, and every command its exact cycles", (name) => {
    const capture = fixtureCapture(name);
    const recorded = [...readTasks(capture, fixtureFiles(name))];
    expect(capture.tasks.map((list) => run(capture, list))).toEqual(
      recorded.map(({ cycles, commandCycles, resultCrc }) => ({ cycles, commandCycles, resultCrc })),
    );
  });
});
