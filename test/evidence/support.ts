import { readFileSync } from "node:fs";
import { CommandInterpreter } from "../../rsp/rsp.js";
import { fixturePath } from "../support/shared.js";
import { MIXING_TASK, osTask, signatureData, TASK_ROM } from "../support/task-rom.js";

/** RDRAM with a task in it, laid out as the task ROM lays it out. */
export function dumpOf({ list, memory = [], text, data = signatureData(), mebibytes = 4 } = MIXING_TASK) {
  const rdram = new Uint8Array(mebibytes << 20);
  for (const { address, bytes } of memory) rdram.set(bytes, address);
  rdram.set(osTask({ list: TASK_ROM.list, listBytes: list.length }), TASK_ROM.task);
  rdram.set(list, TASK_ROM.list);
  rdram.set(data, TASK_ROM.data);
  if (text) rdram.set(text, TASK_ROM.text);
  return rdram;
}

/** What a correct emulator makes of it, or one that takes the list to be `list`. */
export function afterTask(before, list, listAddress = TASK_ROM.list) {
  const rdram = { bytes: before.slice(), layout: "big-endian" };
  rdram.bytes.set(list, listAddress);
  new CommandInterpreter({ rdram }).run(listAddress, list.length / 8);
  rdram.bytes.set(before.subarray(listAddress, listAddress + list.length), listAddress);
  return rdram.bytes;
}

export const inHostWords = (bytes) => new Uint8Array(Buffer.from(bytes).swap32());

export function dmemWith(task) {
  const dmem = new Uint8Array(0x1000);
  dmem.set(task, 0xfc0);
  return dmem;
}

/**
 * Debian 12's mupen64plus 2.5.9 wrote these, in its own format and in Project64's, through M64CMD_STATE_SAVE. It had run
 * `taskRom(MIXING_TASK)` for a second, with mupen64plus-rsp-hle as its RSP.
 */
export const STATES = { mupen: fixturePath("states", "mixing.st0"), project64: fixturePath("states", "mixing.pj.zip") };
export const stateFile = (name) => new Uint8Array(readFileSync(STATES[name]));
