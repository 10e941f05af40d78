import { describe, expect, it } from "vitest";
import { complete } from "../../../common/steps.js";
import { Stepper } from "../../../src/web/engine/stepper.js";
import { Survey } from "../../../src/web/engine/survey.js";
import { loadFirst, SCRIPT } from "../support.js";

const START = { frame: 0, index: -1 };

async function stepperFor(text) {
  const { playable } = await loadFirst({ "a.mus": new TextEncoder().encode(text) });
  const survey = new Survey(playable);
  while (!survey.next().end);
  const stepper = new Stepper(playable, survey.store);
  const { lines } = playable.sources[0];
  const addressOf = (statement) => {
    const line = text.split("\n").findIndex((each) => each.includes(statement)) + 1;
    return { sequence: 0, offset: lines.find((each) => each.line === line).offset };
  };
  return { addressOf, move: (from, direction, more) => complete(stepper.move({ from, direction, ...more })) };
}

describe("stepping", async () => {
  const { addressOf, move } = await stepperFor(SCRIPT);
  const channelOf = ({ state }, index) => state.players[0].channels.find((channel) => channel.index === index);

  it("shows the state before each instruction, and the same on the way back", () => {
    const before = move(START, 1, { breakpoints: [addressOf("pan 20")] });
    const after = move(before.cursor, 1);
    expect([channelOf(before, 2).pan, channelOf(after, 2).pan]).toEqual([64, 20]);
    expect(after.current).toEqual({ player: 0, channel: 2, layer: -1, ...addressOf("ldlayer 0, high") });
    expect(after.trace.at(-1).text).toContain("ldlayer");
    expect(move(after.cursor, -1)).toEqual(before);
  });

  it("keeps to one channel, across frames and snapshots", () => {
    const late = move(START, 1, { breakpoints: [addressOf("notedv G4")] });
    expect(late.cursor.frame).toBeGreaterThan(300);
    const earlier = move(late.cursor, -1, { channel: 2 });
    expect([earlier.cursor.frame, earlier.current]).toEqual([0, expect.objectContaining(addressOf("notedv E4"))]);
    expect(move(earlier.cursor, 1, { channel: 2 })).toEqual(late);
  });

  it("finds nothing before the start or after the last pass", () => {
    expect(move(move(START, 1).cursor, -1)).toBeUndefined();
    const breakpoints = [addressOf("pan 20")];
    expect(move(move(START, 1, { breakpoints }).cursor, 1, { breakpoints })).toBeUndefined();
  });

  it("reaches the instruction that faults, and goes back from it", async () => {
    const { addressOf, move } = await stepperFor(".sequence start\ndelay 9\nvol 5\nbreak\nend");
    const fault = move(START, 1, { breakpoints: [addressOf("break")] });
    expect(move(fault.cursor, 1)).toBeUndefined();
    expect(move(fault.cursor, -1).current).toMatchObject(addressOf("vol 5"));
  });
});
