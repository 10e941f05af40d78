// Channel instructions that shape its notes.

import { f32, s8 } from "../cpu.js";
import { FINE_BEND, OCTAVE_BEND } from "../data/pitch.js";
import { writeFilter } from "../synthesis/filter.js";
import { inSequence } from "./common-instructions.js";
import { assign, byte, definer, half, type Instruction, ignore, offsetOf, signedByte } from "./instruction.js";
import { selectChannelInstrument, selectFont } from "./patch.js";
import { type Channel, clearChannelEffects } from "./state.js";

/** The units of the vibrato operands. */
export const VIBRATO_DEPTH_UNIT = 8;
export const VIBRATO_RATE_UNIT = 32;
const VIBRATO_TIME_UNIT = 16;

// Original: AudioSeq_SetChannelPriorities (MM: AudioScript_SetChannelPriorities)
/** The high nibble is for released notes and the low one for held notes; 0 leaves either as it is. */
function setPriorities(channel: Channel, nibbles: number): void {
  channel.priority = nibbles & 0xf || channel.priority;
  channel.releasedPriority = nibbles >> 4 || channel.releasedPriority;
}

const PARAMETERS = ["muteFlags", "policy", "priorities", "semitones", "pan", "panWeight", "reverb", "reverbIndex"];

function setParameters(channel: Channel, values: Int32Array): void {
  channel.muteBehavior = values[0];
  channel.noteAllocPolicy = values[1];
  setPriorities(channel, values[2]);
  channel.transposition = s8(values[3]);
  channel.pan = values[4];
  channel.panWeight = values[5];
  channel.reverbSend = values[6];
  channel.reverbIndex = values[7];
  channel.panChanged = true;
}

const op = definer<Channel>();
const parameters = PARAMETERS.map((name) => byte(name));
const sweep = [byte("from"), byte("to"), byte("time")];

// Original: AudioSeq_SequenceChannelProcessScript (MM: AudioScript_SequenceChannelProcessScript)
export const CHANNEL_SOUND_INSTRUCTIONS: readonly Instruction<Channel>[] = [
  op(0xb0, "ldfilter", [offsetOf("filter")], (channel, run) => {
    channel.filter = inSequence(run, run.a);
    if (channel.filter & 7)
      run.core.report("misaligned", "the filter is not on an 8-byte boundary, so the RSP loads other taps");
  }),
  op(0xb1, "freefilter", [], (channel) => {
    channel.filter = 0;
  }),
  op(0xb3, "filter", [byte("cutoffs")], ({ filter }, { core, a }) => writeFilter(core, filter, a)),
  op(0xb9, "randvel", [byte("percent")], assign("velocityVariance")),
  op(0xba, "randgate", [byte("percent")], assign("gateVariance")),
  op(0xbb, "combfilter", [byte("bytes"), half("gain")], (channel, { a, b }) => {
    channel.combFilterSize = a;
    channel.combFilterGain = b;
  }),
  op(0xc1, "instr", [byte("instrument")], (channel, { core, a }) => selectChannelInstrument(core, channel, a)),
  op(0xc6, "font", [byte("font")], (channel, { core, a }) => selectFont(core, channel, a)),
  op(0xca, "mutebhv", [byte("flags")], (channel, { a }) => {
    channel.muteBehavior = a;
    channel.volumeChanged = true;
  }),
  op(0xd0, "effects", [byte("flags")], (channel, { a }) => {
    channel.stereoEffects = a >= 0x80;
    channel.stereo = a & 0x7f;
  }),
  op(0xd1, "notealloc", [byte("policy")], assign("noteAllocPolicy")),
  op(0xd2, "sustain", [byte("level")], assign("sustain")),
  op(0xd3, "bend", [signedByte("amount")], (channel, { a }) => {
    channel.bend = OCTAVE_BEND[128 + a];
    channel.bendChanged = true;
  }),
  op(0xd4, "reverb", [byte("send")], assign("reverbSend")),
  op(0xd5, "unk_D5", [byte("unused")], ignore),
  op(0xd6, "unk_D6", [byte("unused")], ignore),
  op(0xd7, "vibfreq", [byte("rate")], ({ vibrato }, { a }) => {
    vibrato.rate.set(a * VIBRATO_RATE_UNIT, a * VIBRATO_RATE_UNIT, 0);
  }),
  op(0xd8, "vibdepth", [byte("depth")], ({ vibrato }, { a }) => vibrato.depth.set(0, a * VIBRATO_DEPTH_UNIT, 0)),
  op(0xd9, "releaserate", [byte("rate")], ({ patch }, { a }) => {
    patch.releaseRate = a;
  }),
  op(0xda, "env", [offsetOf("envelope")], ({ patch }, run) => {
    patch.envelope = inSequence(run, run.a);
  }),
  op(0xdb, "transpose", [signedByte("semitones")], assign("transposition")),
  op(0xdc, "panweight", [byte("weight")], (channel, { a }) => {
    channel.panWeight = a;
    channel.panChanged = true;
  }),
  op(0xdd, "pan", [byte("pan")], (channel, { a }) => {
    channel.pan = a;
    channel.panChanged = true;
  }),
  op(0xde, "freqscale", [half("ratio")], (channel, { a }) => {
    channel.bend = a / 0x8000;
    channel.bendChanged = true;
  }),
  // Original: AudioSeq_SequenceChannelSetVolume (MM: AudioScript_SequenceChannelSetVolume)
  op(0xdf, "vol", [byte("volume")], (channel, { a }) => {
    channel.volume = f32(a / 127);
    channel.volumeChanged = true;
  }),
  op(0xe0, "volexp", [byte("scale")], (channel, { a }) => {
    channel.volumeScale = a / 128;
    channel.volumeChanged = true;
  }),
  op(0xe1, "vibfreqgrad", sweep, ({ vibrato }, { a, b, c }) => {
    vibrato.rate.set(a * VIBRATO_RATE_UNIT, b * VIBRATO_RATE_UNIT, c * VIBRATO_TIME_UNIT);
  }),
  op(0xe2, "vibdepthgrad", sweep, ({ vibrato }, { a, b, c }) => {
    vibrato.depth.set(a * VIBRATO_DEPTH_UNIT, b * VIBRATO_DEPTH_UNIT, c * VIBRATO_TIME_UNIT);
  }),
  op(0xe3, "vibdelay", [byte("time")], ({ vibrato }, { a }) => {
    vibrato.delay = a * VIBRATO_TIME_UNIT;
  }),
  op(0xe5, "reverbidx", [byte("index")], assign("reverbIndex")),
  op(0xe6, "samplebook", [byte("mode")], assign("sampleMode")),
  op(0xe7, "ldparams", [offsetOf("array")], (channel, run) => {
    for (let i = 0; i < PARAMETERS.length; i++) run.operands[i] = run.core.memory.u8(inSequence(run, run.a + i));
    setParameters(channel, run.operands);
  }),
  op(0xe8, "params", parameters, (channel, { operands }) => setParameters(channel, operands)),
  op(0xe9, "notepri", [byte("priorities")], (channel, { a }) => setPriorities(channel, a)),
  op(0xeb, "fontinstr", [byte("font"), byte("instrument")], (channel, { core, a, b }) => {
    selectFont(core, channel, a);
    selectChannelInstrument(core, channel, b);
  }),
  // Deliberate: the bend is not marked as changed, so sounding notes keep the old one.
  op(0xec, "vibreset", [], clearChannelEffects),
  op(0xed, "gain", [byte("sixteenths")], assign("gain")),
  op(0xee, "bendfine", [signedByte("amount")], (channel, { a }) => {
    channel.bend = FINE_BEND[128 + a];
    channel.bendChanged = true;
  }),
];
