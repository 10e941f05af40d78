import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readTasks } from "../../harness/capture/read-recording.js";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { fixtureCapture, fixtureFiles } from "../support/captures.js";
import { fixturePath } from "../support/shared.js";

describe("the cycle model", () => {
  const rsp = new CommandInterpreter();
  const { bytes } = rsp.rdram;

  function cyclesOf({ memory, listAddress, result }, list) {
    bytes.fill(0, result.address, result.address + result.size);
    for (const region of memory) bytes.set(region.bytes, region.address);
    bytes.set(list, listAddress);
    const commandCycles = new Uint32Array(list.length / 8);
    const cycles = rsp.run(listAddress, commandCycles.length, commandCycles);
    return { cycles, commandCycles: [...commandCycles] };
  }

  // `verify` allows some error. The model has none, and should keep it so.
  it.each(readdirSync(fixturePath("captures", "rsp")))("gives every command of %s its exact cycles", (name) => {
    const capture = fixtureCapture(`rsp/${name}`);
    const recorded = [...readTasks(capture, fixtureFiles(`rsp/${name}`))];
    expect(capture.tasks.map((list) => cyclesOf(capture, list))).toEqual(
      recorded.map(({ cycles, commandCycles }) => ({ cycles, commandCycles })),
    );
  });
});
