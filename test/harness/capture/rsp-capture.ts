import { complete } from "../../../common/steps.js";
import { readCapture } from "../../../harness/capture/read-inputs.js";
import { recordCapture } from "../../../harness/capture/record.js";
import { memoryFiles } from "../../support/captures.js";
import { assembleRsp } from "../../support/rsp-assembler.js";

const inputs = {
  format: 1,
  kind: "rsp",
  microcode: "oot",
  memory: [{ address: 0x1000, path: "../memory.bin" }],
  listAddress: 0x3000,
  result: { address: 0x2000, size: 32 },
  // The first copies 32 bytes to the result. The second copies 16, so the rest shows whether memory was fresh.
  tasks: ["1402040000001000 1502040000002000", "1401040000001010 1501040000002000"],
};

/** An RSP capture with no recording. */
export const rspFiles = (name) =>
  ({
    "capture.json": Buffer.from(JSON.stringify(inputs)),
    "../memory.bin": Uint8Array.from({ length: 32 }, (_, index) => index + 1),
  })[name];

/** Adds 1 to a word of RDRAM, by way of DMEM. A second run would give more if anything were left of the first. */
const increment = assembleRsp(`
        li    $1, 0x1000
        li    $2, 7
        mtc0  $0, sp_mem_addr
        mtc0  $1, sp_dram_addr
        mtc0  $2, sp_rd_len
  wait: mfc0  $3, sp_dma_busy
        bne   $3, $0, wait
        addi  $5, $0, 0x10
        lw    $4, 0($0)
        addi  $4, $4, 1
        sw    $4, 0x10($0)
        mtc0  $5, sp_mem_addr
        mtc0  $1, sp_dram_addr
        mtc0  $2, sp_wr_len
        break`);

const programs = {
  format: 1,
  kind: "rsp-program",
  memory: inputs.memory,
  result: { address: 0x1000, size: 8 },
  tasks: Array(2).fill({ imem: Buffer.from(increment).toString("hex") }),
};

/** A capture of programs with no recording. */
export const programFiles = (name) =>
  name === "capture.json" ? Buffer.from(JSON.stringify(programs)) : rspFiles(name);

export function recorded(files) {
  const output = memoryFiles();
  complete(recordCapture(readCapture(files), output.create));
  return output.read;
}
