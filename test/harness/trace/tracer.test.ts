import { describe, expect, it } from "vitest";
import { complete } from "../../../common/steps.js";
import { FrameRecorder } from "../../../harness/capture/frame-recorder.js";
import { readFrames, readTasks } from "../../../harness/capture/read-recording.js";
import { PlaybackFault } from "../../../harness/fault.js";
import { Machine } from "../../../harness/machine.js";
import { describeEvent, EVENT_KINDS, kindsNamed } from "../../../harness/trace/describe.js";
import { traceRspCapture } from "../../../harness/trace/rsp-capture.js";
import { tracer } from "../../../harness/trace/tracer.js";
import { fixtureCapture, fixtureFiles } from "../../support/captures.js";
import { eventsOf, ofKind, withSequence } from "./support.js";

const OPENING = { first: 0, last: 39 };
const QUIET_KINDS = EVENT_KINDS.filter((kind) => kind !== "rsp.command");
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe("a machine's trace", () => {
  it.each(["oot/cache-async", "mm/pal"])("holds the accesses, transfers and tasks that %s recorded", (name) => {
    const events = eventsOf(name, { frames: OPENING });
    for (const record of [...readFrames(fixtureCapture(name), fixtureFiles(name))].slice(0, 40)) {
      const own = events.filter(({ frame }) => frame === record.frame);
      const accesses = own.filter(({ register }) => register && register !== "CONTROL");
      expect(accesses.map(({ kind, register, value }) => [kind[3], register, value])).toEqual(record.ai);
      expect(ofKind(own, "transfer").map((e) => [e.cartAddress, e.address, e.bytes])).toEqual(record.dma);
      expect(ofKind(own, "rsp.command")).toHaveLength(record.task.commands);
      expect(ofKind(own, "rsp.task")).toMatchObject([{ cycles: record.task.cycles }]);
    }
  });

  it("reaches every kind but a fault and those of RSP programs, describes each, and never goes back in time", () => {
    const runs = [
      eventsOf("oot/cache-async", { kinds: QUIET_KINDS }),
      eventsOf("oot/cache-sync", { kinds: QUIET_KINDS }),
      eventsOf("oot/cache-samples", { kinds: QUIET_KINDS }),
      eventsOf("oot/note-stealing", { kinds: QUIET_KINDS }),
      eventsOf("oot/full-load", { frames: { first: 0, last: 9 } }, { rspBudget: 0.05 }),
    ];
    for (const events of runs) {
      const backwards = events.filter((e, i) => e.clock < events[i - 1]?.clock || e.frame < events[i - 1]?.frame);
      expect(backwards).toEqual([]);
      expect(events.map(describeEvent).filter((text) => /undefined|NaN|object/.test(text))).toEqual([]);
    }
    const seen = new Set(runs.flat().map(({ kind }) => kind));
    expect(EVENT_KINDS.filter((kind) => !seen.has(kind))).toEqual(["rsp.instruction", "rsp.dma", "fault"]);
  });

  it("says what evicted what", () => {
    const [first] = eventsOf("oot/cache-sync", { kinds: ["load.evict"] });
    expect(describeEvent(first)).toBe("sequence 6 is evicted by sequence 7 while in use");
  });

  it("disassembles instructions with their place", () => {
    const note = eventsOf("oot/melody", { kinds: ["script"], frames: OPENING }).find(({ layer }) => layer === 0);
    expect(note).toMatchObject({ frame: 0, player: 0, channel: 0, offset: 0x58, text: "notedvg 46, 24, 100, 30" });
  });

  it("lays a task's commands end to end within the task", () => {
    const [task, ...commands] = eventsOf("oot/melody", { kinds: kindsNamed("rsp"), frames: { first: 5, last: 5 } });
    expect(commands.map(({ start }) => start)).toEqual([task.start, ...commands.slice(0, -1).map(({ end }) => end)]);
    expect(commands.at(-1).end).toBeLessThanOrEqual(task.end);
    expect(sum(commands.map(({ cycles }) => cycles)) / task.cycles).toBeGreaterThan(0.95);
  });

  it("gives a command to the note that it mixes, even if the voice passes on within the frame", () => {
    const events = eventsOf("oot/note-stealing", { kinds: ["voice.start", "rsp.command"] });
    const identify = ({ voice, channel, layer, offset, key }) => [voice, channel, layer, offset, key].join();
    const sounding = new Map();
    const resamplings = events.filter(({ text, voice }) => text?.startsWith("RESAMPLE ") && voice !== undefined);
    for (const command of resamplings) {
      if (command.text.includes("Init")) sounding.set(command.voice, identify(command));
      else if (sounding.get(command.voice) !== identify(command)) expect.fail(JSON.stringify(command));
    }
    expect(sounding.size).toBeGreaterThan(8);
  });

  it("ends with a fault and its place", () => {
    const events = [];
    const observers = [tracer((event) => events.push(event))];
    const machine = new Machine(withSequence([0xdb, 0x40, 0xfb, 0, 2]), { observers });
    expect(() => machine.runFrame()).toThrow(PlaybackFault);
    expect(events.at(-2)).toMatchObject({ kind: "script", text: "jump 0x0002" });
    expect(events.at(-1)).toMatchObject({ kind: "fault", code: "never-yields", frame: 0, player: 0, offset: 2 });
  });

  it("traces a fault of start-up", () => {
    const { scenario } = fixtureCapture("oot/melody");
    const events = [];
    const start = () =>
      new Machine(
        { ...scenario, heap: { ...scenario.heap, size: 0x10000 } },
        { observers: [tracer((e) => events.push(e))] },
      );
    expect(start).toThrow(PlaybackFault);
    expect(events.at(-1)).toMatchObject({ kind: "fault", code: "heap-too-small", clock: 0 });
  });
});

describe("filters", () => {
  const name = "oot/note-stealing";
  const all = eventsOf(name, { frames: OPENING });

  it("by kind and frame leave the same events as the whole trace has", () => {
    const chosen = eventsOf(name, { kinds: kindsNamed("rsp"), frames: { first: 30, last: 31 } });
    expect(chosen).toEqual(all.filter(({ kind, frame }) => kind.startsWith("rsp.") && frame >= 30 && frame <= 31));
  });

  it("by channel keep its events, and the thefts that it commits", () => {
    const whole = eventsOf(name, { kinds: QUIET_KINDS });
    const { by } = ofKind(whole, "voice.steal").find((theft) => theft.channel !== theft.by.channel);
    const chosen = eventsOf(name, { kinds: QUIET_KINDS, channels: [by.channel] });
    expect(chosen).toEqual(whole.filter((event) => event.channel === by.channel || event.by?.channel === by.channel));
  });

  it("by player keep the game's commands to that player", () => {
    const chosen = eventsOf("oot/cache-sync", { kinds: QUIET_KINDS, players: [3] });
    expect(new Set(chosen.map(({ player }) => player))).toEqual(new Set([3]));
    expect(chosen[0]).toMatchObject({ kind: "command.sent", name: "stop", frame: 33 });
  });
});

describe("attaching to a running machine", () => {
  it("gives that frame's events, keeps its observers informed, and leaves nothing behind", () => {
    const name = "oot/note-stealing";
    const capture = fixtureCapture(name);
    const recorder = new FrameRecorder();
    const machine = new Machine(capture.scenario, { observers: [recorder] });
    const events = [];
    const observer = tracer((event) => events.push(event));
    for (const { frame, ai, dma, task } of [...readFrames(capture, fixtureFiles(name))].slice(0, 40)) {
      if (frame === 30) machine.observe(observer);
      expect(recorder.recordFrame(machine)).toMatchObject({ ai, dma, task });
      machine.unobserve(observer);
    }
    expect(eventsOf(name, { frames: { first: 30, last: 30 } })).toMatchObject(events);
    expect(machine.driver.observer.instruction).toBeUndefined();
  });
});

describe("the trace of an RSP capture", () => {
  it("has each command with its recorded cycles, and tasks back to back", () => {
    const capture = fixtureCapture("rsp/mix");
    const events = [];
    complete(traceRspCapture(capture, (event) => events.push(event)));
    const recorded = [...readTasks(capture, fixtureFiles("rsp/mix"))];
    expect(ofKind(events, "rsp.command").map(({ cycles }) => cycles)).toEqual(recorded.flatMap((t) => t.commandCycles));
    const tasks = ofKind(events, "rsp.task");
    expect(tasks.map(({ clock }) => clock)).toEqual([0, ...tasks.slice(0, -1).map(({ end }) => end)]);
  });

  it("ends with the command that cannot run", () => {
    const capture = fixtureCapture("rsp/mix");
    const tasks = [capture.tasks[0], Uint8Array.of(0x7f, 0, 0, 0, 0, 0, 0, 0)];
    const events = [];
    expect(() => complete(traceRspCapture({ ...capture, tasks }, (event) => events.push(event)))).toThrow(/task 1/);
    expect(events.at(-1)).toMatchObject({ kind: "fault", code: "rsp", frame: 1 });
  });
});
