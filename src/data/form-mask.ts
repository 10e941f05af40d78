import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";

export const FORMS = ["FierceDeity", "Goron", "Zora", "Deku", "Human"] as const;

const PLACES = ["Outdoors", "Indoors", "Cave"] as const;

/** In the order in which the randomizer applies them: a later one replaces the earlier ones. */
const STATES = [...PLACES, "Epona", "Swim", "SpikeRolling", "Combat", "CriticalHealth"] as const;

/** In the order of their bits in the randomizer's masks. */
export const PLAY_STATES = [...FORMS, ...STATES] as const;

/** One of Link's forms, or where he is, or something that he is doing. */
export type PlayState = (typeof PLAY_STATES)[number];

/** Link's form and states, or "all" to hear every channel at once. */
export type FormChoice = PlayState[] | "all";

/** Which channels of a Majora's Mask Randomizer song sound in which form and state. */
export interface FormMask {
  /** For each of the 16 channels, the forms and states in which it sounds. */
  channels: PlayState[][];
  /** States that leave the form's channels playing, instead of replacing them. */
  cumulative: PlayState[];
}

/** Ignores case, spaces and dashes. */
export function playStateNamed(name: string): PlayState | undefined {
  const wanted = name.replace(/[\s_-]/g, "").toLowerCase();
  return PLAY_STATES.find((state) => state.toLowerCase() === wanted);
}

/** Reads a user's choice, such as "goron,swim" or "all". */
export function parsePlayStates(text: string): FormChoice {
  if (text.trim().toLowerCase() === "all") return "all";
  const states = text.split(/[,+]/).map((name) => {
    const state = playStateNamed(name);
    if (!state) throw new InputError(`${quote(name)} is not a form or state. Use all, or ${PLAY_STATES.join(", ")}`);
    return state;
  });
  const forms = FORMS.filter((form) => states.includes(form));
  if (forms.length > 1) throw new InputError(`Link has one form at a time, not ${forms.join(" and ")}`);
  return states;
}

function activeStates(chosen: readonly PlayState[], cumulative: readonly PlayState[]): PlayState[] {
  const isPlaced = PLACES.some((place) => chosen.includes(place));
  let active: PlayState[] = [FORMS.find((form) => chosen.includes(form)) ?? "Human"];
  for (const state of STATES) {
    if (!chosen.includes(state) && (isPlaced || state !== "Outdoors")) continue;
    active = cumulative.includes(state) ? [...active, state] : [state];
  }
  return active;
}

/** The channels that the randomizer mutes. Link is human and outdoors unless `chosen` says otherwise. */
export function mutedChannels(mask: FormMask, chosen: readonly PlayState[]): number[] {
  // A state that no channel names changes nothing.
  const unused = STATES.filter((state) => !mask.channels.some((states) => states.includes(state)));
  const cumulative = [...mask.cumulative, ...unused];
  const active = activeStates(chosen, cumulative);
  // Masks from before Fierce Deity had a bit of his own give him the human channels.
  const knowsDeity = mask.channels.some((states) => states.includes("FierceDeity") && !states.includes("Human"));
  if (!knowsDeity && active.includes("FierceDeity")) active.push("Human");

  const anyActive = (states: PlayState[]): boolean => states.some((state) => active.includes(state));
  return mask.channels.flatMap((states, channel) => {
    const conditions = states.filter((state) => cumulative.includes(state));
    const forms = states.filter((state) => !cumulative.includes(state));
    return anyActive(forms) && (conditions.length === 0 || anyActive(conditions)) ? [] : [channel];
  });
}
