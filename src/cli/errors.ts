import { InputError } from "../../common/errors.js";

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "the name is too long",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EROFS: "the disk is read-only",
  EMFILE: "too many files are open",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function plainReason(error: Error): string {
  return REASONS[errorCode(error) ?? ""] ?? error.message;
}

/** Runs file operations on `path`, and puts a failure of theirs in plain words. */
export function withFile<Result>(verb: "read" | "write", path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    const missing = verb === "read" ? "there is no such file or folder" : "its folder does not exist";
    const reason = code === "ENOENT" ? missing : plainReason(error as Error);
    throw new InputError(`cannot ${verb} ${path}: ${reason}`, { cause: error });
  }
}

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
