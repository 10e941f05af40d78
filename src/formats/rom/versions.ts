import type { DriverVersion } from "../../../driver/index.js";
import type { Profile } from "../../data/profiles.js";

interface Version {
  name: string;
  driver: DriverVersion;
  fileTable: number;
  /** Offset in `code`. */
  sequenceTable: number;
  /** The header's region letter, where the offsets alone do not tell. */
  region?: string;
}

/** Names as in the decompilations. These offsets only name a version: nothing is read by them. */
const VERSIONS: readonly Version[] = [
  { name: "ntsc-1.0", driver: "oot-1.0", fileTable: 0x7430, sequenceTable: 0x102ad0 },
  { name: "ntsc-1.1", driver: "oot-1.2", fileTable: 0x7430, sequenceTable: 0x102c90 },
  { name: "ntsc-1.2", driver: "oot-1.2", fileTable: 0x7960, sequenceTable: 0x102b40 },
  { name: "pal-1.0", driver: "oot-pal", fileTable: 0x7950, sequenceTable: 0x100290 },
  { name: "pal-1.1", driver: "oot-pal", fileTable: 0x7950, sequenceTable: 0x1002d0 },
  { name: "gc-jp", driver: "oot-1.0", fileTable: 0x7170, sequenceTable: 0x1021f0 },
  { name: "gc-us", driver: "oot-1.0", fileTable: 0x7170, sequenceTable: 0x1021d0, region: "E" },
  { name: "gc-jp-ce or gc-jp-mq", driver: "oot-1.0", fileTable: 0x7170, sequenceTable: 0x1021d0 },
  { name: "gc-us-mq", driver: "oot-1.0", fileTable: 0x7170, sequenceTable: 0x1021b0 },
  { name: "gc-eu", driver: "oot-1.0", fileTable: 0x7170, sequenceTable: 0xff9c0 },
  { name: "gc-eu-mq", driver: "oot-1.0", fileTable: 0x7170, sequenceTable: 0xff9a0 },
  { name: "gc-eu-dbg or gc-eu-dbg-2", driver: "oot-1.0", fileTable: 0x12f70, sequenceTable: 0x1386c0 },
  { name: "gc-eu-mq-dbg", driver: "oot-1.0", fileTable: 0x12f70, sequenceTable: 0x1386a0 },
  { name: "ique-cn", driver: "oot-1.0", fileTable: 0xb7a0, sequenceTable: 0x106710 },
  { name: "n64-jp-1.1", driver: "mm-us", fileTable: 0x1c050, sequenceTable: 0x138940 },
  { name: "n64-us", driver: "mm-us", fileTable: 0x1a500, sequenceTable: 0x13bb70 },
];

/** The version that a randomizer patches, for a seed whose tables have moved. */
export const RANDOMIZER_BASES: Partial<Record<Profile, DriverVersion>> = { ootr: "oot-1.0" };

export function findVersion(fileTable: number, sequenceTable: number, region: string): Version | undefined {
  return VERSIONS.find(
    (version) =>
      version.fileTable === fileTable &&
      version.sequenceTable === sequenceTable &&
      (version.region ?? region) === region,
  );
}
