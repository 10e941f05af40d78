import { quote } from "../../../../common/text.js";
import type { Encoding, ScriptLevel } from "../../../../driver/index.js";
import { DIALECT_IDS, type DialectId, encodingsOf, gameNameOf, instructionsOf } from "../dialects.js";
import { ALIASES, LONG_FORM, type Section } from "../syntax.js";
import { refuseMacroCall } from "./expression.js";
import type { Form } from "./instruction.js";
import type { Command } from "./parse.js";
import { fail } from "./tokens.js";

const LEVELS: readonly ScriptLevel[] = ["sequence", "channel", "layer"];

/** The instructions of one game by their mnemonics. */
export class Vocabulary {
  private readonly rows = new Map<string, Encoding>();

  constructor(readonly dialect: DialectId) {
    const encodings = encodingsOf(dialect);
    for (const level of LEVELS) {
      for (const row of instructionsOf(encodings, level)) this.rows.set(`${level} ${row.mnemonic.toLowerCase()}`, row);
    }
  }

  find(section: Section, mnemonic: string): Encoding | undefined {
    return this.rows.get(`${section} ${mnemonic}`);
  }

  formOf({ word, token, operands }: Command, section: Section): Form {
    const spelled = word === "lldelay" && section === "channel" ? `delay${LONG_FORM}` : (ALIASES.get(word) ?? word);
    const longForm = spelled.endsWith(LONG_FORM);
    const mnemonic = longForm ? spelled.slice(0, -LONG_FORM.length) : spelled;
    const encoding = this.find(section, mnemonic);
    if (encoding) return { encoding, longForm };
    if (this.levelsWith(mnemonic).length === 0) refuseMacroCall(token, operands[0]?.start);
    return fail(token, this.whyUnknown(token.text, mnemonic, section));
  }

  levelsWith(mnemonic: string): ScriptLevel[] {
    return LEVELS.filter((level) => this.rows.has(`${level} ${mnemonic}`));
  }

  private whyUnknown(text: string, mnemonic: string, section: Section): string {
    const levels = this.levelsWith(mnemonic).map((level) => `.${level}`);
    if (levels.length > 0) return `${text} belongs in a ${levels.join(" or ")} section, not in .${section}`;
    const other = DIALECT_IDS.find((dialect) => new Vocabulary(dialect).levelsWith(mnemonic).length > 0);
    if (other) return `${gameNameOf(this.dialect)} has no ${text}: it needs ".game ${other}"`;
    return `${quote(text)} is not ${text.startsWith(".") ? "a directive" : "an instruction"}, nor a label, which ends in ":"`;
  }
}
