import { InputError } from "../../common/errors.js";
import { complete } from "../../common/steps.js";
import { numbered } from "../../common/text.js";
import type { Encoding } from "../../driver/index.js";
import type { Observer } from "../../harness/machine.js";
import type { Song } from "../data/song.js";
import { traceSequence } from "../formats/mus/disassemble/trace.js";
import type { Entry } from "../input/entry.js";
import type { SetupOptions } from "../input/options.js";
import { Runner } from "../render/runner.js";

const VERBS: Record<string, string> = { ldseq: "loads", runseq: "starts" };

/** Ten minutes, in which a script that picks its phrases at random gets through them. */
const MOST_FRAMES = 36_000;

/** Which operand is a sequence's id, or -1. A channel has an `ldseq` too, which reads a byte of its own sequence. */
const sequenceOperand = ({ mnemonic, operands }: Encoding): number =>
  Object.hasOwn(VERBS, mnemonic) ? operands.findIndex(({ name }) => name === "sequence") : -1;

/** Scripts write these operands as they run, so the ids are learnt by playing. */
async function idsPlayed(entry: Entry, setup: SetupOptions | undefined): Promise<Map<string, number[]>> {
  const ids = new Map<string, number[]>();
  const observer: Observer = {
    instruction(_, encoding, operands): void {
      const at = sequenceOperand(encoding);
      if (at < 0) return;
      const known = ids.get(encoding.mnemonic) ?? [];
      if (!known.includes(operands[at])) ids.set(encoding.mnemonic, [...known, operands[at]]);
    },
  };
  try {
    const runner = new Runner(await entry.stage(setup), { observers: [observer] });
    complete(runner.run(() => runner.isOver || runner.machine.state.frame >= MOST_FRAMES));
  } catch (error) {
    // What it asked for before it failed is still worth naming.
    if (!(error instanceof InputError)) throw error;
  }
  return ids;
}

/** A song is one sequence, so one that loads or starts others loses them when it is packed. */
export async function otherSequenceWarnings(song: Song, entry: Entry, setup?: SetupOptions): Promise<string[]> {
  const found = traceSequence(song.sequence, song.game)
    .layout.finish()
    .flatMap((item) =>
      item.type === "instruction" && sequenceOperand(item.encoding) >= 0 ? item.encoding.mnemonic : [],
    );
  if (found.length === 0) return [];
  const played = await idsPlayed(entry, setup);
  return [...new Set(found)].map((mnemonic) => {
    const ids = played.get(mnemonic);
    const which = ids ? numbered("sequence", ids) : "another sequence when the game asks";
    return (
      `Its script ${VERBS[mnemonic]} ${which} (${mnemonic}), which a song cannot bring along. ` +
      "By itself it will be silent there or fault, and in a seed it gets whatever has that id"
    );
  });
}
