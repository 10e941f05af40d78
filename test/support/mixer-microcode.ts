/**
 * A small audio microcode, for the tests and the benchmark. For each voice it fetches samples, resamples them, filters
 * them and mixes them to stereo under a volume ramp. Then it interleaves the mix and saves it.
 */

import { viewOf } from "../../common/bytes.js";
import { assembleRsp } from "./rsp-assembler.js";

export const FRAMES = 176;
const BYTES = 2 * FRAMES;

/** In DMEM. The first four are the microcode's data. */
const At = {
  Lanes: 0,
  Taps: 0x10,
  Ramp: 0x20,
  One: 0x30,
  Voice: 0x40,
  In: 0x60,
  Wave: 0x410,
  Left: 0x600,
  Right: 0x780,
  Out: 0x900,
};
const DATA = [
  [0, 1, 2, 3, 4, 5, 6, 7],
  [-600, 1200, 5800, 9984, 9984, 5800, 1200, -600],
  [0x1000, 0x2000, 0x3000, 0x4000, 0x5000, 0x6000, 0x7000, 0x7fff],
  [1, 8, 0x7fff, 0, 0, 0, 0, 0],
].flat();

const repeat = (count: number, text: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => text(index)).join("\n");

const gather = (lane: number): string => `
          srl t4, t1, 14
          andi t4, t4, 0xffe
          add t1, t1, t2
          lsv $v4[${2 * lane}], ${At.In}(t4)
          lsv $v5[${2 * lane}], ${At.In + 2}(t4)`;

const loadEarlier = (tap: number): string => `
          addi t4, t0, ${-2 - 2 * tap}
          lqv $v${9 + tap}[0], 0(t4)
          lrv $v${9 + tap}[0], 16(t4)`;

const rampVolume = (side: number): string => `
          vmudn $v6, $v${21 + 2 * side}, $v31[0]
          vmadh $v6, $v${20 + 2 * side}, $v31[0]
          vmadm $v${20 + 2 * side}, $v28, $v27[${6 + side}]
          vmadn $v${21 + 2 * side}, $v0, $v0`;

/** A voice is its samples' address, and then halfwords: pitch in 1.15, a spare, two volumes and their slopes. */
const SOURCE = `
          lw s0, 0x30(at)
          lw s1, 0x34(at)
          lw s2, 0x28(at)
          lqv $v31[0], ${At.One}(zero)
          lqv $v30[0], ${At.Lanes}(zero)
          lqv $v29[0], ${At.Taps}(zero)
          lqv $v28[0], ${At.Ramp}(zero)
          vxor $v0, $v0, $v0
          li t0, ${At.Left}
  clear:  sqv $v0[0], 0(t0)
          slti t1, t0, ${At.Out - 16}
          bne t1, zero, clear
          addi t0, t0, 16

  voice:  li a0, ${At.Voice}
          move a1, s0
          jal fetch
          li a2, 15
          lw a1, ${At.Voice}(zero)
          li a0, ${At.In}
          jal fetch
          li a2, ${2 * BYTES + 7}

          ; Interpolate between two neighbours. $v2 holds the fractions.
          lqv $v27[0], ${At.Voice}(zero)
          lhu t2, ${At.Voice + 4}(zero)
          vaddc $v3, $v27, $v27
          vmudn $v2, $v30, $v3[2]
          vmudn $v3, $v3, $v31[1]
          li t1, 0
          li t0, ${At.Wave}
          li t3, ${FRAMES}
  step:   ${repeat(8, gather)}
          vnor $v6, $v2, $v0
          addi t3, t3, -8
          vmudm $v7, $v5, $v2
          vmadm $v7, $v4, $v6
          vaddc $v2, $v2, $v3[2]
          sqv $v7[0], 0(t0)
          bgtz t3, step
          addi t0, t0, 16

          ; An 8-tap filter, and then the mix. Each volume is 32 bits, in two vectors.
          vor $v20, $v0, $v27[4]
          vxor $v21, $v21, $v21
          vor $v22, $v0, $v27[5]
          vxor $v23, $v23, $v23
          li t0, ${At.Wave}
          li t1, ${At.Left}
          li t2, ${At.Right}
          li t3, ${FRAMES}
  mix:    lqv $v8[0], 0(t0)
          ${repeat(7, loadEarlier)}
          vmulf $v7, $v8, $v29[0]
          lqv $v4[0], 0(t1)
          vmacf $v7, $v9, $v29[1]
          lqv $v5[0], 0(t2)
          ${repeat(6, (tap) => `vmacf $v7, $v${10 + tap}, $v29[${2 + tap}]`)}
          ${repeat(2, rampVolume)}
          vmulf $v4, $v4, $v31[2]
          addi t3, t3, -8
          vmacf $v4, $v7, $v20
          addi t0, t0, 16
          vmulf $v5, $v5, $v31[2]
          addi t1, t1, 16
          vmacf $v5, $v7, $v22
          addi t2, t2, 16
          sqv $v4[0], -16(t1)
          bgtz t3, mix
          sqv $v5[0], -16(t2)

          addi s1, s1, -16
          bgtz s1, voice
          addi s0, s0, 16

          li t0, ${At.Out}
          li t1, ${At.Left}
          li t2, ${At.Right}
  pair:   lqv $v4[0], 0(t1)
          lqv $v5[0], 0(t2)
          addi t1, t1, 16
          addi t2, t2, 16
          ${repeat(16, (half) => `ssv $v${4 + (half & 1)}[${half & ~1}], ${2 * half}(t0)`)}
          slti t3, t1, ${At.Left + BYTES}
          bne t3, zero, pair
          addi t0, t0, 32
          li a0, ${At.Out}
          li a2, ${2 * BYTES - 1}
          mtc0 a0, sp_mem_addr
          mtc0 s2, sp_dram_addr
          jal wait
          mtc0 a2, sp_wr_len
          li t0, 0x4000
          mtc0 t0, sp_status
          break

  fetch:  mtc0 a0, sp_mem_addr
          mtc0 a1, sp_dram_addr
          mtc0 a2, sp_rd_len
  wait:   mfc0 t0, sp_dma_busy
          bne t0, zero, wait
          nop
          jr ra
          nop`;

/** In RDRAM. */
export const Place = { Text: 0x1000, Data: 0x2000, Voices: 0x3000, Output: 0x8000, Samples: 0x10000 };
export const OUTPUT_BYTES = 2 * BYTES;
const SAMPLES = 0x4000;

export interface MixerTask {
  /** Both are big-endian. */
  rdram: Uint8Array;
  dmem: Uint8Array;
}

export function mixerTask(voices: number): MixerTask {
  const rdram = new Uint8Array(0x20000);
  const view = viewOf(rdram);
  rdram.set(assembleRsp(SOURCE, 0x80), Place.Text);
  for (const [index, half] of DATA.entries()) view.setInt16(Place.Data + 2 * index, half);
  for (let i = 0; i < SAMPLES; i++) view.setInt16(Place.Samples + 2 * i, ((i * i * 37) % 12001) - 6000);
  for (let voice = 0; voice < voices; voice++) {
    const at = Place.Voices + 16 * voice;
    view.setUint32(at, Place.Samples + ((voice * 712) % (SAMPLES + 8)));
    const halves = [0x3000 + ((voice * 2741) % 0xc000), 0, 900 + 7 * voice, 2900 - 11 * voice, 40, 90];
    for (const [index, half] of halves.entries()) view.setUint16(at + 4 + 2 * index, half);
  }
  const dmem = new Uint8Array(0x1000);
  const task = [
    2,
    0,
    0,
    0,
    Place.Text,
    0x1000,
    Place.Data,
    2 * DATA.length,
    0,
    0,
    Place.Output,
    0,
    Place.Voices,
    16 * voices,
  ];
  for (const [index, word] of task.entries()) viewOf(dmem).setUint32(0xfc0 + 4 * index, word);
  return { rdram, dmem };
}
