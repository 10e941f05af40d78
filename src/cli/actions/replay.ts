import { InputError } from "../../../common/errors.js";
import { linesOf } from "../../../harness/trace/replay/lines.js";
import { readAccesses } from "../../../harness/trace/replay/log.js";
import { describeReplay, describeWrongRead, replayAccesses } from "../../../harness/trace/replay/replay.js";
import type { TraceFlags } from "../commands/trace.js";
import { InputFiles } from "../input-files.js";
import { naming } from "../naming.js";
import { EXIT, raiseExitStatus, warn } from "../terminal.js";
import { streamText } from "../text-output.js";

export async function replay(path: string | undefined, { out = "-" }: TraceFlags): Promise<void> {
  if (path === undefined) throw new InputError("there is nothing to replay: name a trace, or - for standard input");
  const source = path === "-" ? "/dev/stdin" : path;
  const inputs = new InputFiles();
  inputs.add(source);
  const accesses = readAccesses(linesOf(inputs.stream(source)), (message) => warn(`${path}: ${message}`));
  await naming(path, () =>
    streamText(out, inputs, function* (write): Generator<void, void, void> {
      const summary = yield* replayAccesses(accesses, (read) => {
        raiseExitStatus(EXIT.finding);
        write(`${describeWrongRead(read)}\n`);
      });
      if (summary.reads === 0) warn(`${path}: it holds no read, so there was nothing to check`);
      write(`${describeReplay(summary).join("\n")}\n`);
    }),
  );
}
