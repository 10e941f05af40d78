import { Command } from "commander";
import { describe, expect, it } from "vitest";
import { channelList } from "../../src/cli/flag-values.js";
import { addHardwareOptions, addInputOptions } from "../../src/cli/play-options.js";

function parse(line) {
  const command = new Command().exitOverride().configureOutput({ writeErr() {} });
  return addHardwareOptions(addInputOptions(command)).parse(line.split(" "), { from: "user" }).opts();
}

describe("the flags of playing", () => {
  it("take writes to the ports of the player and of channels", () => {
    expect(parse("--port 2=-1 --port 15:0=0x10@60").port).toEqual([
      { port: 2, value: -1 },
      { channel: 15, port: 0, value: 16, frame: 60 },
    ]);
  });

  it("take a budget as a share or a percentage", () => {
    expect(["0.25", "25%"].map((text) => parse(`--rsp-budget ${text}`).rspBudget)).toEqual([0.25, 0.25]);
  });

  it("take lists and ranges of channels", () => {
    expect(channelList("0, 3-5", [15])).toEqual([15, 0, 3, 4, 5]);
    for (const text of ["16", "5-3", "", "a"]) expect(() => channelList(text)).toThrow("Expected a whole number");
  });

  it.each(["--port 8=0", "--port 1", "--rsp-budget 25", "--heap-address 0x100008", "--spec 1.5", "--all --sequence 1"])(
    "refuse %s",
    (line) => expect(() => parse(line)).toThrow(/is invalid|cannot be used with/),
  );
});
