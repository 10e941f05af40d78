/** A count with its noun, such as "1 frame" or "3 frames". */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Things by their numbers, such as "drum 12" or "channels 0-3, 7". */
export function numbered(noun: string, numbers: readonly number[]): string {
  const all = new Set(numbers);
  const runs = [...all]
    .filter((number) => !all.has(number - 1))
    .sort((a, b) => a - b)
    .map((first) => {
      let last = first;
      while (all.has(last + 1)) last++;
      return last > first ? `${first}-${last}` : `${first}`;
    });
  return `${noun}${all.size > 1 ? "s" : ""} ${runs.join(", ")}`;
}
