import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runCli, scratchFolder, startCli } from "../support/cli.js";
import { fixturePath } from "../support/shared.js";

const melody = fixturePath("captures", "oot/melody");

describe("trace", () => {
  it("filters, and takes the format from the output's name", () => {
    const out = join(scratchFolder(), "trace.jsonl");
    const { status } = runCli([
      "trace",
      melody,
      "--kind",
      "script,voice",
      "--channel",
      "1",
      "--frames",
      "-9",
      "-o",
      out,
    ]);
    const events = readFileSync(out, "utf8").trim().split("\n").map(JSON.parse);
    expect(status).toBe(0);
    expect(new Set(events.map(({ kind, channel }) => `${kind} ${channel}`))).toEqual(
      new Set(["script 1", "voice.start 1"]),
    );
  });

  it("stops quietly when its reader leaves", async () => {
    const { child, ended } = startCli(["trace", melody, "--seconds", "20000"]);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await ended).toEqual({ status: 0, signal: null, stderr: "" });
  });

  it("keeps a whole file that ends with the fault, and exits with 2", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "stuck.seq"), Uint8Array.of(0xd3, 0x20, 0xfb, 0, 2));
    const { status, stderr } = runCli(["trace", "stuck.seq", "--game", "oot", "--kind", "load,fault", "-o", "t.json"], {
      cwd,
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/error: stuck.seq: frame 0: .*never yields/)]);
    expect(JSON.parse(readFileSync(join(cwd, "t.json"), "utf8")).traceEvents.at(-1).cat).toBe("fault");
  });

  it("stops at a breakpoint, and ends with the state as tables or as a line of JSON that replay passes over", () => {
    const cwd = scratchFolder();
    const args = ["trace", melody, "--send", "channelPan all 5 @3", "--break", "ai.write#12", "--kind", "command,ai"];
    for (const out of ["t.txt", "t.jsonl"]) {
      expect(runCli([...args, "-o", out], { cwd })).toMatchObject({ status: 0, stderr: "" });
      expect(runCli(["trace", "--replay", out], { cwd })).toMatchObject({ status: 0, stderr: "" });
    }
    const text = readFileSync(join(cwd, "t.txt"), "utf8");
    expect(text).toMatch(
      /channelPan \(0x03\) player 0, all channels, pan 5\n.*\nStopped at ai.write#12.*\nChannels\n/s,
    );
    const last = JSON.parse(readFileSync(join(cwd, "t.jsonl"), "utf8").trim().split("\n").at(-1));
    expect(last).toMatchObject({
      version: 1,
      kind: "break",
      event: { kind: "ai.write" },
      state: { players: [{ index: 0 }] },
    });
  });

  it("follows an RSP capture", () => {
    const { stdout } = runCli(["trace", fixturePath("captures", "rsp/mix"), "--frames", "0"]);
    expect(stdout).toContain("3: MIXER in=0x530 out=0x9f0 bytes=688 gain=0xffff (341 cycles)");
  });

  it("replays with status 1 for a wrong read, and never writes over the trace", () => {
    const cwd = scratchFolder();
    const good = readFileSync(fixturePath("traces", "version-1.txt"), "utf8");
    writeFileSync(join(cwd, "t.txt"), good.replace("STATUS = 0x03", "STATUS = 0x43"));
    const { status, stdout } = runCli(["trace", "--replay", "t.txt"], { cwd });
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/^line \d+, frame 0.*busy=true.*\n1 of 8 reads differs/),
    ]);
    expect(runCli(["trace", "--replay", "t.txt", "-o", "t.txt"], { cwd }).stderr).toContain("will not write");
  });
});
