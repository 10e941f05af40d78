import { describe, expect, it } from "vitest";
import { readPack } from "../../../src/formats/containers/pack.js";
import { readSongs } from "../../../src/formats/containers/read.js";
import { mmrs, ootrs, zip } from "../../support/archives.js";
import { tune } from "../../support/tunes.js";

describe("readPack", () => {
  it("lists songs in folders and inner zips, and nothing else", () => {
    const inner = zip({ "c_3_0.zseq": tune() });
    const pack = zip({ "f/a.OOTRS": ootrs(), "readme.txt": "x", "more.zip": inner, "d.zip": mmrs() });
    expect(readPack(pack).map(({ name }) => name)).toEqual(["f/a.OOTRS", "more.zip/c_3_0.zseq", "d.zip"]);
  });

  it("lists a broken inner zip, which fails alone", async () => {
    const [broken, good] = readPack(zip({ "a.zip": ootrs().subarray(0, 40), "b.ootrs": ootrs() }));
    await expect(readSongs(broken.name, broken.read())).rejects.toThrow(/cut short/);
    expect(await readSongs(good.name, good.read())).toHaveLength(1);
  });

  it("refuses deep nesting", () => {
    const nested = Array.from({ length: 8 }).reduce((inner) => zip({ "a.zip": inner }), zip({ "a.seq": tune() }));
    expect(() => readPack(nested)).toThrow(/nested past the limit/);
  });

  it("counts the members of inner zips against one limit", () => {
    const tenOf = (bytes, extension) => zip(Object.fromEntries([..."0123456789"].map((n) => [n + extension, bytes])));
    const bomb = Array.from({ length: 5 }).reduce((inner) => tenOf(inner, ".zip"), tenOf(tune(), ".seq"));
    expect(() => readPack(bomb)).toThrow(/more than the limit/);
  });

  it("says so when there is no song", () => {
    expect(() => readPack(zip({ "a.txt": "x" }))).toThrow(/holds no/);
  });
});
