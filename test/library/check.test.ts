import { describe, expect, it } from "vitest";
import { writeOotrs } from "../../src/formats/containers/write.js";
import { check, InputError, listSongs, openCapture, openSong } from "../../src/index.js";
import { fontOfSize, padded, song } from "../check/support.js";
import { zip } from "../support/archives.js";
import { fixtureFiles } from "../support/captures.js";

const file = (changes) => writeOotrs(song(changes), []);
const codes = ({ findings }) => findings.map(({ code }) => code);

describe("the library's check", () => {
  const large = writeOotrs(
    { ...song(), kind: "fanfare", sequence: padded(song({ ending: "end" }).sequence, 5000) },
    [],
  );

  it("holds a fanfare to a fanfare's caches, whether it is given the file or the opened song", async () => {
    const report = await check("a.ootrs", large, { severity: "error" });
    expect(report).toMatchObject({ title: "Song", game: "oot", profile: "ootr", spec: 0 });
    expect(codes(report)).toEqual(["sequence-too-large"]);
    expect(await check(await openSong("a.ootrs", large), { severity: "error" })).toEqual(report);
    expect(codes(await check("a.ootrs", large, { severity: "error", policy: "temporary" }))).toEqual([]);
  });

  it("checks the songs of a pack one by one", async () => {
    const pack = zip({ "a.ootrs": file(), "b.ootrs": file({ channel: "instr 9" }) });
    await expect(check("pack.zip", pack)).rejects.toThrow(InputError);
    const reports = (await listSongs("pack.zip", pack)).map(async ({ open }) =>
      check(await open(), { severity: "warning" }),
    );
    expect((await Promise.all(reports)).map(codes)).toEqual([[], ["missing-instrument"]]);
  });

  it("finds an eviction by a second song", async () => {
    const fanfare = await openSong("b.ootrs", file({ font: fontOfSize(0x3000), kind: "fanfare", ending: "end" }));
    const options = { with: fanfare, withPolicy: { font: "temporary" }, withAt: 0.2, seconds: 1, severity: "error" };
    expect(codes(await check("a.ootrs", file({ font: fontOfSize(0x2000) }), options))).toEqual(["evicted"]);
  });

  it("plays a capture for its frames", async () => {
    const capture = await openCapture(fixtureFiles("oot/one-note"));
    const report = await check(capture);
    expect(report).toMatchObject({ profile: null, spec: null });
    expect(report.findings.at(-1).frame).toBeLessThanOrEqual(capture.frames);
    await expect(check(capture, { policy: "persistent" })).rejects.toThrow("brings its own tables");
  });

  it.each([
    [{ severity: "fatal" }, RangeError],
    [{ policy: { font: "forever" } }, RangeError],
    [{ seconds: "1" }, TypeError],
    [{ with: {} }, TypeError],
  ])("refuses the options %j", async (options, kind) => {
    await expect(check("a.ootrs", file(), options)).rejects.toThrow(kind);
  });
});
