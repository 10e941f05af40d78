import { InputError } from "../../../common/errors.js";
import { quote } from "../../../common/text.js";
import { CHANNELS } from "../../../driver/index.js";
import { FORMS, type FormMask, PLAY_STATES, type PlayState, playStateNamed } from "../../data/form-mask.js";
import { field, parseYaml, scalarText } from "./yaml.js";

function statesNamed(name: string, where: string): readonly PlayState[] {
  if (/^(none)?$/i.test(name)) return [];
  if (/^all$/i.test(name)) return FORMS;
  if (/^\d+$/.test(name)) return PLAY_STATES.filter((_, bit) => (Number(name) >> bit) & 1);
  const state = playStateNamed(name);
  if (state) return [state];
  throw new InputError(
    `Its form mask has ${quote(name)} for ${where}. Expected All, None or ${PLAY_STATES.join(", ")}`,
  );
}

/** One entry: names joined by commas, a list of names, or the bits as a number. */
function readStates(entry: unknown, where: string): PlayState[] {
  const names = (Array.isArray(entry) ? entry : [entry]).flatMap((item) => scalarText(item).split(","));
  const named = new Set(names.flatMap((name) => statesNamed(name.trim(), where)));
  return PLAY_STATES.filter((state) => named.has(state));
}

function maskOf(entryFor: (channel: number) => unknown, cumulative: unknown): FormMask {
  return {
    channels: Array.from({ length: CHANNELS }, (_, i) => readStates(entryFor(i) ?? "All", `channel ${i}`)),
    cumulative: readStates(cumulative, "the cumulative states"),
  };
}

/** Reads a `.formmask` file: a list of 16 channels, then the cumulative states. It may have `//` comments. */
export async function parseFormMask(source: string, warnings: string[]): Promise<FormMask> {
  const entries = await parseYaml(source.replace(/\/\/.*/g, ""), "form mask");
  if (!Array.isArray(entries)) throw new InputError('Its form mask is not a list such as ["All", "Goron, Zora", …]');
  if (entries.length !== CHANNELS + 1) {
    warnings.push(`Its form mask has ${entries.length} entries, not one for each of 16 channels and a cumulative one`);
  }
  return maskOf((channel) => entries[channel], entries[CHANNELS]);
}

/** Reads the `formmask` mapping of YAML metadata. */
export function formMaskOfMapping(mapping: unknown): FormMask {
  return maskOf((channel) => field(mapping, `channel ${channel}`), field(mapping, "cumulative states"));
}

export function formatFormMask({ channels, cumulative }: FormMask): string {
  const entries = [...channels, cumulative].map((states) => states.join(", ") || "None");
  return JSON.stringify(entries, null, 2);
}
