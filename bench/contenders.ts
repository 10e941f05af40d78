/** Our parts, each as something to time. */

import { getHeapStatistics } from "node:v8";
import { viewOf } from "../common/bytes.js";
import type { DriverCapture } from "../harness/capture/capture.js";
import { Machine } from "../harness/machine.js";
import { RDRAM_BYTES } from "../harness/rdram.js";
import { COMMAND_BYTES } from "../rsp/encoding.js";
import { AUDIO_TASK_TYPE, TaskField } from "../rsp/module.js";
import { DMEM_BYTES } from "../rsp/task.js";
import { sum } from "../src/analysis/statistics.js";
import { OutputFile } from "../src/cli/output-file.js";
import { type Rdram, Rsp } from "../src/library/rsp.js";
import { Render } from "../src/render/render.js";
import { WavStream } from "../src/render/wav.js";
import { playableOf } from "../src/staging/playable.js";
import { MICROCODE_DATA, type RecordedTask } from "./recording.js";
import { type Contender, microsecondsSince } from "./timing.js";

const SETTLING_FRAMES = 36_000;
const WATCHED_FRAMES = 3600;
const COLLECTED_BYTES = 100_000;

/** With a `hostLayout` the memory is a host's, and without one the RSP's own. */
export function rspAlone(tasks: readonly RecordedTask[], hostLayout?: Rdram["layout"]): Contender {
  const rsp = new Rsp(hostLayout && { rdram: { bytes: new Uint8Array(RDRAM_BYTES), layout: hostLayout } });
  const view = viewOf(rsp.rdram.bytes);
  const littleEndian = hostLayout === "host-words";
  const dmem = new Uint8Array(DMEM_BYTES);
  const osTask = viewOf(dmem);
  osTask.setUint32(TaskField.Type, AUDIO_TASK_TYPE, littleEndian);
  osTask.setUint32(TaskField.MicrocodeData, MICROCODE_DATA, littleEndian);
  const replay = (): number[] => {
    rsp.rdram.bytes.fill(0);
    return tasks.map(({ patches, listAddress, commandCount }) => {
      for (const { address, words } of patches) {
        for (let i = 0; i < words.length; i++) view.setUint32(address + 4 * i, words[i], littleEndian);
      }
      osTask.setUint32(TaskField.List, listAddress, littleEndian);
      osTask.setUint32(TaskField.ListBytes, commandCount * COMMAND_BYTES, littleEndian);
      const start = performance.now();
      if (rsp.runTask(dmem) === undefined) throw new Error("The task was declined");
      return microsecondsSince(start);
    });
  };
  // As peer.c does, it times the second of two runs, since other parts have had the CPU's caches meanwhile.
  return () => {
    replay();
    return replay();
  };
}

/** The driver reads back the RSP's output and the AI's state, so those run too, outside the clock. */
export function driverAlone({ scenario, frames }: DriverCapture): Contender {
  return () => {
    const machine = new Machine(scenario);
    const { driver } = machine;
    const times: number[] = [];
    const update = driver.update.bind(driver);
    driver.update = (count) => {
      const start = performance.now();
      const hasTask = update(count);
      times.push(microsecondsSince(start));
      return hasTask;
    };
    for (let frame = 0; frame < frames; frame++) machine.runFrame();
    return times;
  };
}

/** Sets up a render to a WAV file as the command does. `use` steps it, then calls `finish`. */
function withRender<T>(capture: DriverCapture, path: string, use: (render: Render, finish: () => void) => T): T {
  const file = new OutputFile(path);
  try {
    const wav = new WavStream(file);
    const render = new Render(playableOf(capture.scenario, capture.frames), [wav]);
    wav.begin(render.sampleRate, render.length);
    return use(render, () => {
      wav.end();
      file.close();
    });
  } finally {
    file.discard();
  }
}

export function wholePipeline(capture: DriverCapture, path: string): Contender {
  return () =>
    withRender(capture, path, (render, finish) =>
      Array.from({ length: capture.frames }, (_, frame) => {
        const start = performance.now();
        render.step();
        if (frame === capture.frames - 1) finish();
        return microsecondsSince(start);
      }),
    );
}

function heapGrowth(render: Render, frames: number): number {
  const before = getHeapStatistics().used_heap_size;
  for (let frame = 0; frame < frames; frame++) render.step();
  return getHeapStatistics().used_heap_size - before;
}

/** The JavaScript heap that each frame takes once the compiler has settled, less what asking for that takes. */
export function allocation(capture: DriverCapture, path: string): { meanBytes: number; shareWithNone: number } {
  const growths = withRender({ ...capture, frames: SETTLING_FRAMES + WATCHED_FRAMES }, path, (render) => {
    for (let frame = 0; frame < SETTLING_FRAMES; frame++) heapGrowth(render, 1);
    return Array.from({ length: WATCHED_FRAMES }, () => heapGrowth(render, 1) - heapGrowth(render, 0));
  });
  // A collection during either reading makes nonsense of that frame.
  const undisturbed = growths.filter((growth) => growth >= 0 && growth < COLLECTED_BYTES);
  const none = undisturbed.filter((growth) => growth === 0);
  return { meanBytes: sum(undisturbed) / undisturbed.length, shareWithNone: none.length / undisturbed.length };
}
