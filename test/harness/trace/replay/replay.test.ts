import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Ai } from "../../../../ai/audio-interface.js";
import { complete } from "../../../../common/steps.js";
import { kindsNamed } from "../../../../harness/trace/describe.js";
import { JSON_LINES_FORMAT, TEXT_FORMAT } from "../../../../harness/trace/formats.js";
import { linesOf, readLog } from "../../../../harness/trace/replay/log.js";
import { describeFault, describeReplay, replayLog } from "../../../../harness/trace/replay/replay.js";
import { FUZZ, fuzzTimes, mutated, unlessRefused } from "../../../support/fuzz.js";
import { fixturePath } from "../../../support/shared.js";
import { eventsOf, written } from "../support.js";

function replay(content) {
  const [wrong, warnings] = [[], []];
  const accesses = readLog(linesOf([Buffer.from(content)]), (message) => warnings.push(message));
  return { ...complete(replayLog(accesses, (read) => wrong.push(read))), wrong, warnings };
}

const ARES_NAMES = { DRAM_ADDR: "DRAM_ADDRESS", LEN: "LENGTH" };
const aresLine = ({ kind, register, value }) =>
  `AI I/O: AI_${ARES_NAMES[register] ?? register} ${kind === "ai.read" ? "=>" : "<="} ${value.toString(16).padStart(8, "0")}\n`;
const aresLog = (events) =>
  events
    .filter(({ register }) => register)
    .map(aresLine)
    .join("");
const write = (register, value) => ({ kind: "ai.write", register, value });
const read = (register, value) => ({ kind: "ai.read", register, value });
const POWER_ON = [write("CONTROL", 1), write("DACRATE", 1520)];

const FORMATS = { text: TEXT_FORMAT, jsonl: JSON_LINES_FORMAT };
const events = eventsOf("mm/pal", { kinds: kindsNamed("ai") });
const stored = (extension) => readFileSync(fixturePath("traces", `version-1.${extension}`));

/** What a real AI answers to any accesses at any times. `scale` stretches both the waits and the DAC's period. */
const historyOf = (scale) =>
  fc
    .array(
      fc.tuple(
        fc.oneof(fc.constant(0), fc.nat(60 * scale), fc.nat(600 * scale)),
        fc.oneof(
          fc.constantFrom("LEN", "STATUS", "DACRATE").map((register) => read(register)),
          fc.nat(6).map((eights) => write("LEN", 8 * eights)),
          fc.nat(1).map((on) => write("CONTROL", on)),
          fc.nat(25).map((rate) => write("DACRATE", (rate + 1) * scale - 1)),
        ),
      ),
      { maxLength: 60, size: "max" },
    )
    .map((steps) => {
      const ai = new Ai({ memory: { bytes: new Uint8Array(0), layout: "big-endian" } });
      return [...POWER_ON.with(1, write("DACRATE", 10 * scale - 1)).map((access) => [0, access]), ...steps].map(
        ([wait, access]) => {
          ai.advance(wait);
          if (access.kind === "ai.write") ai.write(access.register, access.value);
          return { frame: 0, clock: ai.clock, ...access, value: access.value ?? ai.read(access.register) };
        },
      );
    });
const anyHistory = historyOf(1);

describe("replay with clocks", () => {
  it.each(["text", "jsonl"])("finds the one read that is a sample off in %s", (name) => {
    expect(replay(written(FORMATS[name], events))).toMatchObject({ timedFrom: 0, wrongReads: 0 });
    const at = events.findIndex(
      ({ kind, register, frame }) => kind === "ai.read" && register === "LEN" && frame === 20,
    );
    const { value, clock } = events[at];
    const { wrong } = replay(written(FORMATS[name], events.with(at, { ...events[at], value: value + 4 })));
    expect(wrong).toMatchObject([{ line: at + (name === "text" ? 2 : 1), value: value + 4, ours: value }]);
    expect(describeFault(wrong[0])).toContain(`frame 20, clock ${clock}: read LEN`);
  });

  it.each(["txt", "jsonl"])("opens a stored version 1 .%s", (extension) => {
    expect(replay(stored(extension))).toMatchObject({ timedFrom: 0, reads: 8, writes: 11, wrongReads: 0 });
  });

  it("agrees with any history of a real AI", () => {
    fc.assert(
      fc.property(anyHistory, (history) => replay(written(JSON_LINES_FORMAT, history)).wrongReads === 0),
      FUZZ,
    );
  });

  it("passes years of idle time at once, and keeps the DAC's phase", () => {
    const clock = 1521 * 1e12 + 1000;
    const log = [...POWER_ON, { ...write("LEN", 80), clock }, { ...read("LEN", 76), clock: clock + 521 }];
    const lines = log.map((event) => ({ frame: 0, clock: 0, ...event }));
    expect(replay(written(JSON_LINES_FORMAT, lines))).toMatchObject({ timedFrom: 0, reads: 1, wrongReads: 0 });
  });

  it("checks a range of frames without timing, since it never gives the rate", () => {
    const result = replay(
      written(
        TEXT_FORMAT,
        events.filter(({ frame }) => frame >= 10),
      ),
    );
    expect(result).toMatchObject({ timedFrom: undefined, wrong: [] });
    expect(describeReplay(result)[1]).toMatch(/no write to DACRATE, so timing was not checked/);
  });

  it("checks to the tick a log whose game sets the rate long after power-on", () => {
    const late = events.map((event) => ({ ...event, frame: event.frame + 10, clock: event.clock + 8_000_001 }));
    expect(replay(written(JSON_LINES_FORMAT, late))).toMatchObject({ timedFrom: 0, wrong: [], causes: [] });
    const at = late.findIndex(({ register, frame }) => register === "LEN" && frame === 20);
    const { wrong } = replay(written(JSON_LINES_FORMAT, late.with(at, { ...late[at], value: late[at].value + 4 })));
    expect(wrong).toMatchObject([{ line: at + 1 }]);
  });

  it("never blames a real AI whose log begins under way, and comes to check its timing", () => {
    let timed = 0;
    const blames = (history, start) => {
      const first = history.findIndex((e, i) => i >= start && e.register === "LEN" && e.value > 0);
      if (first < 0) return false;
      const result = replay(
        written(
          JSON_LINES_FORMAT,
          history.slice(first).map((e) => ({ ...e, frame: 1 })),
        ),
      );
      if (result.timedFrom > 0) timed++;
      return result.wrongReads > 0;
    };
    fc.assert(
      fc.property(historyOf(600), fc.nat(10), (history, start) => !blames(history, start)),
      fuzzTimes(0.5),
    );
    expect(timed).toBeGreaterThan(0);
  });
});

describe("replay of an ares log", () => {
  it("reads it among other tracers' lines, with or without the prefix", () => {
    const log = aresLog(events).replaceAll("\n", "\nVI I/O: VI_V_CURRENT_LINE => 00000002\n");
    const expected = {
      timedFrom: undefined,
      reads: events.filter(({ kind }) => kind === "ai.read").length,
      wrongReads: 0,
    };
    expect(replay(log)).toMatchObject(expected);
    expect(replay(log.replaceAll("AI I/O: ", ""))).toMatchObject(expected);
  });

  it("never blames a real AI, wherever the log begins", () => {
    // A log that begins midway shows sound before any change of rate.
    const from = (history, start) => {
      const first = history.findIndex((e, i) => i >= start && e.register === "LEN" && e.value > 0);
      return start > 0 && first > 0 ? history.slice(first) : history;
    };
    fc.assert(
      fc.property(
        anyHistory,
        fc.oneof(fc.constant(0), fc.nat(30)),
        (history, start) => replay(aresLog(from(history, start))).wrongReads === 0,
      ),
      FUZZ,
    );
  });

  it.each([
    ["a length that grows", [write("LEN", 800), read("LEN", 400), read("LEN", 404)]],
    ["the two buffers' lengths added", [write("LEN", 800), write("LEN", 800), read("LEN", 1600)]],
    ["part of a sample", [write("LEN", 800), read("LEN", 402)]],
    ["busy with nothing queued", [read("STATUS", 0x4310_0000)]],
    ["full with one buffer", [write("LEN", 800), read("STATUS", 0xc310_0001)]],
    ["a third buffer", [write("LEN", 80), write("LEN", 80), write("LEN", 800), read("LEN", 80), read("LEN", 804)]],
    ["the wrong DMA bit", [read("STATUS", 0x0110_0000)]],
    ["playing with DMA off", [write("LEN", 800), write("CONTROL", 0), read("LEN", 400), read("LEN", 396)]],
  ])("reports %s, once", (_, accesses) => {
    const log = [...POWER_ON, ...accesses];
    const { wrong } = replay(aresLog([...log, write("CONTROL", 1), read("LEN", 0)]));
    expect(wrong.map(({ line }) => line)).toEqual([log.length]);
  });

  it("allows for an empty buffer that was queued before the log began", () => {
    expect(replay(aresLog([write("LEN", 8), read("LEN", 0), read("STATUS", 0xc310_0001)])).wrong).toEqual([]);
  });

  it("takes the spare words as LEN", () => {
    const { wrong } = replay(`${aresLog(POWER_ON)}AI_UNKNOWN <= 00000800\nAI_UNKNOWN => 00000800\n`);
    expect(wrong).toMatchObject([{ line: 4, ours: 0 }]);
  });
});

describe("reading a log", () => {
  const text = stored("txt").toString();

  it.each([
    ["UTF-16 with a mark", Buffer.from(`\ufeff${stored("jsonl")}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["CR line ends", text.replaceAll("\n", "\r")],
    ["tabs and capitals", text.replace(/ +/g, "\t").toUpperCase()],
  ])("accepts %s", (_, content) => {
    expect(replay(content)).toEqual(replay(text));
  });

  it("gives the same lines however the bytes arrive", () => {
    const bytes = Buffer.from("a\r\nb\r\r\né\rd\n\ne");
    expect([...linesOf([...bytes].map((byte) => Uint8Array.of(byte)))]).toEqual(["a", "b", "é", "d", "", "e"]);
  });

  it("leaves out a last line that was cut off, with a warning", () => {
    expect(replay(`${aresLog(POWER_ON)}AI I/O: AI_LENGTH => 0000`)).toMatchObject({
      reads: 0,
      warnings: [expect.stringMatching(/cut short.*line 3/)],
    });
  });

  it.each([
    ["", /no AI register access/],
    ["AI I/O: AI_LENGTH => 00zz0000\n", /line 1: expected an access with eight hex digits/],
    ["AI_VOLUME <= 00000001\n", /line 1: the AI has no register AI_VOLUME/],
    ['{"version":2,"type":"new"}\n', /version 2, but this release reads up to 1/],
    ['{"version":1,"kind":"ai.read","frame":0,"clock":0,"register":"LEN"}\n', /line 1: value is missing/],
    ['{"displayTimeUnit":"ns","traceEvents":[\n', /Chrome trace events cannot be replayed/],
    ['{\n  "kind": "ai.read",\n', /line 2: expected one whole JSON object on each line/],
    [text + text, /the clock goes back/],
    [text + aresLog(POWER_ON), /lines with a clock and lines without one are mixed/],
    [new Uint8Array(2 << 20), /a line of over 1 MiB/],
  ])("refuses bad log %#", (content, message) => {
    expect(() => replay(content)).toThrow(message);
  });

  it.each([
    ["text", stored("txt")],
    ["JSON Lines", stored("jsonl")],
    ["ares", Buffer.from(aresLog(events.slice(0, 60)))],
  ])("gives a result or names the cause for damaged %s", async (_, good) => {
    const attempt = async (bytes) => void (await unlessRefused(() => replay(bytes).wrong.map(describeFault)));
    await fc.assert(fc.asyncProperty(mutated(new Uint8Array(good)), attempt), FUZZ);
  });
});
