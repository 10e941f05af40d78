import { describe, expect, it } from "vitest";
import { readSongs } from "../../src/formats/containers/read.js";
import { readRom } from "../../src/formats/rom/rom.js";
import { catalogueRom, catalogueSongs } from "../../src/staging/catalogue.js";
import { fontParts, ootrs, ootrsWithFont } from "../support/archives.js";
import { buildRom, romFont } from "../support/roms.js";
import { tune } from "../support/tunes.js";

const rom = readRom(buildRom("hack"));
const firstSampleOf = (catalogue, id) => catalogue.fonts.get(id).instruments[0].normal.sample.data;

describe("a ROM's catalogue", () => {
  const catalogue = catalogueRom(rom);
  const { listing } = catalogue;

  it("lists sequences and sample banks with sizes, policies and aliases", () => {
    expect(listing.sequences[0]).toEqual({ id: 0, size: 48, cachePolicy: "permanent", fonts: [0] });
    expect(listing.sequences[3]).toEqual({ id: 3, size: 48, cachePolicy: "temporary", fonts: [2], aliasOf: 2 });
    expect(listing.sampleBanks[1]).toEqual({ id: 1, size: 1728, cachePolicy: "either-nosync", aliasOf: 0 });
    expect([...catalogue.sequences.keys()]).toEqual([0, 1, 2]);
  });

  it("lists a font's contents as plain data", () => {
    const font = listing.fonts[1];
    expect(font.instruments[0].regions.map(({ region, sample }) => `${region} ${sample}`)).toEqual([
      "normal 0",
      "high 1",
    ]);
    expect(font.drums[1]).toEqual({ id: 1, sample: 2, tuning: 2, pan: 64, envelope: 0, decayIndex: 240 });
    expect(font.samples[2]).toMatchObject({ codec: "adpcm", size: 576, length: 1024, usedBy: ["drum 0", "drum 1"] });
    expect(JSON.parse(JSON.stringify(listing))).toEqual(listing);
  });

  it("takes each font's samples from its own bank", () => {
    for (const id of [1, 4]) expect(firstSampleOf(catalogue, id)).toEqual(romFont(id).samples[0].sample.data);
  });

  it("finds the samples of the last font, which names the wrong bank", () => {
    const editFiles = ({ files, code }) => {
      files[2].bytes.fill(0x5f, 0, 1728);
      code[0x1026a0 + 16 * 38 + 10] = 1;
    };
    const misnamed = catalogueRom(readRom(buildRom("ntsc-1.0", { editFiles })));
    expect(firstSampleOf(misnamed, 37)).toEqual(romFont(37).samples[0].sample.data);
    expect(misnamed.listing.fonts[37].problems).toEqual([expect.stringMatching(/wrong sample bank/)]);
  });
});

describe("a song's catalogue", () => {
  it("tells its own samples from the game's", async () => {
    const songs = await readSongs("x.ootrs", ootrsWithFont({}, [0x61616161, 0x62626262, 1152]));
    const sources = ({ listing }) =>
      listing.fonts[0].samples.map(({ name, source, available }) => [name, source, available]);
    expect(sources(catalogueSongs(songs))).toEqual([
      ["n", "song", true],
      ["h", "song", true],
      [undefined, "game", false],
    ]);
    expect(sources(catalogueSongs(songs, rom))[2]).toEqual([undefined, "game", true]);
    expect(firstSampleOf(catalogueSongs(songs), 0)).toEqual(fontParts().sounds[0]);
  });

  it("lists a font of the game only with the game at hand", async () => {
    const songs = await readSongs("x.ootrs", ootrs({ "a.meta": "T\n4\nfanfare" }));
    const { listing, fonts, sequences } = catalogueSongs(songs);
    expect(listing.sequences).toMatchObject([{ title: "T", size: tune().length, cachePolicy: "persistent" }]);
    expect([listing.fonts[0].gameFont, fonts.size, sequences.get(0)]).toEqual([4, 0, tune()]);
    expect(firstSampleOf(catalogueSongs(songs, rom), 0)).toEqual(romFont(4).samples[0].sample.data);
  });
});
