import { describe, expect, it } from "vitest";
import { readEau } from "../../../src/formats/eau/read.js";
import { spanOf, tracksOf } from "../../../src/music/eau/notes.js";
import { hasShared } from "../../support/shared.js";
import { solo, wait } from "./build.js";
import { TICK_MS } from "./driver.js";
import { centsApart, nativeSides, playBothWays, SPECTRUM_LIMIT_DB } from "./fidelity.js";
import { between, compareSpectra } from "./measure.js";
import { expectedFiles, referenceBytes } from "./reference.js";

/** By default each song's opening, with a budget in proportion. EAU_WHOLE=1 plays them whole and prints the figures. */
const WHOLE = process.env.EAU_WHOLE === "1";
const OPENING_MS = 2500;
const NOTES_PER_CHANNEL = WHOLE ? 12 : 2;
const PITCH_WINDOW_MS = 200;

function opening(eau) {
  if (WHOLE || eau.loop || eau.lengthMs <= OPENING_MS) return eau;
  return { ...eau, lengthMs: OPENING_MS, events: eau.events.filter(({ ms }) => ms < OPENING_MS) };
}

/**
 * Notes from all through each TRIVIAL and FM channel, one at a time, each at the wheel position that it starts with.
 * Overlapping notes, echoes and chorus beat against each other, which moves a spectral peak off the pitch.
 */
function notesOneByOne(eau) {
  const events = [];
  let ms = 0;
  for (const { channel, notes, wheel } of tracksOf(eau).filter(({ channel }) => "wheelCents" in channel.voice)) {
    for (const note of notes.filter((_, index) => index % Math.ceil(notes.length / NOTES_PER_CHANNEL) === 0)) {
      const short = { ...note, ms, holdMs: PITCH_WINDOW_MS };
      events.push(
        { kind: "wheel", ms, channel: channel.id, position: wheel[note.wheelIndex - 1]?.position ?? 0 },
        short,
      );
      ms += Math.max(PITCH_WINDOW_MS, spanOf(channel.voice, short).soundingMs) + 20;
    }
  }
  const channels = eau.channels.map((channel) => ({ ...channel, post: [] }));
  return { ...eau, channels, events, lengthMs: ms, loop: undefined };
}

function worstCents(eau) {
  const apart = notesOneByOne(eau);
  if (apart.events.length === 0) return 0;
  const { native, printed, onsets, delayMs } = playBothWays(apart, apart.lengthMs / 1000);
  // Each window starts where its own note does, as the partials of an FM attack move quickly.
  const windowAt = (samples, ms) => between(samples, Math.max(0, ms), ms + PITCH_WINDOW_MS);
  const cents = apart.events
    .filter(({ kind }) => kind === "note")
    .map(({ ms }, index) => centsApart(windowAt(native[0], ms), windowAt(printed[0], onsets[index] - delayMs)));
  return Math.max(...cents.map(Math.abs));
}

/** The same notes, level envelopes and post stages, with a plain sine for every voice. */
function withSines(eau) {
  const sine = readEau(solo({}, wait(1))).channels[0].voice;
  const levelOf = ({ level }) => (level?.legs ? level : sine.level);
  return {
    ...eau,
    channels: eau.channels.map((each) => ({ ...each, voice: { ...sine, level: levelOf(each.voice) } })),
  };
}

describe.skipIf(!hasShared)("the reference files, printed and played through the driver", () => {
  it.each(expectedFiles())("$name keeps its onsets, pitches, spectrum and level", ({ name }) => {
    const whole = readEau(referenceBytes(name));
    const eau = opening(whole);
    const seconds = (eau.lengthMs + (eau.loop ? 0 : eau.fadeMs)) / 1000;
    const result = playBothWays(eau, seconds, WHOLE ? {} : { sampleSeconds: 20 });
    const { onsetMs, distanceDb, levelDb, song } = result;
    const cents = worstCents(whole);
    const sinesDb = compareSpectra(nativeSides(withSines(eau), seconds), result.printed).distanceDb;
    if (WHOLE) {
      const kilobytes = song.font.samples.reduce((sum, { bytes }) => sum + bytes.length, 0) / 1000;
      const figures = [onsetMs, cents, distanceDb, sinesDb, levelDb, kilobytes].map((figure) => figure.toFixed(1));
      console.log(`| \`${name}\` | ${figures.join(" | ")} |`);
    }
    expect(result.problems).toEqual([]);
    expect(onsetMs).toBeLessThan(TICK_MS);
    expect(cents).toBeLessThan(5);
    expect(distanceDb).toBeLessThan(SPECTRUM_LIMIT_DB);
    expect(sinesDb).toBeGreaterThan(SPECTRUM_LIMIT_DB);
    expect(Math.abs(levelDb)).toBeLessThan(1);
  });
});
