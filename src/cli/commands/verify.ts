import type { Command } from "commander";
import { jobsOption, withExamples } from "../options.js";

export interface VerifyFlags {
  replayAi?: boolean;
  jobs?: number;
}

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("compare our behaviour with recorded captures, and name the first difference")
    .argument("<capture...>", "capture folders, or folders that hold them")
    .option("--replay-ai", "give the driver the recorded AI_LEN and AI_STATUS reads, for another emulator's capture")
    .addOption(jobsOption())
    .action(async (paths: string[], flags: VerifyFlags) => (await import("../actions/verify.js")).verify(paths, flags));
  withExamples(command, "verify captures/oot/melody", "verify captures/rsp captures/mm --jobs 4");
}
