import { CHANNEL_CONTROL_INSTRUCTIONS } from "./channel-control-instructions.js";
import { CHANNEL_SOUND_INSTRUCTIONS } from "./channel-sound-instructions.js";
import { CONTROL_INSTRUCTIONS, FLOW_INSTRUCTIONS } from "./common-instructions.js";
import { type Instruction, type InstructionSet, instructionSet } from "./instruction.js";
import { LARGE_NOTE_INSTRUCTIONS, LAYER_INSTRUCTIONS, SHORT_NOTE_INSTRUCTIONS } from "./layer-instructions.js";
import { SEQUENCE_INSTRUCTIONS } from "./sequence-instructions.js";
import type { Channel, Layer, Player } from "./state.js";

/** One game's script language. A layer is read by one of two sets, as its channel has chosen. */
export interface Dialect {
  readonly sequence: InstructionSet<Player>;
  readonly channel: InstructionSet<Channel>;
  readonly largeLayer: InstructionSet<Layer>;
  readonly shortLayer: InstructionSet<Layer>;
}

/** What one game adds to the common instructions, or replaces among them. */
export interface Amendments {
  readonly sequence?: readonly Instruction<Player>[];
  readonly channel?: readonly Instruction<Channel>[];
  readonly layer?: readonly Instruction<Layer>[];
}

export function dialectWith({ sequence = [], channel = [], layer = [] }: Amendments): Dialect {
  const control = [...FLOW_INSTRUCTIONS, ...CONTROL_INSTRUCTIONS];
  const anyLayer = [...FLOW_INSTRUCTIONS, ...LAYER_INSTRUCTIONS, ...layer];
  return {
    sequence: instructionSet<Player>(control, SEQUENCE_INSTRUCTIONS, sequence),
    channel: instructionSet<Channel>(control, CHANNEL_CONTROL_INSTRUCTIONS, CHANNEL_SOUND_INSTRUCTIONS, channel),
    largeLayer: instructionSet(anyLayer, LARGE_NOTE_INSTRUCTIONS),
    shortLayer: instructionSet(anyLayer, SHORT_NOTE_INSTRUCTIONS),
  };
}
