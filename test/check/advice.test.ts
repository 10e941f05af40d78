import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { adviceFor } from "../../src/check/advice.js";
import { CODES } from "../../src/check/codes.js";
import { projectRoot } from "../support/shared.js";
import { check, song, withCode } from "./support.js";

it.each([
  ["table-overflow", { channel: "instr 0 | .byte 0x6C" }, /^Use ports 0 to 7.*Super Mario 64/],
  ["table-overflow", { channel: "instr 0 | .byte 0x6C", game: "mm" }, /^Use ports 0 to 7/],
  ["missing-instrument", { channel: "" }, /`instr`/],
  ["missing-instrument", { channel: "instr 9" }, /that the font has/],
  ["script-fault", { start: "spin: jump spin" }, /Put a delay/],
])("fits its advice on %s to the cause (%#)", (code, changes, advice) => {
  expect(withCode(check(song(changes), { seconds: 1 }), code).advice).toMatch(advice);
});

it.each(["table-overflow", "misaligned", "stack-misuse"])(
  "has advice of its own for each %s that the driver reports",
  (code) => {
    const folder = join(projectRoot, "driver");
    const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
    const source = files
      .map((name) => readFileSync(join(folder, name), "utf8"))
      .join("")
      .replace(
        /const reason =([^;]*);\s*(\S*report\(\S*) reason/g,
        (_, reason, call) => call + reason.replace(/\s+/g, " "),
      );
    const messages = [...source.matchAll(new RegExp(`report\\(\\s*"${code}",\\s*(.*)`, "g"))].map(
      ([, message]) => message,
    );
    expect(messages.length).toBeGreaterThan(1);
    expect(new Set([CODES[code][1], ...messages.map((message) => adviceFor(code, message))]).size).toBe(
      messages.length + 1,
    );
  },
);
