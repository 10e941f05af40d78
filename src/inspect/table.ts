type Cell = string | number | undefined;

export type Row = Record<string, Cell>;

const GAP = "  ";
/** One long name from a file must not widen every row. */
const WIDEST_PADDING = 48;

/** Lays rows out under their keys. A column with nothing in it is left out, and one of numbers is aligned right. */
export function table(rows: readonly Row[]): string[] {
  const keys = [...new Set(rows.flatMap(Object.keys))].filter((key) => rows.some((row) => row[key] !== undefined));
  const columns = keys.map((key) => {
    const cells = [words(key), ...rows.map((row) => String(row[key] ?? ""))];
    const widest = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
    const width = Math.min(WIDEST_PADDING, widest);
    const isNumeric = rows.every((row) => typeof row[key] !== "string");
    return cells.map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = (columns[0] ?? []).map((_, line) => columns.map((cells) => cells[line]).join(GAP));
  return lines.map((line) => GAP + line.trimEnd());
}

/** "noteCount" as "Note count". */
export function words(key: string): string {
  return key[0].toUpperCase() + key.slice(1).replace(/(?<=[a-z\d])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
