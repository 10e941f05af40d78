import { expect, it } from "vitest";
import { convertFile, openSong } from "../../src/index.js";
import { zip } from "../support/archives.js";

const bytes = (text) => Uint8Array.from(text.padEnd(40, "\x01"), (character) => character.charCodeAt(0));

it.each([
  ["tone.flac", bytes("fLaC\0\0\0\x22"), /a FLAC file.*convert it to WAV/],
  ["tagged.flac", bytes("ID3\x03"), /a FLAC file/],
  ["tone.wav", bytes("ID3\x04"), /an MP3 file.*convert it to WAV/],
  ["download", bytes("\xff\xfb\x90"), /an MP3 file/],
  ["tone.mp3", bytes("OggS\0\x02"), /an Ogg file.*convert it to WAV/],
  ["music.otr", bytes("MPQ\x1a"), /\.otr archive of Ship of Harkinian.*\.seq and \.meta/],
  ["music.O2R", zip({ "custom/music/a_bgm": "x" }), /\.o2r archive of Ship of Harkinian/],
  ["pack.7z", bytes("7z\xbc\xaf"), /a 7z archive.*unpack it/],
])("names the format of %s, whatever is asked of it", async (name, file, message) => {
  await expect(openSong(name, file)).rejects.toThrow(message);
  await expect(convertFile(name, file, "a.aifc")).rejects.toThrow(message);
});

it("plays a bare sequence that begins as an MP3 frame does", async () => {
  expect((await openSong("a.seq", bytes("\xff\xfb\x00"))).title).toBe("a");
});

it("says what is wrong with a damaged song, not that it is music, when a sound is asked for", async () => {
  await expect(convertFile("a.ootrs", bytes("PK\x03\x04"), "a.aifc")).rejects.not.toThrow("it is music");
});
