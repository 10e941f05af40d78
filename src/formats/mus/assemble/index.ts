import { InputError } from "../../../../common/errors.js";
import { DEFAULT_GAME } from "../../../data/games.js";
import { decodeText } from "../../text.js";
import { DIALECT_IDS, type DialectId } from "../dialects.js";
import { builtinValue } from "../names.js";
import {
  ASEQ_DIALECTS,
  ASEQ_HEADER,
  aseqConstants,
  aseqPrelude,
  dialectOfBuild,
  FONT_HEADER,
  SEQUENCE_TABLE,
} from "./aseq.js";
import { type Assembled, Assembler } from "./assembler.js";
import { nameIn } from "./expression.js";
import { Expander } from "./gnu-directives.js";
import { GNU, MUS, type Notation, SEQ64 } from "./notation.js";
import { parseLine } from "./parse.js";
import { checkOperandCount } from "./piece.js";
import { describeMissing, MAX_CHARACTERS, Preprocessor, type ReadHeader } from "./preprocess.js";
import { firstWords, looksLikeSeq64, parseSeq64 } from "./seq64.js";
import { SM64_WORDS } from "./seq64-words.js";
import { fail, type Line } from "./tokens.js";
import { Vocabulary } from "./vocabulary.js";

export type { ReadHeader } from "./preprocess.js";

export interface AssembleOptions {
  readHeader?: ReadHeader;
  /** Macros that are defined before the text, as by `-D`. */
  defines?: Readonly<Record<string, string | number>>;
  /** Takes every text for our own notation and reads no header, as the first release did. */
  firstRelease?: boolean;
}

export interface Assembly extends Assembled {
  /** The font that the sequence starts with, if it includes a font's header. */
  font?: number;
}

/** Assembles a file in any text encoding. */
export function assembleFile(file: Uint8Array, dialect?: DialectId, options?: AssembleOptions): Assembly {
  if (file.length > MAX_CHARACTERS) {
    throw new InputError(`The text has ${file.length} bytes, past the limit of ${MAX_CHARACTERS}`);
  }
  return assemble(decodeText(file), dialect, options);
}

/** What the text says of its game overrules `dialect`. A fault is an `InputError` that gives its line and column. */
export function assemble(text: string, dialect: DialectId = DEFAULT_GAME, given: AssembleOptions = {}): Assembly {
  const options = given.firstRelease ? { firstRelease: true } : given;
  const [likeliest, ...others] = readingsOf(text, dialect, options);
  const assembly = attempt(text, likeliest, options);
  if (!(assembly instanceof InputError)) return assembly;
  for (const reading of others) {
    const other = attempt(text, reading, options);
    if (other instanceof InputError) continue;
    if (likeliest.notation === GNU && reading.notation === MUS) {
      other.warnings.unshift(`It is read as .mus text, because GNU as would refuse it at ${assembly.message}`);
    }
    return other;
  }
  throw assembly;
}

interface Reading {
  notation: Notation;
  dialect: DialectId;
}

const INCLUDE = /^[ \t]*#[ \t]*include\b.*/gm;

/** A first look, for the preprocessor. `namedDialect` has the last word. */
function gameLineIn(text: string): DialectId | undefined {
  const name = /^[ \t]*\.game[ \t]+(\w+)/im.exec(text)?.[1].toLowerCase();
  return DIALECT_IDS.find((id) => id === name);
}

/** The ways to read a text, the likeliest first. Our own notation is always among them. */
function readingsOf(text: string, dialect: DialectId, options: AssembleOptions): Reading[] {
  const own = { notation: MUS, dialect };
  if (options.firstRelease) return [own];
  const includes = text.match(INCLUDE) ?? [];
  const hasStart = /\.startseq\b/.test(text);
  if (includes.some((line) => hasStart || /\baseq\.h\b/.test(line))) {
    const built = dialectOfBuild(options.defines?.MML_VERSION?.toString(), options.readHeader);
    // With nothing else to go by, an instruction or a name that only one game has says which it is.
    const dialects = built ? [built] : [...new Set([dialect, ...ASEQ_DIALECTS])];
    const asSource = dialects.map((each) => ({ notation: GNU, dialect: each }));
    // The disassembler writes `.game` and never `.startseq`, which GNU `as` cannot do without.
    return gameLineIn(text) && !hasStart ? [own, ...asSource] : [...asSource, own];
  }
  if (!looksLikeSeq64(text, new Vocabulary(dialect))) return [own];
  const isSm64 = firstWords(text).some((word) => SM64_WORDS.includes(word));
  return [{ notation: SEQ64, dialect: isSm64 ? "sm64" : dialect }, own];
}

function attempt(text: string, { notation, dialect: given }: Reading, options: AssembleOptions): Assembly | InputError {
  let source: Preprocessor | undefined;
  try {
    source = preprocess(text, notation, gameLineIn(text) ?? given, options);
    const { lines, missing, included } = source;
    const dialect = (notation !== SEQ64 && namedDialect(lines, notation)) || given;
    const constants = aseqConstants(dialect);
    const builtin = (name: string): number | undefined => builtinValue(name) ?? constants.get(name.toUpperCase());
    const vocabulary = new Vocabulary(dialect);
    const assembler = new Assembler(vocabulary, notation, builtin);
    const expander = new Expander(source, notation, assembler);
    if (notation === SEQ64) for (const statement of parseSeq64(lines, vocabulary)) assembler.add(statement);
    else expander.expand();
    const assembled = assembler.finish();
    assembled.warnings.unshift(...expander.warnings);
    if (missing) assembled.warnings.unshift(describeMissing(missing));
    const font = included.flatMap((name) => FONT_HEADER.exec(name)?.[1] ?? []).at(-1);
    return { ...assembled, font: notation === GNU && font ? Number(font) : undefined };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!source?.missing || !/is not (defined|an instruction.*)$/.test(error.message)) return error;
    return new InputError(`${error.message}, and at ${describeMissing(source.missing)}`);
  }
}

function preprocess(text: string, notation: Notation, dialect: DialectId, options: AssembleOptions): Preprocessor {
  const isGnu = notation === GNU;
  const constants = isGnu ? aseqConstants(dialect) : undefined;
  const defines = Object.entries(options.defines ?? {}).map(([name, value]) => `#define ${name} ${value}\n`);
  return new Preprocessor(text, notation, {
    prelude: isGnu ? aseqPrelude(dialect, defines.join("")) : defines.join(""),
    readHeader: (path) => (ASEQ_HEADER.test(path) ? "" : options.readHeader?.(path)),
    isOptional: (name) => name === SEQUENCE_TABLE || FONT_HEADER.test(name),
    constant: (name) => constants?.get(name),
  });
}

function namedDialect(lines: readonly Line[], notation: Notation): DialectId | undefined {
  let named: DialectId | undefined;
  const naming = lines.filter((line) => line.some(({ text }) => text.toLowerCase() === ".game"));
  for (const statement of naming.flatMap((line) => parseLine(line, notation))) {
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
