import type { Core } from "../core.js";
import { f32, s8, s16 } from "../cpu.js";
import { DriverFault } from "../fault.js";
import { loadForScript, PortAddress } from "../loading/async-load.js";
import { slowLoadSequence } from "../loading/slow-load.js";
import { checkPort, clearPortAfterRead, halt, inSequence, NO_ENTRY, tableEntry } from "./common-instructions.js";
import type { Execution, Instruction } from "./instruction.js";
import { assign, byte, definer, final, half, ignore, low4, offsetOf, signedByte, signedHalf } from "./instruction.js";
import { startChannel, startSequence, stopChannel } from "./lifecycle.js";
import { countSequenceLoop, forgetSections } from "./loops.js";
import { Outcome } from "./script.js";
import { Fade, type Player, TICKS_PER_BEAT } from "./state.js";

const OWN_PLAYER = 0xff;

function loadChannel(core: Core, player: Player, index: number, script: number): void {
  countSequenceLoop(player);
  startChannel(core, player.channels[index], script);
}

function runSequence(player: Player, { core, script, a, b }: Execution): void {
  if (a === OWN_PLAYER && player.fade === Fade.Out && core.game.fadingPlayerCannotChain) {
    // Deliberate: the sequence number is left unread, and runs as the next instruction.
    script.pc--;
    return;
  }
  const target = a === OWN_PLAYER ? player : core.players[a];
  if (target === undefined) throw new DriverFault("bad-operand", `there is no player ${a}`);
  const loops = b === player.sequence ? script.loops + 1 : 0;
  startSequence(core, target, b, 0);
  if (target !== player) return;
  script.loops = loops;
  script.outcome = Outcome.Suspended;
}

function setTempo(player: Player, { core, a }: Execution): void {
  const { maxTempo } = core.timing;
  if (a * TICKS_PER_BEAT > maxTempo) {
    core.report("tempo-ceiling", `tempo ${a} is above the ceiling of ${Math.floor(maxTempo / TICKS_PER_BEAT)}`);
  }
  player.tempo = Math.max(1, Math.min(a * TICKS_PER_BEAT, maxTempo));
}

function setFade(player: Player, { a: fade, b: ticks }: Execution): void {
  if (fade === Fade.Out) {
    player.fade = fade;
    player.fadeTicksLeft = ticks;
    player.fadeStep = f32((0 - player.volume) / ticks);
  } else if (fade < Fade.Out && player.fade !== Fade.Out) {
    player.fade = fade;
    player.fadeTicks = ticks;
  }
}

function setVolume(player: Player, { a }: Execution): void {
  if (player.fade === Fade.Out) return;
  if (player.fade === Fade.In) player.volume = 0;
  const volume = f32(a / 127);
  player.fade = Fade.None;
  player.fadeTicksLeft = player.fadeTicks;
  if (player.fadeTicks === 0) player.volume = volume;
  else player.fadeStep = f32(f32(volume - player.volume) / player.fadeTicks);
}

// Original: AudioSeq_SequencePlayerSetupChannels (MM: AudioScript_SequencePlayerSetupChannels)
function prepareChannels(player: Player, { a: mask }: Execution): void {
  for (const channel of player.channels) {
    if (((mask >> channel.index) & 1) === 0) continue;
    channel.font = player.font;
    channel.muteBehavior = player.muteBehavior;
    channel.noteAllocPolicy = player.noteAllocPolicy;
  }
}

const op = definer<Player>();

// Original: AudioSeq_SequencePlayerProcessSequence (MM: AudioScript_SequencePlayerProcessSequence)
export const SEQUENCE_INSTRUCTIONS: readonly Instruction<Player>[] = [
  op(0x00, "testchan", [low4("channel")], ({ channels }, { script, a }) => {
    script.value = channels[a].enabled ? 0 : 1;
  }),
  op(0x40, "stopchan", [low4("channel")], ({ channels }, { core, a }) => stopChannel(core, channels[a])),
  op(0x50, "subio", [low4("port")], ({ ports }, { core, script, a }) => {
    script.value = s8(script.value - ports[checkPort(core, a)]);
  }),
  op(0x60, "ldres", [low4("port"), byte("table"), byte("id")], ({ ports }, { core, a, b, c }) => {
    loadForScript(core, b, c, new PortAddress(ports, checkPort(core, a)));
  }),
  op(0x70, "stio", [low4("port")], ({ ports }, { core, script, a }) => {
    ports[checkPort(core, a)] = script.value;
  }),
  op(0x80, "ldio", [low4("port")], ({ ports }, { core, script, a }) => {
    script.value = ports[checkPort(core, a)];
    clearPortAfterRead(ports, a);
  }),
  op(0x90, "ldchan", [low4("channel"), offsetOf("channel")], (player, { core, a, b }) => {
    loadChannel(core, player, a, player.data + b);
  }),
  op(0xa0, "rldchan", [low4("channel"), signedHalf("distance", "channel")], (player, { core, script, a, b }) => {
    loadChannel(core, player, a, script.pc + b);
  }),
  op(0xb0, "ldseq", [low4("port"), byte("sequence"), offsetOf("array")], (player, { core, a, b, c }) => {
    const size = slowLoadSequence(core, b, player.data + c, new PortAddress(player.ports, checkPort(core, a)));
    forgetSections(player, core.memory, c, size);
  }),
  op(0xc4, "runseq", [byte("player"), byte("sequence")], runSequence),
  // The counter is for the game to read; nothing in the driver does.
  op(0xc5, "scriptctr", [half("count")], ignore),
  final(op(0xc6, "stop", [], halt)),
  op(0xcd, "dyncall", [offsetOf("table")], (_, run) => {
    const { script } = run;
    // Deliberate: the call is refused at depth 3, though the stack has room for it.
    if (script.value !== NO_ENTRY && script.depth !== 3) script.call(tableEntry(run, inSequence(run, run.a)));
  }),
  op(0xce, "rand", [byte("range")], (_, { core, script, a }) => {
    script.value = s8((core.random.frameValue >>> 2) % (a === 0 ? 0x100 : a));
  }),
  op(0xd0, "notealloc", [byte("policy")], assign("noteAllocPolicy")),
  op(0xd1, "ldshortgatearr", [offsetOf("array")], (player, { a }) => {
    player.gates = player.data + a;
  }),
  op(0xd2, "ldshortvelarr", [offsetOf("array")], (player, { a }) => {
    player.velocities = player.data + a;
  }),
  op(0xd3, "mutebhv", [byte("flags")], assign("muteBehavior")),
  op(0xd4, "mute", [], (player) => {
    player.muted = true;
  }),
  op(0xd5, "mutescale", [signedByte("scale")], (player, { a }) => {
    player.muteScale = f32(a / 127);
  }),
  op(0xd6, "freechan", [half("mask")], ignore),
  op(0xd7, "initchan", [half("mask")], prepareChannels),
  op(0xd9, "volscale", [signedByte("scale")], (player, { a }) => {
    player.volumeScale = f32(a / 127);
  }),
  op(0xda, "volmode", [byte("mode"), half("ticks")], setFade),
  op(0xdb, "vol", [byte("volume")], setVolume),
  op(0xdc, "tempochg", [signedByte("bpm")], (player, { a }) => {
    player.tempoOffset = a * TICKS_PER_BEAT;
  }),
  op(0xdd, "tempo", [byte("bpm")], setTempo),
  op(0xde, "rtranspose", [signedByte("semitones")], (player, { a }) => {
    player.transposition = s16(player.transposition + a);
  }),
  op(0xdf, "transpose", [signedByte("semitones")], assign("transposition")),
];
