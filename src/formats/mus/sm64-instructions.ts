// Super Mario 64's instructions, as its US and Japanese releases read them. They go by the Zelda games' mnemonics.

import {
  byte,
  type Dialect,
  type Encoding,
  GAMES,
  low4,
  type Operand,
  offsetOf,
  opcodeSpan,
  signedByte,
} from "../../../driver/index.js";

type CodeKind = keyof Dialect;
type EncodingSet = (Encoding | undefined)[];

const row = (opcode: number, mnemonic: string, ...operands: Operand[]): Encoding => ({
  opcode,
  mnemonic,
  operands,
  final: false,
});

const FLOW = "end call jump loop loopend";
const CONTROL = `${FLOW} delay delay1 beqz bltz bgez ldi sub and mutebhv notealloc transpose vol`;
const LAYER = `${FLOW} ldelay shortvel shortdelay shortgate ldshortvel ldshortgate transpose legato nolegato instr
  portamento noportamento notepan`;

/** The instructions that Ocarina of Time still encodes in the same way. */
const KEPT: Record<CodeKind, string> = {
  sequence: `${CONTROL} testchan ldchan initchan freechan tempo rtranspose mute mutescale ldshortvelarr ldshortgatearr`,
  channel: `${CONTROL} break stcio ldcio subio stseq ldseq dyntbl dyntbllookup dyncall short noshort instr font
    sustain releaserate env bend freqscale reverb pan panweight volexp vibfreq vibdepth vibfreqgrad vibdepthgrad vibdelay`,
  largeLayer: `${LAYER} notedvg notedv notevg`,
  shortLayer: `${LAYER} shortdvg shortdv shortvg`,
};

const NOTE_LISTS = [row(0xf1, "freenotelist"), row(0xf2, "allocnotelist", byte("voices"))];

const OWN: Partial<Record<CodeKind, Encoding[]>> = {
  sequence: [
    ...NOTE_LISTS,
    row(0x50, "subvariation", low4("unused")),
    row(0x70, "stvariation", low4("unused")),
    row(0x80, "ldvariation", low4("unused")),
    row(0xda, "addvol", signedByte("amount")),
    row(0xdc, "addtempo", signedByte("bpm")),
  ],
  channel: [
    ...NOTE_LISTS,
    row(0x00, "testlayer", low4("layer")),
    row(0x10, "ldchan", low4("channel"), offsetOf("channel")),
    row(0x20, "stopchan", low4("channel")),
    row(0x60, "notepri", low4("priority")),
    row(0x70, "stio", low4("port")),
    row(0x80, "ldio", low4("port")),
    row(0x90, "ldlayer", low4("layer"), offsetOf("layer")),
    row(0xa0, "dellayer", low4("layer")),
    row(0xb0, "dynldlayer", low4("layer")),
    row(0xd0, "effects", byte("enabled")),
    row(0xd6, "unk_D6", byte("unused")),
    { ...row(0xf3, "stop"), final: true },
  ],
};

function setOf(kind: CodeKind): EncodingSet {
  const kept = KEPT[kind].split(/\s+/);
  const set = GAMES.oot.dialect[kind].map((encoding): Encoding | undefined =>
    encoding && kept.includes(encoding.mnemonic) ? encoding : undefined,
  );
  for (const encoding of OWN[kind] ?? []) set.fill(encoding, encoding.opcode, encoding.opcode + opcodeSpan(encoding));
  return set;
}

export function sm64Encodings(): Record<CodeKind, EncodingSet> {
  return {
    sequence: setOf("sequence"),
    channel: setOf("channel"),
    largeLayer: setOf("largeLayer"),
    shortLayer: setOf("shortLayer"),
  };
}
