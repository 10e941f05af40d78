import fc from "fast-check";
import { assemble } from "../../../src/formats/mus/assemble/index.js";
import { disassemble } from "../../../src/formats/mus/disassemble/index.js";

/** In these tests " | " stands for a line break. */
export const lines = (text) => text.replaceAll(" | ", "\n");

export const bytesOf = (text, dialect) => assemble(lines(text), dialect).bytes;

export const hexOf = (bytes) => Buffer.from(bytes).toString("hex").toUpperCase().replace(/..\B/g, "$& ");

export const fromHex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));

export const roundTrip = (bytes, dialect) => assemble(disassemble(bytes, dialect)).bytes;

/** A song with every kind of section. */
export const SONG = `
; Two parts, one of them chosen from a table
BEAT = 48
.sequence start
    mutebhv     0x20
    initchan    0b11
    ldshortvelarr levels
again:
    tempo       120
    ldchan      0, melody
    ldchan      1, drums
    delay       4 * BEAT
    jump        again

.channel melody
    noshort
    instr       0
    notepri     0, 10
    env         swell
    ldfilter    taps
    ldi         12
    stseq       0, tune + 1
    ldlayer     0, tune
    delay       4 * BEAT
    end

.channel drums
    instr       FONTANY_INSTR_DRUM
    dyntbl      patterns
    ldi         1
    dynldlayer  0
    delay       4 * BEAT
    end

.layer tune
    transpose   0
    notedvg     C4, BEAT, 100, 64
    notevg      F#4, 90, 0          // as long as the last
    lldelay     BEAT
    end

.layer plain
    ldshortvel  0
    shortdvg    3, 24
    end

.layer busy
    ldshortvel  1
    shortdvg    5, 12
    end

.table patterns
    entry       plain
    entry       busy

.array levels
    .byte       80, 127

.envelope swell
    point       10, 32700
    hang

.filter taps
    filter      0, 0, 0, 32767, 0, 0, 0, 0
`;

/** A text with up to four of its words replaced by others of its own, or by `extra` ones. */
export function reworded(text, extra) {
  const words = text.split(/(\s+)/);
  const edit = fc.tuple(fc.noBias(fc.nat(words.length - 1)), fc.constantFrom(...words, ...extra));
  return fc.array(edit, { maxLength: 4 }).map((edits) => Object.assign([...words], Object.fromEntries(edits)).join(""));
}
