// Flattens a web of objects, with its cycles and shared parts, into data that JSON can hold, and builds it again.

import { DriverFault } from "../fault.js";

/** `[n]` refers to node n. A number that JSON would change is spelt out. */
type Value = number | boolean | string | null | [number] | { number: string };

export interface Graph {
  /** The keys of each class's fields, once. Arrays have none. */
  fields: Record<string, string[]>;
  /** The key of a class, then the values of its fields or its items. The root is first. */
  nodes: [string, ...Value[]][];
}

interface StoredClass {
  blank(): object;
  /** The stored key of each field, by its identifier. */
  keys: Readonly<Record<string, string>>;
}

/** By the key under which each is stored. */
export type StoredClasses = Readonly<Record<string, StoredClass>>;

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Methods and getters hold no state. A getter shows in a type only as a read-only property. */
type HoldsState<T, K extends keyof T> = T[K] extends (...args: never[]) => unknown
  ? false
  : Same<Pick<T, K>, { -readonly [P in K]: T[P] }>;

/** A key for each field of `T`. Being a mapped type, it follows an editor's renaming of a field. */
export type StoredKeys<T> = { [K in keyof T as HoldsState<T, K> extends true ? K : never]: string };

export function stored<T extends object>(blank: () => T, keys: NoInfer<StoredKeys<T>>): StoredClass {
  return { blank, keys };
}

const ARRAYS: Readonly<Record<string, (items: unknown[]) => object>> = {
  Array: () => [],
  Int8Array: (items) => Int8Array.from(items as number[]),
  Uint8Array: (items) => Uint8Array.from(items as number[]),
  Int32Array: (items) => Int32Array.from(items as number[]),
};

export function flatten(root: object, classes: StoredClasses): Graph {
  const names = new Map(Object.entries(classes).map(([name, { blank }]) => [blank().constructor, name]));
  const objects = [root];
  const indices = new Map([[root, 0]]);
  const fields: Graph["fields"] = {};

  function store(value: unknown): Value {
    if (typeof value === "number" && !Number.isFinite(value)) return { number: `${value}` };
    if (Object.is(value, -0)) return { number: "-0" };
    if (typeof value !== "object" || value === null) return value as Value;
    if (!indices.has(value)) indices.set(value, objects.push(value) - 1);
    return [indices.get(value) as number];
  }

  const nodes: Graph["nodes"] = [];
  // The list grows as new objects are met.
  for (const object of objects) {
    const name = names.get(object.constructor) ?? object.constructor.name;
    if (Object.hasOwn(classes, name)) fields[name] ??= Object.keys(object).map((field) => classes[name].keys[field]);
    else if (!Object.hasOwn(ARRAYS, name)) throw new TypeError(`${name} has no key to be saved under`);
    nodes.push([name, ...Object.values(object).map(store)]);
  }
  return { fields, nodes };
}

function refuse(reason: string): never {
  throw new DriverFault("bad-state", `the driver's saved state is damaged: ${reason}`);
}

function create(node: Graph["nodes"][number], classes: StoredClasses): object {
  const [name, ...values] = Array.isArray(node) ? node : refuse("a node is not a list");
  if (Object.hasOwn(classes, name)) return classes[name].blank();
  return Object.hasOwn(ARRAYS, name) ? ARRAYS[name](values) : refuse(`it has no class ${name}`);
}

/** A field that the blank leaves null may hold any object; any other keeps its type. */
function fits(value: unknown, blank: unknown): boolean {
  return blank === null ? typeof value === "object" : value?.constructor === blank?.constructor;
}

/** A field that the graph lacks keeps its blank's value, so a class may gain fields without breaking old graphs. */
export function inflate(graph: Graph, classes: StoredClasses): object {
  if (!Array.isArray(graph?.nodes) || graph.nodes.length === 0) refuse("it is empty");
  const objects = graph.nodes.map((node) => create(node, classes));

  const identifiers = new Map(
    Object.entries(classes).map(([name, { keys }]) => [name, new Map(Object.keys(keys).map((id) => [keys[id], id]))]),
  );

  function fetch(value: Value): unknown {
    if (Array.isArray(value)) return objects[value[0]] ?? refuse(`it has no node ${value[0]}`);
    return typeof value === "object" && value !== null ? Number(value.number) : value;
  }

  for (const [index, [name, ...values]] of graph.nodes.entries()) {
    const object = objects[index] as Record<string, unknown>;
    if (Array.isArray(object)) for (const value of values) object.push(fetch(value));
    if (!Object.hasOwn(classes, name)) continue;
    const keys = graph.fields?.[name];
    if (!Array.isArray(keys) || keys.length !== values.length) refuse(`a ${name} has the wrong number of fields`);
    for (const [i, key] of keys.entries()) {
      const field = identifiers.get(name)?.get(key) ?? refuse(`a ${name} has no field ${key}`);
      const value = fetch(values[i]);
      if (!fits(value, object[field])) refuse(`${name}.${key} is of the wrong type`);
      object[field] = value;
    }
  }
  return objects[0];
}
