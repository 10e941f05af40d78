/** Binary search in a list whose items pass `test` up to some point and fail it from there on. -1 if none passes. */
export function lastIndexWhere<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let low = -1;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (test(items[middle])) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** For sorting by several keys: the first in which two differ decides, and the lower comes first. */
export function compareKeys(a: readonly number[], b: readonly number[]): number {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index < 0 ? 0 : a[index] - b[index];
}
