import { expect, it } from "vitest";
import { decodeAccess } from "../../ai/registers.js";

it.each([
  ["read", "STATUS", 0xc3100001, { full: true, busy: true, dmaEnabled: true }],
  ["read", "STATUS", 0x01100000, { full: false, busy: false, dmaEnabled: false }],
  ["read", "DACRATE", 104, { bytes: 104, frames: 26 }],
  ["write", "DRAM_ADDR", 0x80190407, { address: 0x190400 }],
  ["write", "LEN", 2247, { bytes: 2240, frames: 560 }],
  ["write", "CONTROL", 1, { dmaEnabled: true }],
  ["write", "STATUS", 0, { clearsInterrupt: true }],
  ["write", "DACRATE", 1520, { period: 1521, sampleRate: 32006.45 }],
  ["write", "BITRATE", 15, { bitClockHalfPeriod: 16 }],
] as const)("names the fields of a %s of %s", (kind, register, value, fields) => {
  expect(decodeAccess(kind, register, value, "ntsc")).toEqual(fields);
});
