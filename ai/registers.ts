import { dacSampleRate, type TvType } from "./timing.js";

/** In address order, four bytes apart from 0x04500000. */
export const AI_REGISTERS = ["DRAM_ADDR", "LEN", "CONTROL", "STATUS", "DACRATE", "BITRATE"] as const;

export type AiRegister = (typeof AI_REGISTERS)[number];

/** The bits of a written value that each register keeps. */
export const WRITE_MASK = {
  DRAM_ADDR: 0xff_fff8,
  LEN: 0x3_fff8,
  CONTROL: 1,
  DACRATE: 0x3fff,
  BITRATE: 0xf,
} as const;

/** The DAC takes one stereo frame of this size at each tick. */
export const FRAME_BYTES = 4;

const STATUS_FULL = 0x8000_0001;
const STATUS_BUSY = 0x4000_0000;
const STATUS_ENABLED = 0x0200_0000;
const STATUS_ALWAYS_SET = 0x0110_0000;

/** The block repeats every 32 bytes. Its last two words hold no register. */
export function registerAt(address: number): AiRegister | undefined {
  return AI_REGISTERS[(address >>> 2) & 7];
}

export function statusValue(queued: number, dmaEnabled: boolean): number {
  const queueBits = (queued > 0 ? STATUS_BUSY : 0) | (queued > 1 ? STATUS_FULL : 0);
  return (STATUS_ALWAYS_SET | queueBits | (dmaEnabled ? STATUS_ENABLED : 0)) >>> 0;
}

export type AiAccessKind = "read" | "write";
export type AiFields = Record<string, number | boolean>;

/** Names the parts of a value that was read or written, as the hardware takes them. */
export function decodeAccess(kind: AiAccessKind, register: AiRegister, value: number, tv: TvType): AiFields {
  return kind === "read" ? decodeRead(register, value) : decodeWrite(register, value, tv);
}

function decodeRead(register: AiRegister, value: number): AiFields {
  if (register !== "STATUS") return decodeLength(value);
  return {
    full: (value & STATUS_FULL) !== 0,
    busy: (value & STATUS_BUSY) !== 0,
    dmaEnabled: (value & STATUS_ENABLED) !== 0,
  };
}

function decodeWrite(register: AiRegister, value: number, tv: TvType): AiFields {
  switch (register) {
    case "DRAM_ADDR":
      return { address: value & WRITE_MASK.DRAM_ADDR };
    case "LEN":
      return decodeLength(value & WRITE_MASK.LEN);
    case "CONTROL":
      return { dmaEnabled: (value & WRITE_MASK.CONTROL) !== 0 };
    case "STATUS":
      return { clearsInterrupt: true };
    case "DACRATE": {
      const dacRate = value & WRITE_MASK.DACRATE;
      return { period: dacRate + 1, sampleRate: Math.round(dacSampleRate(tv, dacRate) * 100) / 100 };
    }
    case "BITRATE":
      return { bitClockHalfPeriod: (value & WRITE_MASK.BITRATE) + 1 };
  }
}

function decodeLength(bytes: number): AiFields {
  return { bytes, frames: Math.floor(bytes / FRAME_BYTES) };
}
