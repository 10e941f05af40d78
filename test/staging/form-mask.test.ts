import { describe, expect, it } from "vitest";
import { FORMS, mutedChannels, parsePlayStates } from "../../src/data/form-mask.js";

const mask = {
  channels: [[...FORMS], ["Human"], ["Goron", "Zora"], ["Swim"], [...FORMS, "Epona"], [...FORMS, "Combat"]],
  cumulative: ["Epona"],
};

describe("mutedChannels", () => {
  it.each([
    ["a human outdoors by default", [], [2, 3, 4]],
    ["another form", ["Goron"], [1, 3, 4]],
    ["Fierce Deity as a human, in a mask that does not name him", ["FierceDeity"], [2, 3, 4]],
    ["a state that replaces the form", ["Zora", "Swim"], [0, 1, 2, 4, 5]],
    ["a cumulative state, which adds to it", ["Epona"], [2, 3]],
    ["the later of two replacing states", ["Combat", "Swim"], [0, 1, 2, 3, 4]],
    ["no change for a state that the mask never names", ["Cave", "CriticalHealth"], [2, 3, 4]],
  ])("gives %s", (_, chosen, muted) => {
    expect(mutedChannels(mask, chosen)).toEqual(muted);
  });

  it("keeps Fierce Deity apart once a channel is his alone", () => {
    expect(mutedChannels({ channels: [["FierceDeity"], ["Human"]], cumulative: [] }, ["FierceDeity"])).toEqual([1]);
  });

  it("takes Link to be outdoors unless he is put elsewhere", () => {
    const places = { channels: [["Outdoors"], ["Indoors"]], cumulative: [] };
    expect([mutedChannels(places, []), mutedChannels(places, ["Indoors"])]).toEqual([[1], [0]]);
  });
});

it("parses a choice of form, and names what is wrong with one", () => {
  expect([parsePlayStates("fierce-deity, SWIM"), parsePlayStates("All")]).toEqual([["FierceDeity", "Swim"], "all"]);
  expect(() => parsePlayStates("wolf")).toThrow(/"wolf" is not a form or state/);
  expect(() => parsePlayStates("zora,goron")).toThrow(/one form at a time/);
});
