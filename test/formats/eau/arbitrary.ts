import fc from "fast-check";
import { channel, drum, eauFile, LOOP, MODE, note, noteOff, noteOn, stage, u16, wait, wheel } from "./build.js";

const upTo = (max) => fc.nat({ max });
const byte = upTo(255);
const word = (max = 0xffff) => upTo(max).map(u16);
const list = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength });
const fields = (...items) => fc.tuple(...items);
/** A configuration may stop after any field. */
const cutShort = (least, ...items) =>
  fields(fields(...items), upTo(2 * items.length)).map(([all, count]) => all.slice(0, least + count));

const envelope = (value = word()) =>
  fields(upTo(8), fc.integer({ min: 1, max: 4 }), upTo(3)).chain(([flags, count, sustain]) => {
    if (flags === 8) return fc.constant([0]);
    const twice = (item) => (flags & 2 ? fields(item, item) : item);
    const initial = flags & 1 ? twice(value) : fc.constant([]);
    const points = list(twice(fields(word(120), value)), count, count);
    return fields(fc.constant(flags | 8), initial, fc.constant(((sustain % count) << 4) | count), points);
  });

const waveStart = fc.oneof(fc.constantFrom([1], [5]), fields(fc.constantFrom(2, 3, 4), byte));
const waveChange = fc.oneof(
  fields(fc.constantFrom(6, 8, 9, 11, 12), byte),
  fields(fc.constant(7), word(600)),
  list(word(0x8000), 5).map((levels) => [10, levels.length, levels]),
);
const wave = fc.oneof(fc.constant([0]), fields(waveStart, list(waveChange, 2), fc.constant(0)));
const lfo = [fc.oneof(word(0), word(600)), byte, wave];
const rate = fields(upTo(1024), upTo(4)).map(([value, absolute]) => u16(value | (absolute ? 0 : 0x8000)));
const pitch = envelope(upTo(4000).map((value) => u16(0x8000 - 2000 + value)));

const fm = [envelope(), word(2400), wave, wave, envelope(), rate, word(1024), envelope(), pitch, wave, ...lfo, ...lfo];
const tunedVoice = fc.oneof(
  fields(fc.constant(MODE.trivial), cutShort(0, word(2400), word(), word(), word(200), word(200))),
  { weight: 3, arbitrary: fields(fc.constant(MODE.fm), cutShort(0, ...fm)) },
  fields(fc.constant(MODE.sub), cutShort(0, envelope(), word(2000), word(2000), upTo(12), word(1024))),
);

const post = list(
  fc
    .oneof(
      fields(fc.constant(1), cutShort(1, word(1024), fc.integer({ min: 20, max: 255 }), upTo(20))),
      fields(fc.constantFrom(2, 3, 4), cutShort(1, word(300), byte, byte, byte, byte, byte)),
      fields(fc.constant(5), list(word(), 4)),
      fields(fc.constantFrom(0, 6, 7, 8, 9), word()),
    )
    .map(([type, payload]) => stage(type, payload)),
  2,
);

const DRUM_KEYS = [48, 60, 72];
const key = fc.oneof(fc.constantFrom(...DRUM_KEYS), fc.integer({ min: 30, max: 100 }));
const id = upTo(1);
const event = fc.oneof(
  fields(key, upTo(400), upTo(127), id).map(([k, hold, velocity, on]) => note(k, hold, { velocity, channel: on })),
  fields(key, id, upTo(100)).map(([k, on, ms]) => [noteOn(k, on), wait(ms), noteOff(k, on)]),
  fields(upTo(0x3fff), id).map(([value, on]) => wheel(value, on)),
  upTo(150).map(wait),
);

function fileOf(voice, extraEvent) {
  const settings = fields(upTo(100), byte, voice, post);
  const events = list(fc.oneof({ weight: 30, arbitrary: event }, extraEvent), 16, 3);
  return fields(upTo(800), list(settings, 2, 2), events).map(([tempo, channels, some]) =>
    eauFile({
      tempo,
      channels: channels.map(([trim, pan, [mode, config], stages], index) =>
        channel({ id: index, trim: trim + 20, pan, mode, voice: config, post: stages }),
      ),
      events: [some, wait(100)],
    }),
  );
}

const kit = list(fields(fileOf(tunedVoice, event), byte, byte, byte), 3, 1).map((drums) => [
  MODE.drum,
  drums.map(([sound, soft, loud, pan], index) => drum(DRUM_KEYS[index], sound, { trim: [soft, loud], pan })),
]);

/** Short, valid files that between them use every feature. */
export const anyEauFile = fileOf(fc.oneof({ weight: 4, arbitrary: tunedVoice }, kit), fc.constant(LOOP));
