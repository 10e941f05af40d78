import { plural } from "../../../common/text.js";
import { groupOf } from "../../../harness/trace/describe.js";
import type { TraceLine } from "../engine/stepper.js";
import type { Player } from "../page/player.js";
import { byId, make, setChildren, setText, type Update, whenChanged } from "./dom.js";

/** A runaway script can run many thousands of instructions in one frame. */
const MAX_LINES = 5000;

/** What happened in the frame that was just stepped over. */
export function traceView(player: Player): Update {
  const filter = byId<HTMLSelectElement>("trace-filter");
  filter.addEventListener("change", player.changed);
  return whenChanged(
    () => [player.session?.transport.trace, filter.value],
    () => {
      const transport = player.session?.transport;
      byId("trace-panel").hidden = !transport?.trace;
      if (!transport?.trace) return;
      const lines = transport.trace.filter(({ kind }) => filter.value === "" || groupOf(kind) === filter.value);
      const cut = lines.length > MAX_LINES ? `the first ${MAX_LINES} of ` : "";
      const { inspection, position } = transport;
      setText(byId("trace-title"), inspection ? `Frame ${position} so far` : `Trace of frame ${position - 1}`);
      setText(byId("trace-count"), cut + plural(lines.length, "event"));
      setChildren(byId("trace"), lines.slice(0, MAX_LINES).map(traceRow));
      if (inspection) byId("trace").scrollTop = byId("trace").scrollHeight;
    },
  );
}

function traceRow({ kind, text }: TraceLine): HTMLElement {
  const row = make("li", "", make("b", "", kind), make("span", "", text));
  row.dataset.group = groupOf(kind);
  return row;
}
