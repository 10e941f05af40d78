import { STACK_DEPTH } from "../../../driver/index.js";
import { type Block, compress, type Phrase } from "./compress.js";
import { type Encoder, type Label, type Script, type Step, step } from "./script.js";

/** Steps of one level, with the labels that stand among them. */
export interface Listing {
  encode: Encoder;
  lines: (Step | Label)[];
}

/** A script with its place, and the steps that come first and may point to labels. */
export interface Entry extends Script {
  label: Label;
  head: Step[];
}

/** Steps, and how much of the stack they use. */
interface Code {
  steps: Step[];
  depth: number;
}

/** Lists scripts of one level, followed by the subroutines that they share. */
export function listScripts(encode: Encoder, entries: Entry[], compressed: boolean): Listing {
  const stretches = entries.flatMap(({ once, repeated = [] }) => [once, repeated]);
  const flattener = new Flattener();
  const bodies = compressed ? compress(stretches, encode).map((block) => flattener.flatten(block).steps) : stretches;
  const lines = entries.flatMap(({ label, head, repeated }, index) => {
    const again = Symbol("loop");
    const ending = repeated ? [again, ...bodies[2 * index + 1], step("jump", again)] : [step("end")];
    return [label, ...head, ...bodies[2 * index], ...ending];
  });
  return { encode, lines: [...lines, ...flattener.subroutines()] };
}

export function sizeOf({ encode, lines }: Listing): number {
  return lines.reduce((size, line) => size + (typeof line === "symbol" ? 0 : encode(line).length), 0);
}

/** Places listings one after another and fills in their pointers. They must fit in 64 KiB. */
export function link(listings: Listing[]): Uint8Array {
  const offsets = new Map<Label, number>();
  let size = 0;
  for (const { encode, lines } of listings) {
    for (const line of lines) {
      if (typeof line === "symbol") offsets.set(line, size);
      else size += encode(line).length;
    }
  }
  const bytes = listings.flatMap(({ encode, lines }) =>
    lines.flatMap((line) => (typeof line === "symbol" ? [] : Array.from(encode(line, offsets)))),
  );
  return Uint8Array.from(bytes);
}

/** Turns phrases into steps. A call or loop that would overflow the stack is written out in full. */
class Flattener {
  private readonly flattened = new Map<Block<Step>, Code>();
  private readonly labels = new Map<Code, Label>();

  flatten(block: Block<Step>): Code {
    const known = this.flattened.get(block);
    if (known) return known;
    const parts = block.phrases.map((phrase) => this.codeOf(phrase));
    const code = {
      steps: parts.flatMap(({ steps }) => steps),
      depth: parts.reduce((most, { depth }) => Math.max(most, depth), 0),
    };
    this.flattened.set(block, code);
    return code;
  }

  subroutines(): Listing["lines"] {
    return [...this.labels].flatMap(([{ steps }, label]) => [label, ...steps, step("end")]);
  }

  private codeOf(phrase: Phrase<Step>): Code {
    if (phrase.kind === "step") return { steps: [phrase.step], depth: 0 };
    const body = this.flatten(phrase.body);
    const depth = body.depth + 1;
    if (phrase.kind === "loop") {
      if (depth > STACK_DEPTH) return { ...body, steps: Array(phrase.count).fill(body.steps).flat() };
      return { steps: [step("loop", phrase.count), ...body.steps, step("loopend")], depth };
    }
    if (depth > STACK_DEPTH || body.steps.length === 1) return body;
    const label = this.labels.get(body) ?? Symbol("subroutine");
    this.labels.set(body, label);
    return { steps: [step("call", label)], depth };
  }
}
