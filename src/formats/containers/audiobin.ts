import { InputError } from "../../../common/errors.js";
import { DEFAULT_GAME, findGame } from "../../data/games.js";
import { baseName, stemOf } from "../extensions.js";
import { readTable, tableBytes } from "../rom/audio-table.js";
import type { GameAudio } from "../rom/game-audio.js";
import { readZip, type ZipMember } from "../zip.js";
import { nameKey } from "./members.js";

const MEMBER_NAMES = ["Audiobank", "Audiobank_index", "Audiotable", "Audiotable_index"] as const;

const isNamed = (member: ZipMember, name: string): boolean => nameKey(stemOf(member.name)) === nameKey(name);

export function isAudiobinMember(member: ZipMember): boolean {
  return isNamed(member, "Audiobank_index");
}

/** Nothing in the file names its game, but the retail games differ in their counts. */
function gameOf(name: string, fontCount: number, sampleBankCount: number): GameAudio["game"] {
  return (
    findGame((game) => game.fontCount === fontCount) ??
    findGame((game) => game.namePattern.test(baseName(name))) ??
    findGame((game) => game.sampleBankCount === sampleBankCount) ??
    DEFAULT_GAME
  );
}

/** Reads the zip of a game's fonts and samples that the randomizers exchange. */
export function readAudiobin(name: string, bytes: Uint8Array): GameAudio {
  const members = readZip(bytes);
  const [audiobank, fontIndex, audiotable, sampleBankIndex] = MEMBER_NAMES.map((wanted) => {
    const member = members.findLast((candidate) => isNamed(candidate, wanted));
    if (!member) throw new InputError(`It holds no ${wanted}. An audiobin has ${MEMBER_NAMES.join(", ")}`);
    return member.read();
  });
  const fontCount = readTable(fontIndex, "Audiobank_index").length;
  const sampleBankCount = readTable(sampleBankIndex, "Audiotable_index").length;
  return {
    game: gameOf(name, fontCount, sampleBankCount),
    // An index may run on past the count in its header.
    fontTable: fontIndex.subarray(0, tableBytes(fontCount)),
    sampleBankTable: sampleBankIndex.subarray(0, tableBytes(sampleBankCount)),
    audiobank,
    audiotable,
  };
}
