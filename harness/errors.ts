/** The input is at fault, not the program. The message names the cause and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}
