import { AI_REGISTERS } from "../../../ai/registers.js";
import { hex, plural } from "../../../common/text.js";
import { OUTPUT_BUFFER_BYTES } from "../../../driver/index.js";
import type { Player } from "../page/player.js";
import { byId, make, setFill, setText, type Update } from "./dom.js";

/** The Audio Interface's registers and its queue of two buffers. */
export function aiView(player: Player): Update {
  const values = AI_REGISTERS.map((register) => {
    const value = make("dd");
    byId("registers").append(make("dt", "", register), value);
    return value;
  });
  const slots = [make("span"), make("span")];
  byId("queue").append(...slots);

  return () => {
    const ai = player.session?.transport.view?.ai;
    if (!ai) return;
    for (const [index, register] of AI_REGISTERS.entries()) setText(values[index], hex(ai.registers[register], 8));
    for (const [index, slot] of slots.entries()) {
      const bytes = ai.queue[index];
      setText(slot, bytes === undefined ? "free" : `${bytes} B`);
      setFill(slot, (bytes ?? 0) / OUTPUT_BUFFER_BYTES);
    }
    setText(byId("queue-depth"), `${ai.queue.length} of ${slots.length}`);
    setText(byId("underruns"), plural(ai.underruns, "underrun"));
  };
}
