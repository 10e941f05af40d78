import { concatBytes, viewOf } from "../../../common/bytes.js";
import { resample } from "../../../common/resample/resampler.js";
import { Machine } from "../../../harness/machine.js";
import { COMMAND_BYTES, Opcode, opcodeOf, ResampleFlag } from "../../../rsp/encoding.js";
import { stageSong } from "../../../src/staging/stage-song.js";
import { splitSides } from "./build.js";
import { RATE } from "./measure.js";

/** One tick of the sequencer at its highest tempo. */
export const TICK_MS = 60_000 / (224 * 48);
const UPDATES = 3;
/** From the start of a voice to its first sound: the sample's lead-in and the resampler's delay. */
const LEAD_FRAMES = 178;

/** For each voice that a task starts, the update in which it does. Each update ends by interleaving its output. */
function startingUpdates(memory, { listAddress, commandCount }) {
  const updates = [];
  for (let index = 0, update = 0; index < commandCount; index++) {
    const word = memory.getUint32(listAddress + index * COMMAND_BYTES);
    if (opcodeOf(word) === Opcode.Interleave) update++;
    if (opcodeOf(word) === Opcode.Resample && (word >> 16) & ResampleFlag.Init) updates.push(update);
  }
  return updates;
}

/**
 * Plays a song under its randomizer's profile. `onsets` are the times in ms, on the DAC's clock, at which the RSP
 * starts a voice. `from(ms)` gives the two sides at 32000 Hz, from the sound of a voice started at that time.
 */
export function playPrinted(song, seconds, channels = 0xffff) {
  const { scenario, warnings } = stageSong(song);
  const problems = warnings.filter((warning) => !song.warnings.includes(warning));
  const buffers = [];
  const onsets = [];
  let mixed = 0;
  const onTask = (task) => {
    const { bytes } = machine.rsp.rdram;
    for (const update of startingUpdates(viewOf(bytes), task)) {
      onsets.push((1000 * (mixed + (update * task.samples) / UPDATES)) / machine.ai.sampleRate);
    }
    buffers.push(bytes.slice(task.outputAddress, task.outputAddress + 4 * task.samples));
    mixed += task.samples;
  };
  const machine = new Machine(scenario, {
    observers: [
      {
        onTask,
        problem: ({ message }) => problems.push(message),
        loadRefused: ({ kind }) => problems.push(`the ${kind} does not fit`),
        noteDropped: () => problems.push("a note is dropped"),
        voiceStolen: () => problems.push("a voice is stolen"),
      },
    ],
  });
  machine.driver.audibleChannels.fill(channels);
  while (machine.state.frame < 60 * seconds + 12) machine.runFrame();

  const from = (ms) => {
    const inputRate = machine.ai.sampleRate;
    const output = viewOf(concatBytes(buffers).subarray(4 * Math.round((ms * inputRate) / 1000 + LEAD_FRAMES)));
    const played = new Int16Array(output.byteLength / 2).map((_, index) => output.getInt16(2 * index));
    const samples = resample(played, { inputRate, outputRate: RATE, channels: 2 });
    return splitSides(samples.subarray(0, 2 * Math.round(seconds * RATE)));
  };
  return { onsets, problems, from };
}
