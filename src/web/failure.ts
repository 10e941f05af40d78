/** An `InputError` is known by its name, since its class does not survive the way from the worker. */
export function failureText(error: unknown): string {
  if (!(error instanceof Error)) return `internal error: ${String(error)}`;
  return error.name === "InputError" || error.name === "PlaybackFault"
    ? error.message
    : `${error.name}: ${error.message}`;
}
