import { InputError } from "../../../../common/errors.js";
import { DIALECT_IDS, type DialectId, MAX_SEQUENCE_BYTES } from "../dialects.js";
import { isLevel, SECTION_ALIGNMENT, type Section, UNALIGNED } from "../syntax.js";
import { assembleData, padding } from "./data.js";
import { nameIn } from "./expression.js";
import { assembleInstruction } from "./instruction.js";
import { type Command, parse, type Statement } from "./parse.js";
import { checkOperandCount, type Piece } from "./piece.js";
import { review, type Written } from "./review.js";
import { Symbols } from "./symbols.js";
import { fail, type Include, located, PREPROCESS, type Token } from "./tokens.js";
import { Vocabulary } from "./vocabulary.js";

export interface Assembly {
  bytes: Uint8Array;
  dialect: DialectId;
  /** Places where the game will not read what was written. */
  warnings: string[];
}

/** The games load sequences in blocks of this size, and `.endseq` pads to it. */
const SEQUENCE_ALIGNMENT = 16;

/** The text's `.game` overrules `dialect`. A fault is an `InputError` that gives its line and column. */
export function assemble(text: string, dialect: DialectId = "oot"): Assembly {
  const { statements, unread } = parse(text);
  const assembler = new Assembler(namedDialect(statements) ?? dialect, defineSymbols(statements, unread));
  for (const statement of statements) assembler.add(statement);
  const assembly = assembler.finish();
  if (unread) assembly.warnings.unshift(located(unread, `#include is skipped. If the file is needed, ${PREPROCESS}`));
  return assembly;
}

function namedDialect(statements: readonly Statement[]): DialectId | undefined {
  let named: DialectId | undefined;
  for (const statement of statements) {
    if (statement.kind !== "command" || statement.word !== ".game") continue;
    checkOperandCount(statement, ["game"]);
    const [operand] = statement.operands;
    const dialect = DIALECT_IDS.find((id) => id === nameIn(operand)?.text.toLowerCase());
    if (!dialect) fail(operand.start, `the game must be one of ${DIALECT_IDS.join(", ")}`);
    if (named && named !== dialect) fail(operand.start, `the game is already given as ${named}`);
    named = dialect;
  }
  return named;
}

/** What a section's directive says, or undefined for any other command. */
function headingOf(command: Command): { section: Section; alignment: number; label?: Token } | undefined {
  const { word, operands } = command;
  const isAligned = !word.endsWith(UNALIGNED);
  const name = word.slice(1, isAligned ? undefined : -UNALIGNED.length);
  if (!word.startsWith(".") || !Object.hasOwn(SECTION_ALIGNMENT, name)) return undefined;
  if (operands.length > 0) checkOperandCount(command, ["label"]);
  const label = operands[0] && (nameIn(operands[0]) ?? fail(operands[0].start, "expected the name of a label"));
  const section = name as Section;
  return { section, alignment: isAligned ? SECTION_ALIGNMENT[section] : 1, label };
}

function defineSymbols(statements: readonly Statement[], unread: Include | undefined): Symbols {
  const symbols = new Symbols(unread);
  for (const statement of statements) {
    const token = statement.kind === "command" ? headingOf(statement)?.label : statement.token;
    if (token) symbols.define(token, statement.kind === "constant" ? statement.value : undefined);
  }
  return symbols;
}

/** Gives each statement its place in turn, and then fills in the bytes. */
class Assembler {
  private readonly vocabulary: Vocabulary;
  private readonly pieces: { offset: number; piece: Piece }[] = [];
  private readonly instructions: Written[] = [];
  private section: Section = "sequence";
  private offset = 0;

  constructor(
    private readonly dialect: DialectId,
    private readonly symbols: Symbols,
  ) {
    this.vocabulary = new Vocabulary(dialect);
  }

  add(statement: Statement): void {
    if (statement.kind !== "command") {
      this.symbols.place(statement.token, this.offset);
      return;
    }
    const heading = headingOf(statement);
    const piece = heading ? padding(this.offset, heading.alignment) : this.pieceOf(statement);
    this.pieces.push({ offset: this.offset, piece });
    this.offset += piece.size;
    if (this.offset > MAX_SEQUENCE_BYTES) {
      fail(statement.token, `the sequence grows past the limit of ${MAX_SEQUENCE_BYTES} bytes`);
    }
    this.section = heading?.section ?? this.section;
    if (heading?.label) this.symbols.place(heading.label, this.offset);
  }

  finish(): Assembly {
    const { dialect } = this;
    if (this.offset === 0) throw new InputError("line 1, column 1: expected instructions, but the text has none");
    const bytes = new Uint8Array(this.offset);
    for (const { offset, piece } of this.pieces) bytes.set(piece.bytes(), offset);
    return { bytes, dialect, warnings: review(bytes, dialect, this.instructions) };
  }

  private pieceOf(command: Command): Piece {
    const { offset, symbols, section } = this;
    if (command.word === ".game" || command.word === ".startseq") return padding(offset, 1);
    if (command.word === ".endseq") return padding(offset, SEQUENCE_ALIGNMENT);
    const data = assembleData(command, section, { offset, symbols });
    if (data) return data;
    const form = this.vocabulary.formOf(command, section);
    if (isLevel(section)) this.instructions.push({ token: command.token, offset, section, encoding: form.encoding });
    return assembleInstruction(form, command, { offset, symbols });
  }
}
