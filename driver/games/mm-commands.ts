import { CHANNEL_COMMANDS } from "../commands/channel-commands.js";
import { assignByte, byteOf, type CommandSet } from "../commands/dispatch.js";
import { ENDS_FROZEN_NOTES, field, replacementFields } from "../commands/fields.js";
import { fadeIn, GLOBAL_COMMANDS, replacementCommands, setMuted, unmute } from "../commands/global-commands.js";
import { ALL } from "../commands/opcodes.js";
import { PLAYER_COMMANDS } from "../commands/player-commands.js";
import type { Core } from "../core.js";
import { checkTable } from "../loading/catalog.js";
import { Medium } from "../loading/sample.js";
import { startSequence } from "../script/lifecycle.js";
import { skipAhead } from "../script/sequencer.js";
import type { Player } from "../script/state.js";
import { writeFilter } from "../synthesis/filter.js";
import { changeReverb, REVERB_SETTINGS } from "../synthesis/reverb-setup.js";
import { setCustomFunction } from "./mm-sfx.js";

const RESUME_FADE_TICKS = 500;
const ANY_PLAYER = field("player", 0, { words: { all: ALL }, usual: ALL });
const EntryField = { Address: 0, Size: 1 } as const;

function addressed(core: Core, player: number): Player[] {
  return player === ALL ? core.runningPlayers() : core.players.slice(player, player + 1);
}

export const MM_COMMANDS: CommandSet = {
  firstUnaddressedOp: 0xe0,
  fields: { ...replacementFields(1), mute: [ANY_PLAYER], unmute: [ANY_PLAYER, ENDS_FROZEN_NOTES] },
  player: PLAYER_COMMANDS,
  channel: {
    ...CHANNEL_COMMANDS,
    channelSampleStart(channel, { data }) {
      channel.sampleStart = data;
    },
    channelSharedState(channel, { data }) {
      channel.sfxState = data;
    },
    channelSharedByte({ sfxState }, command, { memory }) {
      if (sfxState !== 0) memory.set8(sfxState + command.args[2], byteOf(command));
    },
    channelReverbIndex: assignByte("reverbIndex"),
    channelSurround: assignByte("surround"),
    channelFilter(channel, { args, data }, core) {
      channel.filter = data || channel.filter;
      writeFilter(core, channel.filter, args[2]);
    },
    channelGain: assignByte("gain"),
  },
  global: {
    ...GLOBAL_COMMANDS,
    ...replacementCommands(1),
    playFrom(core, { args: [index, sequence], data }) {
      const player = core.players[index];
      startSequence(core, player, sequence, data);
      fadeIn(player, RESUME_FADE_TICKS);
      skipAhead(core, player);
    },
    mute: (core, { args }) => setMuted(addressed(core, args[0]), true),
    unmute: (core, { args, data }) => unmute(core, addressed(core, args[0]), data),
    reverb: (core, { args: [setting, index], data }) => changeReverb(core, index, REVERB_SETTINGS[setting], data),
    customFunction: (core, { args, data }) => setCustomFunction(core, args[2], data),
    pointRowAtRam({ catalog }, { args: [table, id, field], data }) {
      const entry = catalog.entry(checkTable(table), id);
      if (entry.medium !== Medium.RamUnloaded) return;
      if (field === EntryField.Address) entry.address = data;
      else if (field === EntryField.Size) entry.size = data;
    },
  },
};
