import type { ByteReader } from "../../bytes.js";
import { ADDRESSABLE_CHANNELS, type Channel, type Eau, type Voice } from "../model.js";
import { readPost } from "./post.js";
import { readDrumVoice, readFmVoice, readSubVoice, readTrivialVoice } from "./voices.js";

const MODE = { off: 0, trivial: 1, fm: 2, sub: 3, drum: 4 } as const;
const WHOLE_CHANNEL = 0xff;

type SoundReader = (file: ByteReader) => Eau;

/** Reads the Channel Headers chunk. `readSound` reads the file within a drum. */
export function readChannels(reader: ByteReader, readSound: SoundReader, warnings: Set<string>): Channel[] {
  const channels: Channel[] = [];
  const seen = new Set<number>();
  while (reader.remaining > 0) {
    const start = reader.offset;
    const id = reader.u8("a channel's number");
    if (seen.has(id)) reader.fail(`one header for channel ${id}, not a second`, start);
    seen.add(id);
    const trim = reader.u8(`the trim of channel ${id}`) / 255;
    const pan = Math.max(-1, (reader.u8(`the pan of channel ${id}`) - 128) / 127);
    const mode = reader.u8(`the mode of channel ${id}`);
    const settings = reader.slice(reader.u16("the length of a voice"), `the voice of channel ${id}`);
    const post = reader.slice(reader.u16("the length of the post stages"), `the post stages of channel ${id}`);
    if (id >= ADDRESSABLE_CHANNELS || mode === MODE.off) continue;
    if (mode > MODE.drum) reader.fail(`a mode, 0 to ${MODE.drum}, for channel ${id}, not ${mode}`, start + 3);

    const warn = (message: string): void => void warnings.add(`channel ${id}: ${message}`);
    const voice = readVoice(settings, mode, readSound, warn);
    if (settings.remaining > 0) warn(`${settings.remaining} bytes after its voice's last field are ignored`);
    channels.push({ id, trim, pan, voice, post: readPost(post, warn) });
  }
  return channels;
}

function readVoice(reader: ByteReader, mode: number, readSound: SoundReader, warn: (message: string) => void): Voice {
  if (mode === MODE.trivial) return readTrivialVoice(reader);
  if (mode === MODE.fm) return readFmVoice(reader);
  if (mode === MODE.sub) return readSubVoice(reader);
  const readDrum = (file: ByteReader, key: number): Eau => {
    const sound = readSound(file);
    for (const warning of sound.warnings) warn(`drum ${key}: ${warning}`);
    return sound;
  };
  return readDrumVoice(reader, readDrum, warn);
}

/** Names the channels from the Text chunk. */
export function readChannelNames(reader: ByteReader, channels: readonly Channel[]): void {
  while (reader.remaining > 0) {
    const id = reader.u8("the channel of a name");
    const key = reader.u8("the note of a name");
    const text = reader.take(reader.u8("the length of a name"), "a name");
    const channel = channels.find((candidate) => candidate.id === id);
    if (channel && key === WHOLE_CHANNEL) channel.name = String.fromCharCode(...text).replace(/[^ -~]/g, "?");
  }
}
