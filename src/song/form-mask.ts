export const FORMS = ["FierceDeity", "Goron", "Zora", "Deku", "Human"] as const;
export const STATES = [
  "Outdoors",
  "Indoors",
  "Cave",
  "Epona",
  "Swim",
  "SpikeRolling",
  "Combat",
  "CriticalHealth",
] as const;

/** One of Link's forms, or something that he is doing. */
export type PlayState = (typeof FORMS)[number] | (typeof STATES)[number];

/** Which channels of a Majora's Mask Randomizer song sound in which form and state. */
export interface FormMask {
  /** For each of the 16 channels, the forms and states in which it sounds. */
  channels: PlayState[][];
  /** States that add their channels to the form's, instead of replacing them. */
  cumulative: PlayState[];
}
