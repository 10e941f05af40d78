import { fromHex } from "../mus/support.js";

/** Two parts as Super Mario 64's tools write them. In bytes, so that it does not rest on our own table. */
export const SM64_SONG = fromHex(
  [
    "D3 80  D7 02 01  90 00 19  99 00 2B  DB 7F  DD 78  FD 60  FB 00 05  D6 02 01  FF  FF",
    // 0x19: long notes, layer 0, instrument 3, volume 32, pan 20, priority 5, bend 64
    "C4  90 00 38  C1 03  DF 20  DD 14  65  D3 40  FD 60  FF  FF FF",
    // 0x2B: layer 1, drums
    "C4  91 00 46  C1 7F  F2 01  FD 60  FF  FF FF",
    // 0x38: up an octave, C4 for half of 48 ticks, a rest of 24, E4 for 24
    "C2 0C  27 30 64 80  C0 18  6B 18 50  FF  FF FF",
    // 0x46: drum 5, twice
    "F8 02  45 30 7F  F7  FF",
  ].join(""),
);
