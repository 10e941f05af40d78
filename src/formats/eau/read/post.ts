import type { ByteReader } from "../../bytes.js";
import type { DelayStage, DetuneStage, GainStage, PostStage, TremoloStage, WaveshaperStage } from "../model.js";
import { optionalFraction, optionalU8 } from "./fields.js";
import { EAU_LIMITS } from "./limits.js";

const CENTRE = 128;

/** By type, from 1. Type 0 does nothing. */
const STAGE_READERS = [readGain, readDelay, readTremolo, readDetune, readWaveshaper] as const;
/** The types after those. The format defines them, but Egg passes the signal through. */
const UNIMPLEMENTED_FILTERS = ["low-pass", "high-pass", "band-pass", "notch"] as const;
const HIGHEST_TYPE = STAGE_READERS.length + UNIMPLEMENTED_FILTERS.length;

export function readPost(reader: ByteReader, warn: (message: string) => void): PostStage[] {
  const stages: PostStage[] = [];
  while (reader.remaining > 0) {
    const start = reader.offset;
    const type = reader.u8("a post stage");
    if (type > HIGHEST_TYPE) reader.fail(`a post stage type, 0 to ${HIGHEST_TYPE}, not ${type}`, start);
    const payload = reader.slice(reader.u8("the length of a post stage"), "a post stage's settings");
    if (type > STAGE_READERS.length) {
      warn(`its ${UNIMPLEMENTED_FILTERS[type - STAGE_READERS.length - 1]} stage does nothing, as in Egg`);
    } else if (type > 0) {
      stages.push(STAGE_READERS[type - 1](payload));
    }
    if (stages.length > EAU_LIMITS.postStages) {
      reader.fail(`at most ${EAU_LIMITS.postStages} post stages on a channel`, start);
    }
  }
  return stages;
}

function readGain(reader: ByteReader): GainStage {
  return {
    kind: "gain",
    gain: reader.u16("the gain") / 0x100,
    clip: optionalFraction(reader, "the clip level", 1),
    gate: optionalFraction(reader, "the gate level", 0),
  };
}

function readDelay(reader: ByteReader): DelayStage {
  return {
    kind: "delay",
    periodBeats: reader.u16("the delay's period") / 0x100,
    dry: optionalFraction(reader, "the dry level", 0.5),
    wet: optionalFraction(reader, "the wet level", 0.5),
    store: optionalFraction(reader, "the store level", 0.5),
    feedback: optionalFraction(reader, "the feedback", 0.5),
    spread: (optionalU8(reader, "the sparkle", CENTRE) - CENTRE) / CENTRE,
  };
}

function readTremolo(reader: ByteReader): TremoloStage {
  const periodBeats = reader.u16("the tremolo's period") / 0x100;
  const depth = optionalFraction(reader, "the depth", 1);
  const phase = optionalFraction(reader, "the phase", 0);
  const sparkle = optionalU8(reader, "the sparkle", CENTRE);
  // Deliberate: Egg does not centre this offset, so 127 and 129 start half a cycle away from 128.
  const offset = sparkle === CENTRE ? 0 : sparkle / 0x100;
  return { kind: "tremolo", periodBeats, depth, phases: [phase + offset, phase - offset] };
}

function readDetune(reader: ByteReader): DetuneStage {
  return {
    kind: "detune",
    periodBeats: reader.u16("the detune's period") / 0x100,
    mix: optionalU8(reader, "the mix", CENTRE) / 0x100,
    depth: optionalU8(reader, "the depth", CENTRE) / 0x100,
    phases: [optionalFraction(reader, "the left phase", 0), optionalFraction(reader, "the right phase", 0)],
  };
}

function readWaveshaper(reader: ByteReader): WaveshaperStage {
  const levels = Array.from({ length: reader.remaining >> 1 }, () => reader.u16("a level") / 0xffff);
  return { kind: "waveshaper", levels: levels.length > 0 ? levels : [1] };
}
