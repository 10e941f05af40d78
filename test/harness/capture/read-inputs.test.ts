import { describe, expect, it } from "vitest";
import { InputError } from "../../../common/errors.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { edited, editJson, fixtureFiles } from "../../support/captures.js";
import { rspFiles } from "./rsp-capture.js";

const driverFiles = fixtureFiles("oot/no-reverb");
const readWith = (files, change) => readCapture(edited(files, { "capture.json": editJson(change) }));
const set = (values) => (json) => Object.assign(json, values);

describe("reading capture.json", () => {
  it("orders commands by frame, and keeps the order within a frame", () => {
    const commands = [5, 2, 5, 2].map((frame, op) => ({ frame, op, args: [0, 0, 0], data: 0 }));
    expect(readWith(driverFiles, set({ commands })).scenario.commands.map(({ op }) => op)).toEqual([1, 3, 0, 2]);
  });

  it("passes over keys that it does not know", () => {
    expect(readWith(driverFiles, set({ emulator: "other" })).frames).toBe(108);
  });

  it.each([
    [{ format: 2, kind: "new" }, "has format 2, but this version reads only format 1"],
    [{ kind: "video" }, 'kind is "video", expected ("driver" | "rsp" | "rsp-program")'],
    [{ tv: undefined }, "tv is missing"],
    [{ frames: 0 }, "frames is 0, expected a whole number from 1 to 1296000"],
    [{ frames: 1e12 }, "frames is 1000000000000, expected a whole number"],
    [{ commands: [{ frame: 0, op: 256, args: [0, 0, 0], data: 0 }] }, "commands.0.op is 256"],
    [{ cart: [{ address: 0, path: "gone.bin" }] }, "names the file gone.bin, which is missing"],
    [{ cart: [{ address: 0, path: "/Audioseq.bin" }] }, "expected a path relative to the capture's folder"],
    [{ tables: { sequences: "0g" } }, 'tables.sequences is "0g", expected pairs of hex digits'],
    [
      { heap: { address: 0x7f0000, size: 0x20000, initPoolSize: 0, permanentPoolSize: 0 } },
      "the heap ends at 0x810000",
    ],
  ])("refuses a driver capture with %j", (values, message) => {
    expect(() => readWith(driverFiles, set(values))).toThrow(message);
  });

  it.each([
    [{ tasks: [] }, "expected at least one task"],
    [{ tasks: ["0200"] }, "expected commands of 16 hex digits"],
    [{ listAddress: 0x7ffff8 }, "task 0 ends at"],
    [{ result: { address: 0x7fffff, size: 2 } }, "the result ends at 0x800001"],
  ])("refuses an RSP capture with %j", (values, message) => {
    expect(() => readWith(rspFiles, set(values))).toThrow(message);
  });

  it.each(["", "{", "null", "[]", "[".repeat(50)])("refuses the text %j", (text) => {
    expect(() => readCapture(() => Buffer.from(text))).toThrow(InputError);
  });
});
