import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { complete } from "../../../common/steps.js";
import { verifyCapture } from "../../../harness/capture/compare.js";
import { fixtureCapture, fixtureFiles } from "../../support/captures.js";
import { fixturePath } from "../../support/shared.js";

const groups = readdirSync(fixturePath("captures")).filter((group) => group !== "assets");
const names = groups.flatMap((group) => readdirSync(fixturePath("captures", group)).map((name) => `${group}/${name}`));

describe("the original's recordings", () => {
  it.each(names)("%s is reproduced, with its cycles", (name) => {
    const capture = fixtureCapture(name);
    const { difference, agreed, worstCycles } = complete(verifyCapture(fixtureFiles(name)));
    expect(difference).toBeUndefined();
    expect(agreed).toBe(capture.frames ?? capture.tasks.length);
    expect(worstCycles.severity).toBeLessThanOrEqual(1);
  });
});
