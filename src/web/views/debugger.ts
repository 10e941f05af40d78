import { CHANNELS } from "../../../driver/index.js";
import { channelRow, layerRow, playerRow, voiceRow } from "../../debug/report.js";
import type { MachineState } from "../../debug/state.js";
import type { Row } from "../../inspect/table.js";
import type { ScriptPosition } from "../engine/stepper.js";
import type { Player } from "../page/player.js";
import { byId, make, setAttribute, setChildren, setText, type Update, whenChanged } from "./dom.js";

/** The debugger's buttons, and the state of the script that it follows. */
export function debuggerView(player: Player): Update {
  const follow = byId<HTMLSelectElement>("follow");
  for (let channel = 0; channel < CHANNELS; channel++) follow.add(new Option(`Channel ${channel}`, `${channel}`));
  follow.addEventListener("change", () =>
    player.session?.debugger.select(follow.value ? Number(follow.value) : undefined),
  );
  byId("debug").addEventListener("click", () => player.toggleDebugger());
  byId("clear-breakpoints").addEventListener("click", () => player.session?.debugger.setBreakpoints([]));
  for (const [name, direction] of [["previous", -1] as const, ["next", 1] as const]) {
    byId(`${name}-instruction`).addEventListener("click", () => player.session?.debugger.stepInstruction(direction));
    byId(`${name}-breakpoint`).addEventListener("click", () => player.session?.debugger.runToBreakpoint(direction));
  }

  const showChoice = whenChanged(
    () => [player.session?.debugger.channel],
    () => {
      follow.value = String(player.session?.debugger.channel ?? "");
    },
  );
  const showState = whenChanged(
    () => [player.session?.debugger.view, player.session?.debugger.channel],
    () => {
      const { view, followed } = player.session?.debugger ?? {};
      const groups = view && followed ? groupsOf(view.state, followed) : [];
      setChildren(byId("state"), groups.length > 0 ? groups : [make("p", "", "This script is not running.")]);
    },
  );
  return () => {
    const { session } = player;
    const isOpen = session?.debugger.isOpen ?? false;
    setAttribute(byId("debug"), "aria-pressed", isOpen);
    byId("stage").classList.toggle("debugging", isOpen);
    if (!session || !isOpen) return;
    const { frame, index } = session.transport.cursor;
    const place = index < 0 ? `Before frame ${frame}` : `Frame ${frame}, instruction ${index + 1}`;
    setText(byId("cursor"), session.transport.playing ? "" : session.debugger.status || place);
    showChoice();
    showState();
  };
}

/** A player, or a channel with its layers and voices, in the words of `trace --break`. */
function groupsOf({ players, voices }: MachineState, followed: ScriptPosition): HTMLElement[] {
  const player = players.find(({ index }) => index === followed.player);
  const channel = player?.channels.find(({ index }) => index === followed.channel);
  if (!channel) return player ? [group("player", playerRow(player))] : [];
  const own = voices.filter((voice) => voice.player === followed.player && voice.channel === followed.channel);
  return [
    group("channel", channelRow(channel)),
    ...channel.layers.map((layer) => group("layer", layerRow(layer, channel))),
    ...own.map((voice) => group("voice", { ...voiceRow(voice), player: undefined, channel: undefined })),
  ];
}

function group(kind: string, { [kind]: index, ...cells }: Row): HTMLElement {
  const fields = Object.entries(cells)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      return make("div", "", make("dt", "", words), make("dd", "", String(value)));
    });
  return make("section", "", make("h3", "", `${kind} ${index}`), make("dl", "", ...fields));
}
