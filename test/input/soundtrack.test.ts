import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openInput } from "../../src/input/formats.js";
import { converted } from "../support/inputs.js";

const romOf = (game) => readFileSync(new URL(`../fixtures/cases/made-up-${game}.z64`, import.meta.url));

async function soundtrack(game, options) {
  const { entries, notes } = await openInput({ name: "a.z64", bytes: romOf(game) }, { all: true, ...options });
  return { ids: entries.map(({ part }) => Number(part.slice(-3))), note: notes.at(-1) };
}

describe("a ROM's soundtrack", () => {
  it("leaves out the phrases that another sequence calls, and says so", async () => {
    const { ids, note } = await soundtrack("oot");
    expect(ids.slice(0, 2)).toEqual([2, 24]);
    expect(note).toMatch(/no sound when played alone: sequences 3-23$/);
  });

  it("leaves out a sequence that waits for the game, unless its port is written", async () => {
    const { ids } = await soundtrack("mm");
    expect([ids.includes(29), ids.includes(122)]).toEqual([true, false]);
    expect((await soundtrack("mm", { ports: [{ port: 2, value: 21 }] })).ids).toContain(122);
  });
});

describe("packing a sequence that needs others", () => {
  const warnings = async (game, sequence, extension) =>
    (await converted("a.z64", romOf(game), extension, { sequence })).warnings.filter((line) => /Its script/.test(line));

  it("names those that it loads or starts", async () => {
    expect(await warnings("oot", 2, "ootrs")).toEqual([expect.stringContaining("loads sequences 4-14 (ldseq)")]);
    expect(await warnings("mm", 29, "mmrs")).toEqual([expect.stringContaining("starts sequence 21 (runseq)")]);
    expect(await warnings("mm", 122, "mmrs")).toEqual([expect.stringContaining("starts another sequence when")]);
  });

  it("says nothing of one that stands alone", async () => {
    expect(await warnings("oot", 24, "ootrs")).toEqual([]);
  });
});
