import { InputError } from "../../../../common/errors.js";
import { quote } from "../../../../common/text.js";
import type { SourceMap } from "../../../data/song.js";
import { type DialectId, MAX_SEQUENCE_BYTES } from "../dialects.js";
import { isLevel, SECTION_ALIGNMENT, type Section, UNALIGNED } from "../syntax.js";
import { ASEQ_MODE, ASEQ_MODES } from "./aseq.js";
import { assembleData, DATA_ALIGNMENT, padding } from "./data.js";
import { type Expression, isName, nameIn, namesIn } from "./expression.js";
import { assembleInstruction } from "./instruction.js";
import type { Notation } from "./notation.js";
import type { Command, Statement } from "./parse.js";
import { checkOperandCount, type Piece } from "./piece.js";
import { review, type Written } from "./review.js";
import { Symbols } from "./symbols.js";
import { fail, type Token } from "./tokens.js";
import type { Vocabulary } from "./vocabulary.js";

export interface Assembled {
  bytes: Uint8Array;
  dialect: DialectId;
  /** Places where the game will not read what was written. */
  warnings: string[];
  sourceMap: SourceMap;
}

/** The games load sequences in blocks of this size, and `.endseq` pads to it. */
const SEQUENCE_ALIGNMENT = 16;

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

/**
 * Gives each statement its place in turn, and then fills in the bytes. Placing is put off for as long as it can be, so
 * that a length can use a constant that is defined further down.
 */
export class Assembler {
  private readonly symbols: Symbols;
  private readonly pieces: { token: Token; offset: number; piece: Piece }[] = [];
  private readonly instructions: Written[] = [];
  /** The labels since the last byte. */
  private waitingLabels: Token[] = [];
  private unplaced: Statement[] = [];
  private section: Section = "sequence";
  private offset = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly notation: Notation,
    builtin: (name: string) => number | undefined,
  ) {
    this.symbols = new Symbols(notation.caseSensitive, builtin);
  }

  add(statement: Statement): void {
    this.declare(statement);
    this.unplaced.push(statement);
  }

  isDefined(name: Token): boolean {
    return this.symbols.isDefined(name);
  }

  /** The value of an expression that follows the statements added so far. */
  valueHere(written: Expression): number {
    const isMode = (name: Token): boolean => name.text === ASEQ_MODE && !this.isDefined(name);
    const unknown = namesIn(written).find((name) => !this.symbols.isKnown(name) && !isMode(name));
    if (unknown) fail(unknown, `${quote(unknown.text)} is not defined above this line`);
    this.placeAll();
    const mode = ASEQ_MODES.indexOf(this.section);
    const steps = written.steps.map((step) => (isName(step) && isMode(step) ? mode : step));
    const expression = { ...written, steps };
    this.symbols.use(expression);
    return this.symbols.valueOf(expression, this.offset);
  }

  finish(): Assembled {
    this.placeAll();
    if (this.offset === 0) throw new InputError("line 1, column 1: expected instructions, but the text has none");
    const bytes = new Uint8Array(this.offset);
    const lines = this.pieces.map(({ token: { line, file }, offset, piece }) => {
      bytes.set(piece.bytes(), offset);
      return { offset, size: piece.size, line, file };
    });
    const { dialect } = this.vocabulary;
    const warnings = review(bytes, dialect, this.instructions);
    return { bytes, dialect, warnings, sourceMap: { labels: this.symbols.labels(), lines } };
  }

  private declare(statement: Statement): void {
    if (statement.kind === "command") {
      for (const operand of statement.operands) this.symbols.use(operand);
      const label = headingOf(statement)?.label;
      if (label) this.symbols.define(label);
    } else {
      this.symbols.define(statement.token, statement.kind === "constant" ? statement.value : undefined);
    }
  }

  private placeAll(): void {
    for (const statement of this.unplaced) {
      if (statement.kind === "constant") this.symbols.place(statement.token, this.offset);
      else if (statement.kind === "label") this.placeLabel(statement.token);
      else this.placeCommand(statement);
    }
    this.unplaced = [];
  }

  private placeLabel(label: Token): void {
    this.symbols.place(label, this.offset);
    this.waitingLabels.push(label);
  }

  private placeCommand(command: Command): void {
    const heading = headingOf(command);
    if (heading) {
      this.append(command, padding(this.offset, heading.alignment));
      this.section = heading.section;
      if (heading.label) this.placeLabel(heading.label);
      return;
    }
    const alignment = this.notation.alignsData && DATA_ALIGNMENT.get(command.word);
    if (alignment) this.padBeforeLabels(command, padding(this.offset, alignment));
    if (command.word === ".align") this.padBeforeLabels(command, this.pieceOf(command));
    else this.append(command, this.pieceOf(command));
  }

  /** GNU `as` for MIPS moves the labels that stand just before such padding to its end. */
  private padBeforeLabels(command: Command, piece: Piece): void {
    if (piece.size === 0) return;
    const labels = this.waitingLabels;
    this.append(command, piece);
    for (const label of labels) this.symbols.place(label, this.offset);
  }

  private append(command: Command, piece: Piece): void {
    if (piece.size === 0) return;
    this.pieces.push({ token: command.token, offset: this.offset, piece });
    this.waitingLabels = [];
    this.offset += piece.size;
    if (this.offset > MAX_SEQUENCE_BYTES) {
      fail(command.token, `the sequence grows past the limit of ${MAX_SEQUENCE_BYTES} bytes`);
    }
  }

  private pieceOf(command: Command): Piece {
    const { offset, section } = this;
    if (command.word === ".game" || command.word === ".startseq") return padding(offset, 1);
    if (command.word === ".endseq") return padding(offset, SEQUENCE_ALIGNMENT);
    const site = { offset, symbols: this.symbols, notation: this.notation };
    const data = assembleData(command, section, site);
    if (data) return data;
    const form = this.vocabulary.formOf(command, section);
    if (isLevel(section)) this.instructions.push({ token: command.token, offset, section, encoding: form.encoding });
    return assembleInstruction(form, command, site);
  }
}
