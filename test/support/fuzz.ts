import fc from "fast-check";
import { InputError } from "../../common/errors.js";

/** FC_RUNS makes every fuzz test longer, and FC_SEED (setup.ts) makes it another. */
export const FUZZ = { numRuns: Number(process.env.FC_RUNS ?? 200) };

/** The settings for a property that can afford this many times the usual number of runs. */
export const fuzzTimes = (factor) => ({ numRuns: Math.ceil(FUZZ.numRuns * factor) });

/** A good file with some bytes changed, half of them within `focus`. Unless `whole`, it is now and then cut short. */
export function mutated(good, { focus: [from, to] = [0, good.length], whole = false } = {}) {
  const offset = fc.noBias(fc.oneof(fc.nat(good.length - 1), fc.integer({ min: from, max: to - 1 })));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
  const edits = fc.array(fc.tuple(offset, byte), { maxLength: 6 });
  const full = fc.constant(good.length);
  const length = whole ? full : fc.oneof({ weight: 5, arbitrary: full }, { weight: 1, arbitrary: offset });
  return fc.tuple(edits, length).map(([changes, kept]) => {
    const bytes = Uint8Array.from(good);
    for (const [at, value] of changes) bytes[at] = value;
    return bytes.subarray(0, kept);
  });
}

/** The result, or undefined if the input was refused with a message. Any other failure is passed on. */
export function unlessRefused(run) {
  const refused = (error) => {
    if (!(error instanceof InputError)) throw error;
  };
  try {
    const result = run();
    return result instanceof Promise ? result.catch(refused) : result;
  } catch (error) {
    return refused(error);
  }
}
