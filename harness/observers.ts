/** An observer that calls the hooks of both, each on its own object. Of any other property, `first`'s is kept. */
export function combineObservers<Observer extends object>(first: Observer, second: Observer): Observer {
  const combined: Record<string, unknown> = {};
  for (const name of new Set([...propertyNames(first), ...propertyNames(second)])) {
    const values = [first, second].map((observer): unknown => {
      const value: unknown = Reflect.get(observer, name);
      return typeof value === "function" ? value.bind(observer) : value;
    });
    const [one, other] = values;
    combined[name] = one ?? other;
    if (typeof one !== "function" || typeof other !== "function") continue;
    combined[name] = (...args: unknown[]): void => {
      one(...args);
      other(...args);
    };
  }
  return combined as Observer;
}

/** With the methods of its class, if it has one. */
function propertyNames(value: object | null): string[] {
  if (value === null || value === Object.prototype) return [];
  const own = Object.getOwnPropertyNames(value).filter((name) => name !== "constructor");
  return [...own, ...propertyNames(Object.getPrototypeOf(value))];
}
