import { hex } from "../../../common/text.js";
import type { ProgramChoices } from "../engine/programs.js";
import type { Player } from "../page/player.js";
import { byId, make, setAttribute, setChildren, type Update, whenChanged } from "./dom.js";

/** For a ROM: its sound effects and ambiences, and the moods of the sequence that is loaded. */
export function programsView(player: Player): Update {
  const lists = { sfx: byId<HTMLSelectElement>("sfx"), ambience: byId<HTMLSelectElement>("ambience") };
  const moods = byId("moods");
  for (const [kind, list] of Object.entries(lists)) {
    list.addEventListener("change", () => player.playProgram(list.value ? { [kind]: Number(list.value) } : {}));
  }
  const choices = (): ProgramChoices | undefined => player.session?.song.programs;

  const fillLists = whenChanged(
    () => [choices() && player.session?.song.game],
    () => {
      const { banks = [], ambiences = [] } = choices() ?? {};
      const groups = banks.map(({ name, ids }) =>
        Object.assign(make("optgroup", "", ...ids.map((id) => new Option(hex(id, 4), `${id}`))), { label: name }),
      );
      setChildren(lists.sfx, [new Option("None", ""), ...groups]);
      setChildren(lists.ambience, [new Option("None", ""), ...ambiences.map((id) => new Option(`${id}`))]);
      byId("programs").hidden = !choices();
    },
  );
  const fillMoods = whenChanged(
    () => [choices()?.moods.join()],
    () => {
      const names = choices()?.moods ?? [];
      setChildren(moods, names.map(moodButton));
      byId("mood-group").hidden = names.length === 0;
    },
  );
  const showChoice = whenChanged(
    () => [player.session],
    () => {
      lists.sfx.value = String(player.program.sfx ?? "");
      lists.ambience.value = String(player.program.ambience ?? "");
    },
  );

  function moodButton(name: string): HTMLElement {
    const button = make("button", "", name);
    button.addEventListener("click", () => player.steer(name));
    return button;
  }

  return () => {
    fillLists();
    fillMoods();
    showChoice();
    const position = player.session?.transport.position ?? 0;
    const latest = player.program.moods?.findLast(({ frame }) => frame <= position);
    for (const button of moods.children) setAttribute(button, "aria-pressed", button.textContent === latest?.name);
  };
}
