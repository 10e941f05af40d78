import { CHANNELS } from "../../../driver/index.js";
import type { Player } from "../page/player.js";
import { channelColour } from "./canvas.js";
import { byId, make, setAttribute, setText, type Update } from "./dom.js";
import { fontName, keyName } from "./format.js";
import { stereoMeter } from "./meter.js";

const SWITCHES = { mute: "Mute", solo: "Solo" } as const;

export function channelsView(player: Player): Update {
  const rows = Array.from({ length: CHANNELS }, (_, channel) => channelRow(player, channel));
  return () => {
    for (const update of rows) update();
  };
}

function channelRow(player: Player, channel: number): Update {
  const number = Object.assign(make("th", "number", make("span", "", String(channel))), { scope: "row" });
  const [sound, keys] = [make("td", "sound"), make("td", "keys")];
  const meter = stereoMeter();
  const [mute, solo] = [switchButton(player, "mute", channel), switchButton(player, "solo", channel)];
  const row = make("tr", "", number, sound, keys, make("td", "", meter.element), make("td", "switches", mute, solo));
  row.addEventListener("click", ({ target }) => {
    const tool = player.session?.debugger;
    if (!tool || target instanceof HTMLButtonElement) return;
    tool.select(tool.isOpen && tool.channel === channel ? undefined : channel);
    if (!tool.isOpen) tool.setOpen(true);
  });
  byId("channels").append(row);

  return () => {
    const { mix, session } = player;
    const view = session?.transport.view?.channels[channel];
    const tones = view?.tones ?? [];
    const { name, slot = "–", font = 0 } = view?.sound ?? {};
    setText(sound, name ?? slot);
    setAttribute(
      sound,
      "title",
      session && view?.sound ? `${name ? `${name}: ` : ""}${slot} of ${fontName(session.song, font)}` : "",
    );
    setText(keys, tones.map(({ key, pitched }) => (pitched ? keyName(key) : `#${key}`)).join(" "));
    meter.show(view?.level ?? [0, 0], session?.transport.playing ?? false);
    row.style.setProperty("--colour", channelColour(channel));
    row.classList.toggle("idle", view?.sound === undefined);
    row.classList.toggle("sounding", tones.length > 0);
    row.classList.toggle("followed", session?.debugger.isOpen === true && session.debugger.channel === channel);
    row.classList.toggle("unheard", !mix.isHeard(channel));
    setAttribute(mute, "aria-pressed", mix.mute.has(channel));
    setAttribute(solo, "aria-pressed", mix.solo.has(channel));
  };
}

function switchButton(player: Player, kind: keyof typeof SWITCHES, channel: number): HTMLButtonElement {
  const button = make("button", kind, SWITCHES[kind][0]);
  button.title = `${SWITCHES[kind]} channel ${channel}`;
  button.setAttribute("aria-label", button.title);
  button.addEventListener("click", () => player.toggleChannel(kind, channel));
  return button;
}
