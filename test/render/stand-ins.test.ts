import { expect, it } from "vitest";
import { complete } from "../../common/steps.js";
import { Render } from "../../src/render/render.js";
import { stageSong } from "../../src/staging/stage-song.js";
import { borrowing, song } from "../check/support.js";

function warningsAfterPlaying(font) {
  const playable = stageSong(song({ font, warnings: ["odd"] }));
  const render = new Render(playable, [{ write: () => {} }], { seconds: 1 });
  complete(render.run());
  return render.inputWarnings;
}

it("warns of the borrowed samples that were played, and of no others", () => {
  expect(warningsAfterPlaying(borrowing([0, 2]))).toEqual([
    "odd",
    expect.stringMatching(/^Synthetic sounds stand in for the game's samples of instrument 0\. For the real sound/),
  ]);
  expect(warningsAfterPlaying(borrowing([1, 2]))).toEqual(["odd"]);
});
