// Synthesises the built-in font into a module, so that using it costs no more than decoding its bytes.
import { writeFileSync } from "node:fs";
import { synthesiseFont } from "../src/builtin/font/synthesis/assemble.js";
import { writeFont } from "../src/formats/font/write.js";

const { font, sampleBank, counts } = writeFont(synthesiseFont());
const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");

writeFileSync(
  new URL("../src/builtin/font/font.generated.ts", import.meta.url),
  `// Written by scripts/build-font.ts.
export const COUNTS = ${JSON.stringify(counts)};
export const FONT_BASE64: string = "${base64(font)}";
export const SAMPLE_BANK_BASE64: string = "${base64(sampleBank)}";
`,
);
