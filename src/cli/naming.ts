import { InputError } from "../../common/errors.js";
import { errorCode } from "./file-errors.js";

/** Does `work`, and says which input any complaint is about. */
export async function naming<Result>(label: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    // A failure to read or write has its path already.
    if (!(error instanceof InputError) || errorCode(error.cause)) throw error;
    throw new InputError(`${label}: ${error.message}`, { cause: error });
  }
}
