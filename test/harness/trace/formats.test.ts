import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ChromeFormat } from "../../../harness/trace/chrome.js";
import { JSON_LINES_FORMAT } from "../../../harness/trace/formats.js";
import { fixturePath } from "../../support/shared.js";
import { eventsOf, ofKind, written } from "./support.js";

const parseLines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("JSON Lines", () => {
  it("still has every field of version 1", () => {
    const stored = parseLines(readFileSync(fixturePath("traces", "version-1.jsonl"), "utf8"));
    const filter = { kinds: stored.map(({ kind }) => kind), frames: { first: 0, last: 3 } };
    expect(parseLines(written(JSON_LINES_FORMAT, eventsOf("oot/one-note", filter)))).toMatchObject(stored);
  });
});

describe("Chrome trace events", () => {
  const chromeOf = (events) => JSON.parse(written(new ChromeFormat("ntsc"), events)).traceEvents;
  const events = eventsOf("oot/note-stealing", { frames: { first: 0, last: 29 } }, { rspBudget: 0.1 });
  const records = chromeOf(events);
  const slices = records.filter(({ ph }) => ph === "X");
  const slicesOf = (kind) => slices.filter(({ cat }) => cat === kind);

  it("are valid JSON when there are none", () => {
    expect(chromeOf([])).toEqual([]);
  });

  it("lie on named tracks", () => {
    const named = (name, key) => new Set(records.filter((r) => r.ph === "M" && r.name === name).map((r) => r[key]));
    expect(new Set(records.map(({ pid }) => pid))).toEqual(named("process_name", "pid"));
    expect(new Set(records.map(({ tid }) => tid))).toEqual(named("thread_name", "tid"));
  });

  it("never overlap on a track, even in whole nanoseconds", () => {
    const ends = new Map();
    const overlapping = slices.filter(({ tid, ts, dur }) => {
      const free = ends.get(tid) ?? 0;
      ends.set(tid, Math.trunc(1000 * ts) + Math.trunc(1000 * dur));
      return !(dur >= 0 && Math.trunc(1000 * ts) >= free);
    });
    expect(overlapping).toEqual([]);
  });

  it.each(["ai.interrupt", "voice.start", "transfer", "rsp.task", "rsp.command"])("make a slice of each %s", (kind) => {
    expect(slicesOf(kind).length).toBeGreaterThan(0);
    expect(slicesOf(kind)).toHaveLength(ofKind(events, kind).length);
  });

  it("last as long as a buffer plays and as a task takes under its budget", () => {
    const [buffer] = slicesOf("ai.interrupt");
    expect(buffer.dur).toBeCloseTo((1e6 * 560) / 32006.45, 0);
    const [task] = slicesOf("rsp.task");
    expect(task.dur).toBeCloseTo(task.args.cycles / 62.5 / 0.1, 0);
  });
});
