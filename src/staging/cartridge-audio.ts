import { InputError, LIMITS } from "../../common/errors.js";
import type { AudioTables } from "../../driver/index.js";
import type { Scenario } from "../../harness/scenario.js";
import type { GameAudio } from "../formats/rom/game-audio.js";
import type { Rom } from "../formats/rom/rom.js";

/** All the audio on a cartridge: a ROM's, or that of a capture. */
export interface CartridgeAudio extends GameAudio {
  tables: AudioTables;
  /** What the sequence table's offsets count from. */
  audioseq: Uint8Array;
}

export function romAudio(rom: Rom): CartridgeAudio {
  return { ...rom, audioseq: rom.image.subarray(rom.layout.segments.Audioseq) };
}

export function scenarioAudio({ game, cart, segments, tables }: Scenario): CartridgeAudio {
  const start = Math.min(...Object.values(segments));
  const end = cart.reduce((last, { address, bytes }) => Math.max(last, address + bytes.length), start);
  if (end - start > LIMITS.unpackedBytes) {
    throw new InputError(`Its cartridge spans ${end - start} bytes, past the limit of ${LIMITS.unpackedBytes}`);
  }
  const image = new Uint8Array(end - start);
  for (const { address, bytes } of cart) {
    image.set(bytes.subarray(Math.max(0, start - address)), Math.max(0, address - start));
  }
  return {
    game,
    tables,
    fontTable: tables.fonts,
    sampleBankTable: tables.sampleBanks,
    audiobank: image.subarray(segments.Audiobank - start),
    audioseq: image.subarray(segments.Audioseq - start),
    audiotable: image.subarray(segments.Audiotable - start),
  };
}
