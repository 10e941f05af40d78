// Flattens a web of objects, with its cycles and shared parts, into data that JSON can hold, and builds it again.

import { DriverFault } from "./fault.js";

/** `[n]` refers to node n. A number that JSON would change is spelt out. */
type Value = number | boolean | string | null | [number] | { number: string };

export interface Graph {
  /** The field names of each class, once. Arrays have none. */
  fields: Record<string, string[]>;
  /** A class name, then the values of its fields or its items. The root is first. */
  nodes: [string, ...Value[]][];
}

/** Makes a blank object of each class, by the name under which it is stored. */
export type Blanks = Readonly<Record<string, () => object>>;

const ARRAYS: Readonly<Record<string, (items: unknown[]) => object>> = {
  Array: () => [],
  Int8Array: (items) => Int8Array.from(items as number[]),
  Uint8Array: (items) => Uint8Array.from(items as number[]),
  Int32Array: (items) => Int32Array.from(items as number[]),
};

export function flatten(root: object, blanks: Blanks): Graph {
  const names = new Map(Object.entries(blanks).map(([name, blank]) => [blank().constructor, name]));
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
    if (Object.hasOwn(blanks, name)) fields[name] ??= Object.keys(object);
    else if (!Object.hasOwn(ARRAYS, name)) throw new TypeError(`${name} cannot be saved`);
    nodes.push([name, ...Object.values(object).map(store)]);
  }
  return { fields, nodes };
}

function refuse(reason: string): never {
  throw new DriverFault("bad-state", `the driver's saved state is damaged: ${reason}`);
}

function create(node: Graph["nodes"][number], blanks: Blanks): object {
  const [name, ...values] = Array.isArray(node) ? node : refuse("a node is not a list");
  if (Object.hasOwn(blanks, name)) return blanks[name]();
  return Object.hasOwn(ARRAYS, name) ? ARRAYS[name](values) : refuse(`it has no class ${name}`);
}

/** A field that the blank leaves null may hold any object; any other keeps its type. */
function fits(value: unknown, blank: unknown): boolean {
  return blank === null ? typeof value === "object" : value?.constructor === blank?.constructor;
}

/** A field that the graph lacks keeps its blank's value, so a class may gain fields without breaking old graphs. */
export function inflate(graph: Graph, blanks: Blanks): object {
  if (!Array.isArray(graph?.nodes) || graph.nodes.length === 0) refuse("it is empty");
  const objects = graph.nodes.map((node) => create(node, blanks));

  function fetch(value: Value): unknown {
    if (Array.isArray(value)) return objects[value[0]] ?? refuse(`it has no node ${value[0]}`);
    return typeof value === "object" && value !== null ? Number(value.number) : value;
  }

  for (const [index, [name, ...values]] of graph.nodes.entries()) {
    const object = objects[index] as Record<string, unknown>;
    if (Array.isArray(object)) for (const value of values) object.push(fetch(value));
    if (!Object.hasOwn(blanks, name)) continue;
    const fields = graph.fields?.[name];
    if (!Array.isArray(fields) || fields.length !== values.length) refuse(`a ${name} has the wrong number of fields`);
    for (const [i, field] of fields.entries()) {
      const value = fetch(values[i]);
      if (!Object.hasOwn(object, field) || !fits(value, object[field])) refuse(`${name}.${field} is of the wrong type`);
      object[field] = value;
    }
  }
  return objects[0];
}
