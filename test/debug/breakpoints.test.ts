import { describe, expect, it } from "vitest";
import { hex } from "../../common/text.js";
import { playableOf } from "../harness/trace/support.js";
import { runTo, staged, TEXT } from "./support.js";

const song = await staged();
const SCRIPTS = { kinds: ["script"] };

describe("a breakpoint in a script", () => {
  it("stops before the instruction, with nothing of the rest of the frame in the trace or the state", () => {
    const { events, stop, state } = runTo(song, "level", SCRIPTS);
    expect(events.at(-1)).toMatchObject({ text: "vol 5", label: "level", labelOffset: 0, line: 19 });
    expect(stop).toMatchObject({ kind: "break", breakpoint: "level", frame: 0, event: events.at(-1) });
    expect(state.players[0].channels).toMatchObject([{ index: 0, pan: 20, volume: 1, layers: [] }]);
    expect(runTo(song, "level+2").state.players[0].channels[0].volume).toBeCloseTo(5 / 127, 6);
  });

  it("is the same by label, offset and line", () => {
    const { stop } = runTo(song, "label:phrase");
    const { offset } = stop.event;
    for (const text of ["phrase", hex(offset), `offset=${offset}`, "line:29", "line 28", "0/phrase"]) {
      expect(runTo(song, text).stop).toEqual({ ...stop, breakpoint: text });
    }
  });

  it("goes by the disassembler's labels for a sequence that has no text", () => {
    const { offset } = runTo(song, "part").stop.event;
    const label = `chan_${hex(offset, 4).slice(2)}`;
    const { event } = runTo({ ...song, sources: {} }, label).stop;
    expect(event).toMatchObject({ offset, label, labelOffset: 0 });
    expect(event).not.toHaveProperty("line");
  });

  it("follows the text of a Super Mario 64 sequence into its translation", async () => {
    const text = TEXT.replace(".game oot", ".game sm64")
      .replace("stio 4", "ldi 6")
      .replace("stseq 0, level + 1", "ldi 7")
      .replace("initchan", "addtempo 1\ninitchan");
    const translated = await staged(text);
    expect(runTo(translated, "phrase").stop.event).toMatchObject({
      text: "notedv 39, 24, 100",
      line: 30,
      labelOffset: 0,
    });
    expect(runTo(translated, "line:15").stop.event).toMatchObject({ text: "pan 20", label: "part" });
  });

  it("counts its hits", () => {
    expect([1, 2, 3].map((count) => runTo(song, `part#${count}`).stop.event.channel)).toEqual([0, 3, 0]);
  });

  it("passes over other channels and earlier frames, but not what belongs to no channel", () => {
    const { stop, state } = runTo(song, "part", { channels: [3] });
    expect(stop.event.channel).toBe(3);
    expect([state.players[0].channels.map(({ index }) => index), state.voices]).toEqual([[3], []]);
    expect(runTo(song, "again", { channels: [3] }).stop.frame).toBe(0);
    expect(runTo(song, "again", { frames: { first: 1, last: Infinity } }).stop.frame).toBeCloseTo(60, -1);
  });
});

describe("other breakpoints", () => {
  it("stop before a frame, even past the song's end and the frames that are shown", () => {
    const { events, stop } = runTo(song, "frame:5");
    expect([events.at(-1).frame, stop.frame, stop.state.frame]).toEqual([4, 5, 5]);
    expect(runTo(song, "@0").state.players).toEqual([]);
    expect(runTo(song, "frame:200", { frames: { first: 0, last: 1 } }).stop).toMatchObject({ breakpoint: "frame:200" });
  });

  it("stop at a kind of event that the trace leaves out", () => {
    const { events, stop } = runTo(song, ["voice.end", "event:voice"], { kinds: [] });
    expect([events, stop.event.kind]).toEqual([[], "voice.start"]);
  });

  it("stop at an event of start-up, before there is a driver", () => {
    expect(runTo(song, "ai.write").state).toMatchObject({ frame: 0, players: [], voices: [] });
  });

  it("stop at a problem, or at one of a certain code", async () => {
    const faulty = await staged(TEXT.replace("stio 4", "ldio 12").replace("noshort", "noshort\ntranspose 100"));
    expect(runTo(faulty, "problem").stop.event).toMatchObject({ code: "table-overflow", label: "part", line: 17 });
    for (const text of ["problem:note-out-of-range", "note-out-of-range"]) {
      expect(runTo(faulty, text).stop.event).toMatchObject({ code: "note-out-of-range", label: "phrase" });
    }
  });

  it("give the state at a fault, and at the end of a run that reaches none", async () => {
    const stuck = await staged(TEXT.replace("delay 84", "break"));
    const { stop, fault } = runTo(stuck, "frame:500", SCRIPTS);
    expect([stop.event.code, stop.state.players[0].script.line]).toEqual(["stack-underflow", 9]);
    expect(fault.cause.code).toBe("stack-underflow");
    expect(runTo(stuck, "line:9", SCRIPTS).fault).toBeUndefined();
    expect(runTo(song, "voice.steal", SCRIPTS, 0.5).stop).toMatchObject({ breakpoint: null, frame: 30 });
  });
});

describe("a breakpoint on a write", () => {
  it("finds the instruction that rewrites a script, by label or address", () => {
    const { stop, state } = runTo(song, "write:level", SCRIPTS);
    expect(stop.write).toMatchObject({ by: "cpu", bytes: 1, player: 0, channel: 0 });
    expect(state.players[0].channels[0].script.line).toBe(17);
    const address = hex(0x8000_0000 + stop.write.address);
    expect(runTo(song, `write:${address}`).stop.write.by).toBe("cartridge");
    expect(runTo(song, `write:${address}#2`).stop.write).toEqual(stop.write);
  });

  it("finds the RSP command that fills an output buffer, and misses the bytes beside it", () => {
    const capture = playableOf("oot/one-note");
    const filter = { kinds: ["rsp.task", "rsp.command"], frames: { first: 9, last: 9 } };
    const [{ output }, ...commands] = runTo(capture, [], filter).events;
    const { write } = runTo(capture, `write:${output.address + 5}`, filter).stop;
    expect(write).toMatchObject({ by: "rsp", address: output.address });
    expect(commands[write.command].words[1] & 0xff_ffff).toBe(output.address);
    expect(runTo(capture, `write:${output.address - 4}..${output.address}`, filter).stop.breakpoint).toBeNull();
  });
});

it.each([
  ["phrse", "no such label. The sequence has phrase"],
  ["60", "write frame:60, offset:60 or line:60"],
  ["line:99", "no statement on or after that line"],
  ["frame:soon", "expected a whole number"],
  ["event:note", "expected one of ai.read"],
  ["problem:odd", "expected one of missing-instrument"],
  ["write:0x900000", "RDRAM ends at 0x800000"],
  ["write:0x20..0x20", "must lie after the start"],
  ["when:ever", "expected label, offset"],
  ["", "it is empty"],
])("says what is wrong with the breakpoint %j", (text, message) => {
  expect(() => runTo(song, text)).toThrow(message);
});
