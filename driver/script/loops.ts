// The original has no notion of a song's loop; this is for players and checkers, and changes nothing that is heard.
// A script has looped when it jumps back and then starts something again. One that only jumps back is idling.

import { type Memory, s16 } from "../cpu.js";
import type { Script } from "./script.js";
import type { Channel, Player } from "./state.js";

/** Songs whose parts loop by themselves park the script above them on a delay this long. */
const PARKED_DELAY = 0x6000;
const RELATIVE_LDCHAN = 0xa0;

/** Called when a channel starts a layer, or a layer a note. */
export function countLoop(script: Script): void {
  if (script.jumpedBack) script.loops++;
  script.jumpedBack = false;
}

/** Called when a sequence starts a channel. A jump back to a section that has not been played is no loop. */
export function countSequenceLoop(player: Player): void {
  const { script, sections } = player;
  if (!sections.includes(script.offset)) {
    sections.push(script.offset);
  } else if (script.jumpedBack && player.tick > player.lastLoopTick) {
    player.lastLoopTick = player.tick;
    script.loops++;
  }
  script.jumpedBack = false;
}

/** Called when `ldseq` replaces `size` bytes of a sequence. A section with code among them has not been played before. */
export function forgetSections(player: Player, memory: Memory, start: number, size: number): void {
  const isReplaced = (offset: number): boolean => offset >= start && offset < start + size;
  player.sections = player.sections.filter(
    (at) => !isReplaced(at) && !isReplaced(channelStartedAt(at, player, memory)),
  );
}

/** Where the `ldchan` or `rldchan` at this offset starts its channel. */
function channelStartedAt(offset: number, { data }: Player, memory: Memory): number {
  const [opcode, high, low] = [0, 1, 2].map((byte) => memory.u8(data + offset + byte));
  return opcode >= RELATIVE_LDCHAN ? offset + 3 + s16((high << 8) | low) : (high << 8) | low;
}

function idles({ script, halted }: Player | Channel): boolean {
  return halted || script.jumpedBack || script.wait >= PARKED_DELAY;
}

/** The fewer of two counts, where -1 stands for a part that plays nothing. */
const fewer = (a: number, b: number): number => (a < 0 ? b : b < 0 ? a : Math.min(a, b));

function channelLoops(channel: Channel): number {
  let layerLoops = -1;
  for (let i = 0; i < channel.layers.length; i++) {
    const layer = channel.layers[i];
    if (layer?.enabled) layerLoops = fewer(layerLoops, layer.script.loops);
  }
  const own = channel.script.loops;
  if (layerLoops < 0) return own > 0 || !idles(channel) ? own : -1;
  return idles(channel) ? Math.max(own, layerLoops) : own;
}

/** How often the song has gone round: by its sequence script or, while that idles, by its slowest part. */
export function loopCount(player: Player): number {
  let partLoops = -1;
  if (idles(player)) {
    for (let i = 0; i < player.channels.length; i++) {
      if (player.channels[i].enabled) partLoops = fewer(partLoops, channelLoops(player.channels[i]));
    }
  }
  return Math.max(player.script.loops, partLoops);
}
