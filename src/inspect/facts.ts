import { frameSeconds } from "../../ai/timing.js";
import { textAt } from "../../common/bytes.js";
import { isWav } from "../../common/wav/chunks.js";
import type { Capture } from "../../harness/capture/capture.js";
import type { Score } from "../data/score.js";
import { TempoMap } from "../data/tempo-map.js";
import type { Eau } from "../formats/eau/model.js";
import { PREDICTOR_SIZE } from "../formats/vadpcm/frame.js";
import type { ParsedFile } from "../input/entry.js";

type Fact = string | number | undefined;

/** Plain values, and lists of rows of them. The keys are part of `inspect --json`. */
export type Facts = Record<string, Fact | Record<string, Fact>[]>;

interface Description {
  format: string;
  source: Facts;
  warnings: string[];
}

const toMicroseconds = (seconds: number): number => Math.round(1e6 * seconds) / 1e6;

export async function parsedFacts(parsed: ParsedFile): Promise<Description> {
  const { format } = parsed;
  switch (format) {
    case "midi": {
      const { header, tracks } = (await import("../formats/midi/file.js")).parseMidiFile(parsed.bytes);
      const source = { type: header.format, tracks: tracks.length, ticksPerBeat: header.ticksPerBeat };
      return { format, source: { ...source, ...scoreFacts(parsed.score) }, warnings: parsed.score.warnings };
    }
    case "csng": {
      const { tracks } = (await import("../formats/csng/file.js")).parseSng(parsed.bytes);
      const source = { tracks: tracks.length, ticksPerBeat: parsed.score.ticksPerBeat };
      return { format, source: { ...source, ...scoreFacts(parsed.score) }, warnings: parsed.score.warnings };
    }
    case "eau":
      return { format, source: eauFacts(parsed.eau), warnings: parsed.eau.warnings };
    case "sound":
      return soundFacts(parsed.bytes);
    default:
      return { format, source: { dialect: parsed.dialect, size: parsed.bytes.length }, warnings: parsed.warnings };
  }
}

function scoreFacts(score: Score): Facts {
  const time = new TempoMap(score);
  const parts = score.parts.filter(({ notes }) => notes.length > 0);
  return {
    title: score.title,
    noteCount: parts.reduce((count, { notes }) => count + notes.length, 0),
    seconds: toMicroseconds(time.secondsAt(score.length)),
    loopSeconds: score.loopStart === undefined ? undefined : toMicroseconds(time.secondsAt(score.loopStart)),
    bpm: score.tempos.length > 0 ? Math.round(1000 * time.spans[0].bpm) / 1000 : undefined,
    parts: parts.map(({ channel, name, notes }) => ({
      channel,
      name,
      noteCount: notes.length,
      firstProgram: notes[0].patch.program,
      voice: notes[0].patch.drums ? "drums" : "instrument",
    })),
  };
}

function eauFacts({ channels, events, lengthMs, loop, beatMs }: Eau): Facts {
  const notes = events.filter(({ kind }) => kind === "note");
  return {
    noteCount: notes.length,
    seconds: lengthMs / 1000,
    loopSeconds: loop && loop.ms / 1000,
    bpm: Math.round(60e6 / beatMs) / 1000,
    parts: channels.map(({ id, name, voice, post }) => ({
      channel: id,
      name,
      noteCount: notes.filter(({ channel }) => channel === id).length,
      voice: voice.mode,
      post: post.map(({ kind }) => kind).join(", ") || undefined,
    })),
  };
}

async function soundFacts(bytes: Uint8Array): Promise<Description> {
  const { audio, bits, compressed, warnings } = (await import("../formats/aiff/convert.js")).readSound(bytes);

  const { sampleRate, channels, rootNote, loop } = audio;
  const frames = compressed?.length ?? audio.samples.length / channels;
  const source = {
    codec: compressed?.codec ?? `pcm${bits}`,
    predictors: compressed && compressed.book.coefficients.length / PREDICTOR_SIZE,
    ...{ sampleRate, channels, frames, seconds: toMicroseconds(frames / sampleRate) },
    ...{ rootNote, loopStart: loop?.start, loopEnd: loop?.end },
  };
  // An AIFF file's form type follows its tag and size.
  const format = isWav(bytes) ? "wav" : textAt(bytes, 8, 4).toLowerCase();
  return { format, source, warnings };
}

export function captureFacts(capture: Capture): Facts {
  const { kind, about } = capture;
  if (kind === "rsp-program") return { kind, about, tasks: capture.tasks.length };
  if (kind === "rsp") return { kind, about, microcode: capture.microcode, tasks: capture.tasks.length };
  const { frames, scenario } = capture;
  const { tv, microcode, commands } = scenario;
  const seconds = toMicroseconds(frames * frameSeconds(tv));
  return { kind, about, microcode, tv, frames, seconds, commands: commands.length };
}
