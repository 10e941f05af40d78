import { viewOf } from "../../common/bytes.js";
import { align16 } from "../../driver/index.js";
import type { Region, Scenario } from "../../harness/scenario.js";
import { CACHE_POLICIES, type CachePolicy } from "../data/profiles.js";
import type { CustomFont } from "../data/song.js";
import { BlockWriter } from "../formats/bytes.js";
import { countsOf, NO_SAMPLE_BANK, SAMPLE_ADDRESS_OFFSET } from "../formats/font/custom-font.js";
import {
  dataEntry,
  type NewEntry,
  type TableEntry,
  writeSequenceFonts,
  writeTable,
} from "../formats/rom/audio-table.js";
import { type GameAudio, sampleBankEntries } from "../formats/rom/game-audio.js";
import type { ResolvedFont } from "./resolve-font.js";

export interface CartridgeSequence {
  bytes: Uint8Array;
  policy: CachePolicy;
  fontId: number;
}

export interface CartridgeFont {
  resolved: ResolvedFont;
  policy: CachePolicy;
}

/** Where each part starts, unless the one before it is too large. */
const USUAL_ADDRESS = { fonts: 0x10000, sequences: 0x40000, gameSamples: 0x100000, ownSamples: 0x700000 };

/** Never cached: its samples stream from the cartridge. */
const STREAMED = CACHE_POLICIES.indexOf("either-nosync");
const WHOLE_BANK: NewEntry = { offset: 0, size: 0x800000, policy: STREAMED };

/** In the first byte of a sample header: which of the font's sample banks its address counts from. */
const SAMPLE_BANK_BITS = 0x0c;

/** The font with the addresses of its own samples filled in. `base` is their region's distance from its first bank. */
function linkSamples(font: CustomFont, samples: BlockWriter, base: number): Uint8Array {
  const linked = Uint8Array.from(font.bytes);
  for (const { bytes, headers } of font.samples) {
    const address = base + samples.add(bytes);
    for (const header of headers) {
      linked[header] &= ~SAMPLE_BANK_BITS;
      viewOf(linked).setUint32(header + SAMPLE_ADDRESS_OFFSET, address);
    }
  }
  return linked;
}

function sampleBanksOf({ font, usesGameAudio }: ResolvedFont, banks: TableEntry[]): [number, number] {
  const [first, second] = font.sampleBanks.map((id) => (usesGameAudio && dataEntry(banks, id) ? id : undefined));
  return [first ?? 0, second ?? NO_SAMPLE_BANK];
}

/** Builds the cartridge and tables that hold just these sequences and fonts, with ids in their order. */
export function buildCartridge(
  sequences: readonly CartridgeSequence[],
  fonts: readonly CartridgeFont[],
  gameAudio: GameAudio | undefined,
): Pick<Scenario, "cart" | "segments" | "tables"> {
  const audio = fonts.some(({ resolved }) => resolved.usesGameAudio) ? gameAudio : undefined;
  const banks = audio ? sampleBankEntries(audio) : [];
  const ownSamplesOffset = Math.max(
    USUAL_ADDRESS.ownSamples - USUAL_ADDRESS.gameSamples,
    align16(audio?.audiotable.length ?? 0),
  );
  const [audioseq, audiobank, ownSamples] = [new BlockWriter(), new BlockWriter(), new BlockWriter()];
  const place = (file: BlockWriter, bytes: Uint8Array, policy: CachePolicy): NewEntry => ({
    offset: file.add(bytes),
    size: align16(bytes.length),
    policy: CACHE_POLICIES.indexOf(policy),
  });

  const sequenceEntries = sequences.map(({ bytes, policy }) => place(audioseq, bytes, policy));
  const fontEntries = fonts.map(({ resolved, policy }): NewEntry => {
    const sampleBanks = sampleBanksOf(resolved, banks);
    const base = ownSamplesOffset - (dataEntry(banks, sampleBanks[0])?.offset ?? 0);
    const entry = place(audiobank, linkSamples(resolved.font, ownSamples, base), policy);
    return { ...entry, sampleBanks, counts: countsOf(resolved.font) };
  });

  const Audiobank = USUAL_ADDRESS.fonts;
  const Audioseq = Math.max(USUAL_ADDRESS.sequences, Audiobank + audiobank.size);
  const Audiotable = Math.max(USUAL_ADDRESS.gameSamples, Audioseq + audioseq.size);
  const cart: Region[] = [
    { address: Audiotable + ownSamplesOffset, bytes: ownSamples.toBytes() },
    { address: Audiobank, bytes: audiobank.toBytes() },
    { address: Audioseq, bytes: audioseq.toBytes() },
    { address: Audiotable, bytes: audio?.audiotable ?? new Uint8Array() },
  ];
  return {
    cart: cart.filter(({ bytes }) => bytes.length > 0),
    segments: { Audiobank, Audioseq, Audiotable },
    tables: {
      sequences: writeTable(sequenceEntries),
      fonts: writeTable(fontEntries),
      // Each bank's real size is kept, but none is cached: own samples lie outside it.
      sampleBanks: writeTable(audio ? banks.map((bank) => ({ ...bank, policy: STREAMED })) : [WHOLE_BANK]),
      sequenceFonts: writeSequenceFonts(sequences.map(({ fontId }) => [fontId])),
    },
  };
}
