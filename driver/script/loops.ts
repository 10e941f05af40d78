// The original has no notion of a song's loop; this is for players and checkers, and changes nothing that is heard.
// A script has looped when it jumps back and then starts something again. One that only jumps back is idling.

import type { Script } from "./script.js";
import type { Channel, Player } from "./state.js";

/** Songs whose parts loop by themselves park the script above them on a delay this long. */
const PARKED_DELAY = 0x6000;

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
