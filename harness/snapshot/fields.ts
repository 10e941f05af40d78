import { damaged } from "./container.js";

/** Copies a saved record of flags and numbers from 0 up, which has to have each field of `like`. */
export function checkedRecord<T extends object>(what: string, saved: unknown, like: T): T {
  const entries = Object.entries(like).map(([name, example]) => {
    const value: unknown = Reflect.get(Object(saved), name);
    const inRange = typeof value !== "number" || (value >= 0 && value <= Number.MAX_SAFE_INTEGER);
    if (typeof value !== typeof example || !inRange) throw damaged(`${what} has no valid "${name}"`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}
