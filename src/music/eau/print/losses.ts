import { plural } from "../../../../common/text.js";
import type { Channel, PostStage } from "../../../formats/eau/model.js";
import type { Track } from "../notes.js";
import type { Plan } from "./takes.js";
import { distorts } from "./traits.js";

/** Says what a plan does not carry over, with one message for each channel. */
export function describeLosses(tracks: readonly Track[], plan: Plan, bentByDriver: ReadonlySet<Track>): string[] {
  return tracks.flatMap((track) => {
    const losses = [...sharingLosses(track, plan), ...postLosses(track.channel, track.notes.length)];
    if (bentByDriver.has(track)) losses.push("the wheel bends the samples, and so changes their speed too");
    return losses.length > 0 ? `channel ${track.channel.id}: ${losses.join("; ")}` : [];
  });
}

function sharingLosses(track: Track, { takes, cut, leftOut }: Plan): string[] {
  const losses: string[] = [];
  const own = takes.filter((take) => take.track === track);
  const borrowers = own.reduce((sum, take) => sum + take.unlikeMembers, 0);
  if (borrowers > 0) {
    const notes = `${borrowers} of its ${track.notes.length} notes`;
    losses.push(`with room for ${plural(own.length, "sample")}, ${notes} play that of a similar note`);
  }
  const cutLengths = cut.flatMap((take) => (take.track === track ? take.lengthMs : []));
  if (cutLengths.length > 0) {
    losses.push(`long notes or their echoes are cut off, the soonest after ${Math.min(...cutLengths)} ms`);
  }
  const missing = leftOut.reduce((sum, family) => sum + (family.track === track ? family.members.length : 0), 0);
  if (missing > 0) losses.push(`the font has no room for the sound of ${plural(missing, "note")}, left out`);
  return losses;
}

function postLosses({ post }: Channel, noteCount: number): string[] {
  const losses: string[] = [];
  if (noteCount > 1 && post.some(distorts)) losses.push("notes are distorted one by one, not together");
  if (post.some(({ kind }) => kind === "waveshaper")) losses.push("the waveshaper's constant offset is left out");
  if (post.some(isStereo)) losses.push("its stereo effects are folded to mono");
  return losses;
}

function isStereo(stage: PostStage): boolean {
  if (stage.kind === "delay") return stage.spread !== 0;
  return "phases" in stage && (stage.phases[0] - stage.phases[1]) % 1 !== 0;
}
