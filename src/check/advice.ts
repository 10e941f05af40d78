// What to do about a finding whose code has several causes. The cause is known by the driver's own words for it.

import { CODES, type FindingCode } from "./codes.js";

const BY_CAUSE: Partial<Record<FindingCode, [cause: RegExp, advice: string][]>> = {
  "table-overflow": [
    [
      /no IO port/,
      "Use ports 0 to 7. In a song ported from Super Mario 64, a channel's bytes 0x68 to 0x6F are that game's note " +
        "priorities, which Zelda reads as `ldio`: remove them, or use `notepri`.",
    ],
    [/layers are in use/, "Use fewer layers at once. They come free with `dellayer`, or when their channel ends."],
    [/sample transfers/, "Start fewer notes in the same frame, or let more of them share a sample."],
    [/queue of \d+ commands/, "Spread the game's commands over more frames."],
    [/async loads/, "Wait for a load to arrive before starting more."],
    [/that its cache can list/, "Give fewer sequences and fonts the permanent or persistent cache policy."],
    [/whose status the driver can keep/, "Use a lower id, or enlarge the driver's status table as the randomizers do."],
    [/a font preloads/, "Mark fewer of the font's samples to be preloaded."],
    [/in one sample cache/, "Load fewer single samples, and let the rest stream from the cartridge."],
  ],
  misaligned: [
    [/misaligned access/, "Move the envelope or table to an even offset: put `.balign 2` before it."],
    [/the filter/, "Move the filter to a multiple of 8 bytes: put `.balign 16` before it."],
    [/code book|the loop of/, "Pad the font so that each code book and loop starts at a multiple of 8 bytes."],
    [/cannot load from/, "Put the data at an even cartridge address, and give `ldseq` a buffer at a multiple of 8."],
  ],
  "missing-instrument": [
    [/before any instrument/, "Put an `instr` in the channel before its first note."],
    [/built-in wave/, "Choose one of the built-in waves, 128 to 136, or an instrument of the font."],
  ],
  "missing-font": [[/not in memory/, "Load the font before it is used, and keep other loads from evicting it."]],
  "stack-misuse": [
    [/loopend has no loop/, "Remove the `loopend`, or put back the `loop` that belongs to it."],
    [/fifth nested call/, "Nest at most four calls and loops."],
  ],
  "script-fault": [
    [/never yields/, "Put a delay or a note inside the loop at this offset."],
    [
      /overflows its stack/,
      "Leave each call and loop by its `end` or `loopend`, not by a jump, and nest at most four.",
    ],
    [
      /its stack is empty/,
      "Remove the `break` or `loopend` at this offset, or put back the `loop` that belongs to it.",
    ],
    [/envelope jumps in a circle/, "Give the envelope a point that takes time before its jump."],
    [/sample has a loop|sample's loop/, "Mend the sample's loop in the font: its end must lie after its start."],
  ],
};

export function adviceFor(code: FindingCode, message: string): string {
  return BY_CAUSE[code]?.find(([cause]) => cause.test(message))?.[1] ?? CODES[code][1];
}
