import type { GameId } from "../../../driver/index.js";

interface Version {
  game: GameId;
  name: string;
  fileTable: number;
  /** Offset in `code`. */
  sequenceTable: number;
  /** The header's region letter, where the offsets alone do not tell. */
  region?: string;
}

/** Names as in the decompilations. These offsets only name a version: nothing is read by them. */
const VERSIONS: readonly Version[] = [
  { game: "oot", name: "ntsc-1.0", fileTable: 0x7430, sequenceTable: 0x102ad0 },
  { game: "oot", name: "ntsc-1.1", fileTable: 0x7430, sequenceTable: 0x102c90 },
  { game: "oot", name: "ntsc-1.2", fileTable: 0x7960, sequenceTable: 0x102b40 },
  { game: "oot", name: "pal-1.0", fileTable: 0x7950, sequenceTable: 0x100290 },
  { game: "oot", name: "pal-1.1", fileTable: 0x7950, sequenceTable: 0x1002d0 },
  { game: "oot", name: "gc-jp", fileTable: 0x7170, sequenceTable: 0x1021f0 },
  { game: "oot", name: "gc-us", fileTable: 0x7170, sequenceTable: 0x1021d0, region: "E" },
  { game: "oot", name: "gc-jp-ce or gc-jp-mq", fileTable: 0x7170, sequenceTable: 0x1021d0 },
  { game: "oot", name: "gc-us-mq", fileTable: 0x7170, sequenceTable: 0x1021b0 },
  { game: "oot", name: "gc-eu", fileTable: 0x7170, sequenceTable: 0xff9c0 },
  { game: "oot", name: "gc-eu-mq", fileTable: 0x7170, sequenceTable: 0xff9a0 },
  { game: "oot", name: "gc-eu-dbg or gc-eu-dbg-2", fileTable: 0x12f70, sequenceTable: 0x1386c0 },
  { game: "oot", name: "gc-eu-mq-dbg", fileTable: 0x12f70, sequenceTable: 0x1386a0 },
  { game: "oot", name: "ique-cn", fileTable: 0xb7a0, sequenceTable: 0x106710 },
  { game: "mm", name: "n64-jp-1.1", fileTable: 0x1c050, sequenceTable: 0x138940 },
  { game: "mm", name: "n64-us", fileTable: 0x1a500, sequenceTable: 0x13bb70 },
];

export function findVersion(fileTable: number, sequenceTable: number, region: string): Version | undefined {
  return VERSIONS.find(
    (version) =>
      version.fileTable === fileTable &&
      version.sequenceTable === sequenceTable &&
      (version.region ?? region) === region,
  );
}
