/** The shape of capture.json. docs/captures.md explains its keys. */

import * as v from "valibot";
import { TV_TYPES } from "../../ai/timing.js";
import { LIMITS } from "../../common/errors.js";
import { DRIVER_VERSIONS, MAX_REVERBS } from "../../driver/index.js";
import { MICROCODE_NAMES, ZELDA_MICROCODES } from "../../rsp/microcodes/index.js";
import { DMEM_BYTES } from "../../rsp/task.js";
import { RDRAM_BYTES } from "../rdram.js";
import { type IntegerSchema, integer, u8, u32 } from "./json.js";

const MAX_FRAMES = LIMITS.renderSeconds * 60;

/** A field of 16 bits, which the games' own tables write signed in some places and unsigned in others. */
const halfword = integer(-0x8000, 0xffff);
const ramOffset = integer(0, RDRAM_BYTES);
const about = v.optional(v.string(), "");

const hexBytes = v.pipe(
  v.string(),
  v.check((text) => text.length % 2 === 0 && !/[^0-9a-f]/i.test(text), "pairs of hex digits"),
);

const commandList = v.pipe(
  v.string(),
  v.trim(),
  v.check((text) => text.split(/\s+/).every((word) => /^[0-9a-f]{16}$/i.test(word)), "commands of 16 hex digits"),
);

const relativePath = v.pipe(
  v.string(),
  v.check((path) => !/^($|[/\\]|[a-z]:)|\0/i.test(path), "a path relative to the capture's folder"),
);

function files(address: IntegerSchema): v.GenericSchema<FileReference[]> {
  const most = LIMITS.archiveMembers;
  return v.pipe(v.array(v.object({ address, path: relativePath })), v.maxLength(most, `at most ${most} files`));
}

const reverb = v.object({
  downsampleRate: integer(1, 0xff),
  windowSize: halfword,
  decayRatio: halfword,
  subDelay: halfword,
  subVolume: halfword,
  volume: halfword,
  leakRightToLeft: halfword,
  leakLeftToRight: halfword,
  mixIntoReverb: integer(-0x80, 0xff),
  mixGain: halfword,
  lowPassLeft: halfword,
  lowPassRight: halfword,
});

const spec = v.object({
  sampleRate: integer(1, 1_000_000),
  retracesPerTask: integer(1, 0xff),
  notes: u8,
  players: u8,
  shortDmaSize: integer(0, 0xffff),
  longDmaSize: integer(0, 0xffff),
  reverbs: v.pipe(v.array(reverb), v.maxLength(MAX_REVERBS, `at most ${MAX_REVERBS} reverbs`)),
  caches: v.object({
    persistentSequences: ramOffset,
    persistentFonts: ramOffset,
    persistentSampleBanks: ramOffset,
    temporarySequences: ramOffset,
    temporaryFonts: ramOffset,
    temporarySampleBanks: ramOffset,
    persistentSamples: ramOffset,
    temporarySamples: ramOffset,
  }),
});

const driverInputs = v.object({
  kind: v.literal("driver"),
  about,
  driver: v.picklist(DRIVER_VERSIONS),
  microcode: v.picklist(ZELDA_MICROCODES),
  tv: v.picklist(TV_TYPES),
  frames: integer(1, MAX_FRAMES),
  heap: v.object({ address: ramOffset, size: ramOffset, initPoolSize: ramOffset, permanentPoolSize: ramOffset }),
  segments: v.object({ Audiobank: u32, Audioseq: u32, Audiotable: u32 }),
  cart: files(u32),
  tables: v.object({ sequences: hexBytes, fonts: hexBytes, sampleBanks: hexBytes, sequenceFonts: hexBytes }),
  specs: v.optional(v.record(v.pipe(v.string(), v.regex(/^(0|[1-9]\d?)$/, "a spec's id")), spec), {}),
  fontSlots: v.optional(integer(1, 0x100)),
  commands: v.array(v.object({ frame: u32, op: u8, args: v.strictTuple([u8, u8, u8]), data: u32 })),
});

const range = v.object({ address: ramOffset, size: ramOffset });

const rspInputs = v.object({
  kind: v.literal("rsp"),
  about,
  microcode: v.picklist(MICROCODE_NAMES),
  memory: files(ramOffset),
  listAddress: ramOffset,
  result: range,
  tasks: v.pipe(v.array(commandList), v.minLength(1, "at least one task")),
});

const spMemory = v.pipe(
  v.string(),
  v.transform((text) => text.replace(/\s+/g, "")),
  hexBytes,
  v.check((text) => text.length <= 2 * DMEM_BYTES, `at most ${DMEM_BYTES} bytes`),
);

const programInputs = v.object({
  kind: v.literal("rsp-program"),
  about,
  memory: v.optional(files(ramOffset), []),
  result: v.optional(range),
  tasks: v.pipe(
    v.array(v.object({ about, imem: spMemory, dmem: v.optional(spMemory, "") })),
    v.minLength(1, "at least one task"),
  ),
});

/** Read first, since a newer format may change everything else. */
export const formatSchema = v.object({ format: integer(1, Number.MAX_SAFE_INTEGER) });
export const inputsSchema = v.variant("kind", [driverInputs, rspInputs, programInputs]);

export interface FileReference {
  address: number;
  path: string;
}
export type DriverInputs = v.InferOutput<typeof driverInputs>;
export type ProgramInputs = v.InferOutput<typeof programInputs>;
export type RspInputs = v.InferOutput<typeof rspInputs>;
