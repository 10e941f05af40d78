import { InputError, LIMITS } from "../../../common/errors.js";
import { hasPlayableName } from "../extensions.js";
import { checkArchiveLimits, readZip, unpackedSize, type ZipMember } from "../zip.js";
import { besideAmong, type FindBeside } from "./pair.js";
import { kindOfName, kindOfZip } from "./read.js";

export interface PackMember extends ZipMember {
  beside: FindBeside;
}

/** Counts across all the packs within a pack, which would otherwise multiply the limits. */
interface Totals {
  members: number;
  bytes: number;
  /** What the songs hold, which are zips too. */
  songBytes: number;
}

function songsIn(members: ZipMember[], depth: number, totals: Totals): PackMember[] {
  if (depth > LIMITS.nesting) throw new InputError(`Its packs are nested past the limit of ${LIMITS.nesting} deep`);
  totals.members += members.length;
  totals.bytes += unpackedSize(members);
  checkArchiveLimits(totals.members, totals.bytes);
  const beside = besideAmong(members);
  return members.flatMap((member) => songsInMember({ ...member, beside: beside(member.name) }, depth, totals));
}

function songsInMember(member: PackMember, depth: number, totals: Totals): PackMember[] {
  if (!hasPlayableName(member.name)) return [];
  const inner = membersOf(member);
  // One that is damaged is listed, so that it is reported as one bad input and the rest still play.
  if (!inner) return [member];
  const kind = kindOfName(member.name) ?? kindOfZip(inner);
  if (kind === "audiobin") return [];
  if (kind === "pack" || kind === "rom") {
    return songsIn(inner, depth + 1, totals).map((song) => ({ ...song, name: `${member.name}/${song.name}` }));
  }
  totals.songBytes += unpackedSize(inner);
  if (totals.songBytes <= LIMITS.packedSongBytes) return [member];
  throw new InputError(`Its songs would unpack past the limit of ${LIMITS.packedSongBytes} bytes`);
}

/** Undefined for anything but a zip that can be read. */
function membersOf(member: ZipMember): ZipMember[] | undefined {
  try {
    return readZip(member.read());
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Lists the files that a folder would give, in a zip and in the packs within it. A song's own members are not listed. */
export function readPack(bytes: Uint8Array): PackMember[] {
  const songs = songsIn(readZip(bytes), 1, { members: 0, bytes: 0, songBytes: 0 });
  if (songs.length === 0) throw new InputError("The zip holds no song, sequence, MIDI, CSNG or EAU file");
  return songs;
}
