import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { transcribe } from "../../../src/convert/to-midi.js";
import { assemble } from "../../../src/formats/mus/assemble/index.js";
import { playableOf } from "../../../src/staging/playable.js";
import { scenarioOf, spansOf } from "../../music/support.js";
import { projectRoot } from "../../support/shared.js";
import { referenceTables } from "./reference.js";

const page = readFileSync(join(projectRoot, "docs", "scripts.md"), "utf8");

function tableUnder(heading) {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const rows = section.split("\n").filter((line) => line.startsWith("|"));
  const cellsOf = (row) => row.split("|").slice(1, -1);
  return rows.slice(2).map((row) => cellsOf(row).map((cell) => cell.trim()));
}

describe("the script reference", () => {
  it.each(Object.entries(referenceTables()))("agrees with the instruction tables under %s", (heading, expected) => {
    const rows = tableUnder(heading);
    expect(rows.map((row) => row.slice(0, expected[0].length))).toEqual(expected);
    expect(rows.filter((row) => row.at(-1) === "")).toEqual([]);
  });

  it("has an example that plays what it says", () => {
    const { bytes, warnings } = assemble(/```asm\n(.*?)```/s.exec(page)[1]);
    expect(warnings).toEqual([]);
    expect(spansOf(transcribe(playableOf(scenarioOf(bytes))))).toEqual([
      [0, 24, 60],
      [48, 24, 64],
      [96, 96, 67],
    ]);
  });
});
