// Synthesises the built-in font and the stand-ins into modules, so that using them costs only decoding their bytes.
import { writeFileSync } from "node:fs";
import { GAME_SAMPLES } from "../src/builtin/stand-ins/samples.js";
import { namesByMark, synthesiseFont } from "../src/builtin/synthesis/assemble.js";
import { compress } from "../src/builtin/synthesis/compress.js";
import { hasPitch, STAND_IN_SOUNDS } from "../src/builtin/synthesis/stand-in-sounds.js";
import { type Font, MIDDLE_C_KEY } from "../src/data/font.js";
import { writeFont } from "../src/formats/font/write.js";

function packed(source: Font): object {
  const { font, sampleBank, counts } = writeFont(source);
  const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");
  return { counts, font: base64(font), sampleBank: base64(sampleBank) };
}

const PACKED = "{ counts: { instruments: number; drums: number; effects: number }; font: string; sampleBank: string }";

function writeModule(path: string, exports: Record<string, [type: string, value: unknown]>): void {
  const lines = Object.entries(exports).map(
    ([name, [type, value]]) => `export const ${name}: ${type} = ${JSON.stringify(value)};\n`,
  );
  const file = new URL(`../src/builtin/${path}.generated.ts`, import.meta.url);
  writeFileSync(file, `// Written by scripts/build-font.ts.\n${lines.join("")}`);
}

const builtin = synthesiseFont();
writeModule("font/font", {
  BUILTIN_FONT: [PACKED, packed(builtin)],
  NAMES_BY_MARK: ["Record<string, string | undefined>", namesByMark(builtin)],
});

// Each recording is a font of its own, with one effect, so that a song decodes only those that it uses.
const recordings: Record<string, object> = {};
const recordingOf: Record<string, string> = {};
for (const { id, standIn: sound, naturalTuning } of GAME_SAMPLES) {
  const key = Math.round(MIDDLE_C_KEY - naturalTuning);
  const name = hasPitch(sound) ? `${sound} ${key}` : sound;
  recordings[name] ??= packed({ instruments: [], drums: [], effects: [compress(STAND_IN_SOUNDS[sound](key))] });
  recordingOf[id] = name;
}
writeModule("stand-ins/recordings", {
  RECORDINGS: [`Record<string, ${PACKED}>`, recordings],
  RECORDING_OF: ["Record<string, string>", recordingOf],
});
