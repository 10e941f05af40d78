import * as v from "valibot";
import { InputError } from "../../common/errors.js";

const SHOWN_CHARACTERS = 40;

export type IntegerSchema = v.GenericSchema<number>;

export function integer(min: number, max: number): IntegerSchema {
  const message = `a whole number from ${min} to ${max}`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
}

export const u8 = integer(0, 0xff);
export const u32 = integer(0, 0xffff_ffff);

/** `where` names the file, or its line, in messages. */
export function parseJson(text: string, where: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${where} is not valid JSON: ${(error as Error).message}`);
  }
}

/** A schema's own messages say what was expected, such as "a whole number". */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  where: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true, message: (issue) => issue.expected ?? issue.type });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const key = v.getDotPath(issue) ?? "the content";
  if (issue.input === undefined) throw new InputError(`${where}: ${key} is missing`);
  const found = issue.received.slice(0, SHOWN_CHARACTERS) + (issue.received.length > SHOWN_CHARACTERS ? "…" : "");
  throw new InputError(`${where}: ${key} is ${found}, expected ${issue.message}`);
}
