import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compress } from "../../../src/music/compile/compress.js";

const threeBytes = (step) => [step, 0, 0];
const kinds = (block) => block.phrases.map(({ kind }) => kind);
const expand = (block) =>
  block.phrases.flatMap(({ kind, step, count = 1, body }) =>
    kind === "step" ? step : Array(count).fill(expand(body)).flat(),
  );

describe("compressing scripts", () => {
  it("keeps the steps that run", () => {
    const motifs = fc.array(fc.array(fc.nat(3), { minLength: 1, maxLength: 9 }), { minLength: 3, maxLength: 3 });
    const forms = fc.array(fc.array(fc.nat(2), { size: "medium" }), { maxLength: 4 });
    fc.assert(
      fc.property(motifs, forms, (pieces, orders) => {
        const scripts = orders.map((order) => order.flatMap((index) => pieces[index]));
        expect(compress(scripts, threeBytes).map(expand)).toEqual(scripts);
      }),
      { numRuns: 100 },
    );
  });

  it("folds a repeat longer than a loop can count", () => {
    const [block] = compress([Array(600).fill(7)], threeBytes);
    expect(kinds(block)).toEqual(["loop", "loop"]);
    expect(expand(block)).toHaveLength(600);
  });

  it("shares a phrase between scripts, but only where that saves bytes", () => {
    const [first, second] = compress(
      [
        [1, 2, 3, 4, 5, 9, 7, 8],
        [7, 8, 0, 1, 2, 3, 4, 5],
      ],
      threeBytes,
    );
    expect(kinds(first)).toEqual(["call", "step", "step", "step"]);
    expect(second.phrases.at(-1)).toBe(first.phrases[0]);
  });
});
