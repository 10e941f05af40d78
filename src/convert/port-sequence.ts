import { hex } from "../../common/text.js";
import { type Encoding, encodeInstruction, type GameId } from "../../driver/index.js";
import { Remarks } from "../formats/mus/damage.js";
import { encodingsOf, gameNameOf, instructionsOf } from "../formats/mus/dialects.js";
import type { Instruction } from "../formats/mus/disassemble/decode.js";
import { traceSequence } from "../formats/mus/disassemble/trace.js";
import type { Converted } from "./targets.js";

/** Rewrites the few instructions that differ between the two Zelda games. Nothing moves, so every pointer holds. */
export function portSequence(sequence: Uint8Array, from: GameId, to: GameId): Converted {
  const bytes = sequence.slice();
  const losses = new Remarks();
  const theirs = vocabularyOf(to);
  for (const item of traceSequence(sequence, from).layout.finish()) {
    const { offset, section } = item;
    const known = theirs.get(section) ?? [];
    if (item.type === "skipped" && known.some(({ opcode }) => opcode === bytes[offset])) {
      losses.add(offset, `the byte ${hex(bytes[offset], 2)} was skipped, but is an instruction in ${gameNameOf(to)}`);
    }
    if (item.type !== "instruction" || known.includes(item.encoding)) continue;
    const { mnemonic } = item.encoding;
    const twin = known.find((encoding) => encoding.mnemonic === mnemonic);
    const replacement = twin ? encodeInstruction(twin, item.values) : skipOver(item, known);
    bytes.set(replacement.slice(0, bytes.length - offset), offset);
    if (!twin) losses.add(offset, `${mnemonic} is left out, as ${gameNameOf(to)} does not have it`);
    else if (twin.opcode === item.encoding.opcode)
      losses.add(offset, `${mnemonic} works otherwise in ${gameNameOf(to)}`);
  }
  return { bytes, warnings: losses.lines() };
}

function vocabularyOf(game: GameId): Map<string, Encoding[]> {
  const levels = ["sequence", "channel", "layer"] as const;
  return new Map(levels.map((level) => [level, instructionsOf(encodingsOf(game), level)]));
}

/** A lone opcode stays, since the driver skips one that it does not know. Operands have to be jumped over. */
function skipOver({ size }: Instruction, known: Encoding[]): number[] {
  const jump = known.find(({ mnemonic }) => mnemonic === "rjump");
  return jump && size > 1 ? [jump.opcode, size - 2] : [];
}
