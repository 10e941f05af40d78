import { buildRom } from "./roms.js";
import { assembleRsp } from "./rsp-assembler.js";

/** What its INTERLEAVE writes in place of samples, so that a sound shows which microcode made it. */
export const MARKER = 0x1234;

/**
 * An audio microcode of our own, for `origin` in IMEM. It has Zelda64's LOADBUFF, SAVEBUFF and CLEARBUFF, an INTERLEAVE
 * that writes `marker`, opcode 30, which adds the carry flags to 8 samples, and opcode 31, which adds its second word to
 * one. It skips every other command.
 */
export const smallMicrocode = (origin = 0, marker = MARKER) =>
  assembleRsp(
    `
          addi  $10, $0, 0xfc0
          lw    $11, 0x30($10)    ; the list
          lw    $12, 0x34($10)    ; its size
    next: beq   $12, $0, done
          li    $1, 0x2f0
          move  $2, $11
          jal   read
          li    $3, 8
          addi  $11, $11, 8
          addi  $12, $12, -8
          lw    $20, 0x2f0($0)
          lw    $2, 0x2f4($0)
          srl   $4, $20, 24
          andi  $1, $20, 0xffff
          srl   $3, $20, 12
          andi  $3, $3, 0xff0
          li    $31, next
          li    $5, 20
          beq   $4, $5, read
          li    $5, 21
          beq   $4, $5, write
          li    $5, 2
          beq   $4, $5, clear
          li    $5, 13
          beq   $4, $5, mark
          li    $5, 30
          beq   $4, $5, carry
          li    $5, 31
          bne   $4, $5, next
          nop
          lh    $6, 0($1)
          add   $6, $6, $2
          b     next
          sh    $6, 0($1)

   carry: lqv   $v1[0], 0($1)
          vxor  $v0, $v0, $v0
          vadd  $v1, $v1, $v0
          b     next
          sqv   $v1[0], 0($1)

    mark: add   $3, $3, $3
          b     fill
          li    $6, ${marker}
   clear: addi  $3, $2, 15
          andi  $3, $3, 0xfff0
          li    $6, 0
    fill: beq   $3, $0, next
          addi  $3, $3, -2
          sh    $6, 0($1)
          b     fill
          addi  $1, $1, 2

    read: mtc0  $1, sp_mem_addr
          mtc0  $2, sp_dram_addr
          addi  $3, $3, -1
          b     wait
          mtc0  $3, sp_rd_len
   write: mtc0  $1, sp_mem_addr
          mtc0  $2, sp_dram_addr
          addi  $3, $3, -1
          mtc0  $3, sp_wr_len
    wait: mfc0  $7, sp_dma_busy
          bne   $7, $0, wait
          nop
          jr    $31
          nop
    done: break`,
    origin,
  );

/** Where `romWithMicrocode` has the text in its code file. */
export const TEXT_OFFSET = 0x900;

/** One sequence that waits 8 ticks and ends, and aliases of it. */
function silence({ files, sequences, fontOf }) {
  files[1].bytes.set([0xfd, 8, 0xff], sequences[0][0]);
  sequences.fill([0, 0, 2], 1);
  fontOf.fill(0);
}

export const romWithMicrocode = (text = smallMicrocode(), { isSilent = false } = {}) =>
  buildRom("hack", { editAudio: isSilent ? silence : undefined, editFiles: ({ code }) => code.set(text, TEXT_OFFSET) });
