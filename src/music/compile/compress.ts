/** A piece of script: one instruction, a repeat, or a call. Equal pieces are one object. */
export type Phrase<Step> = { id: number; size: number } & (
  | { kind: "step"; step: Step }
  | { kind: "loop"; count: number; body: Block<Step> }
  | { kind: "call"; body: Block<Step> }
);

export interface Block<Step> {
  phrases: Phrase<Step>[];
}

/** Sizes in bytes of the instructions that repeats and calls cost. */
const LOOP_COST = 3;
const CALL_COST = 3;
const RETURN_COST = 1;

const MAX_COUNT = 255;
/** In phrases. Longer repeats are left to calls. */
const LONGEST_LOOP = 64;
/** Lengths to look for, in phrases. A match then grows as far as it holds. */
const MATCH_LENGTHS = [512, 256, 128, 64, 48, 32, 24, 16, 12, 8, 6, 5, 4, 3, 2];
const HASH_BASE = 0x01000193;

/**
 * Folds repeats into loops and moves what recurs into subroutines, longest first. The steps that run stay the same, so
 * they may depend on one another. `encode` gives a step's bytes.
 */
export function compress<Step>(scripts: Step[][], encode: (step: Step) => ArrayLike<number>): Block<Step>[] {
  return new Compressor(encode).run(scripts);
}

class Compressor<Step> {
  private readonly known = new Map<string, Phrase<Step>>();
  private readonly blocks: Block<Step>[] = [];

  constructor(private readonly encode: (step: Step) => ArrayLike<number>) {}

  run(scripts: Step[][]): Block<Step>[] {
    const roots = scripts.map((steps) => this.addBlock(steps.map((step) => this.stepPhrase(step))));
    for (const block of roots) this.foldLoops(block);
    for (const length of MATCH_LENGTHS) this.extractCalls(length);
    for (const block of [...this.blocks]) this.foldLoops(block);
    return roots;
  }

  private stepPhrase(step: Step): Phrase<Step> {
    const bytes = this.encode(step);
    return this.intern(Array.from(bytes).join(), (id) => ({ kind: "step", id, size: bytes.length, step }));
  }

  private intern(key: string, make: (id: number) => Phrase<Step>): Phrase<Step> {
    const phrase = this.known.get(key) ?? make(this.known.size);
    this.known.set(key, phrase);
    return phrase;
  }

  private addBlock(phrases: Phrase<Step>[]): Block<Step> {
    const block = { phrases };
    this.blocks.push(block);
    return block;
  }

  private foldLoops(block: Block<Step>): void {
    for (let period = 1; period <= LONGEST_LOOP && 2 * period <= block.phrases.length; period++) {
      block.phrases = this.foldPeriod(block.phrases, period);
    }
  }

  private foldPeriod(phrases: Phrase<Step>[], period: number): Phrase<Step>[] {
    const folded: Phrase<Step>[] = [];
    for (let at = 0; at < phrases.length; ) {
      let run = 0;
      while (run < period * (MAX_COUNT - 1) && phrases[at + run] === phrases[at + run + period]) run++;
      const count = 1 + Math.floor(run / period);
      const body = count > 1 ? phrases.slice(at, at + period) : [];
      const size = sizeOf(body);
      if (size * (count - 1) > LOOP_COST) {
        const key = `${count} times ${body.map(({ id }) => id)}`;
        folded.push(
          this.intern(key, (id) => ({ kind: "loop", id, size: size + LOOP_COST, count, body: this.addBlock(body) })),
        );
        at += count * period;
      } else {
        for (const stop = at + run; at <= stop; at++) folded.push(phrases[at]);
      }
    }
    return folded;
  }

  private extractCalls(length: number): void {
    const hosts = this.blocks.filter((block) => block.phrases.length >= length);
    // A gap after each block keeps a match within it. What a call has taken becomes a gap too.
    const text: (Phrase<Step> | undefined)[] = hosts.flatMap((block) => [...block.phrases, undefined]);
    const calls = new Map<number, Phrase<Step>>();
    for (const candidates of windowsByHash(text, length)) {
      const starts = matchingStarts(text, candidates, length);
      if (starts.length < 2) continue;
      const body = text.slice(starts[0], starts[0] + sharedLength(text, starts, length)) as Phrase<Step>[];
      if ((starts.length - 1) * sizeOf(body) <= starts.length * CALL_COST + RETURN_COST) continue;
      const block = this.addBlock(body);
      const call = this.intern(`call ${this.blocks.length}`, (id) => ({
        kind: "call",
        id,
        size: CALL_COST,
        body: block,
      }));
      for (const start of starts) {
        text.fill(undefined, start, start + body.length);
        calls.set(start, call);
      }
    }
    let offset = 0;
    for (const block of hosts) {
      const next = offset + block.phrases.length + 1;
      block.phrases = block.phrases.flatMap((_, index) => text[offset + index] ?? calls.get(offset + index) ?? []);
      offset = next;
    }
  }
}

function sizeOf(phrases: { size: number }[]): number {
  return phrases.reduce((sum, { size }) => sum + size, 0);
}

/** The starts of all windows without a gap, gathered by a rolling hash. */
function windowsByHash(text: ({ id: number } | undefined)[], length: number): Iterable<number[]> {
  let weight = 1;
  for (let index = 0; index < length; index++) weight = Math.imul(weight, HASH_BASE);
  const windows = new Map<number, number[]>();
  let [hash, filled] = [0, 0];
  text.forEach((phrase, index) => {
    hash = phrase ? (Math.imul(hash, HASH_BASE) + phrase.id) | 0 : 0;
    filled = phrase ? filled + 1 : 0;
    if (filled > length) hash = (hash - Math.imul(text[index - length]?.id ?? 0, weight)) | 0;
    if (filled < length) return;
    const starts = windows.get(hash);
    if (starts) starts.push(index + 1 - length);
    else windows.set(hash, [index + 1 - length]);
  });
  return windows.values();
}

/** The windows that are still whole, do not overlap, and really equal the first. */
function matchingStarts(text: unknown[], candidates: number[], length: number): number[] {
  const starts: number[] = [];
  for (const start of candidates) {
    // Whatever was taken is at least a window long, so it would cover one end.
    if (!text[start] || !text[start + length - 1] || start < (starts.at(-1) ?? -length) + length) continue;
    let same = starts.length === 0 ? length : 0;
    while (same < length && text[start + same] === text[starts[0] + same]) same++;
    if (same === length) starts.push(start);
  }
  return starts;
}

function sharedLength(text: unknown[], starts: number[], least: number): number {
  for (let length = least; ; length++) {
    const next = text[starts[0] + length];
    const grows = (start: number, index: number): boolean =>
      text[start + length] === next && start + length !== starts[index + 1];
    if (!next || !starts.every(grows)) return length;
  }
}
