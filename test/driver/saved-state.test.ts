import { describe, expect, it } from "vitest";
import { STORED_CLASSES } from "../../driver/snapshot/keys.js";
import { flatten, inflate, stored } from "../../driver/snapshot/object-graph.js";
import { faultOf, Rig, song } from "./rig.js";

const throughJson = (value) => JSON.parse(JSON.stringify(value));

describe("an object graph", () => {
  class Node {
    value = 0;
    next = null;
    bytes = new Uint8Array(0);
  }
  const classes = { node: stored(() => new Node(), { value: "number", next: "next", bytes: "bytes" }) };

  it("keeps cycles, shared parts and the numbers that JSON loses", () => {
    const bytes = Uint8Array.of(1, 2);
    const nodes = [-0, Number.NaN, Number.NEGATIVE_INFINITY].map((value) =>
      Object.assign(new Node(), { value, bytes }),
    );
    for (const [i, node] of nodes.entries()) node.next = nodes[(i + 1) % 3];
    const copy = inflate(throughJson(flatten(nodes[0], classes)), classes);
    expect(copy).toStrictEqual(nodes[0]);
    expect(copy.next.next.next).toBe(copy);
    expect(copy.next.bytes).toBe(copy.bytes);
  });

  it("gives a field that was added later its default", () => {
    expect(inflate({ fields: { node: ["number"] }, nodes: [["node", 5]] }, classes)).toMatchObject({
      value: 5,
      next: null,
    });
  });

  it.each([
    [["Other"], "it has no class Other"],
    [["node", "five"], "node.number is of the wrong type"],
    [["node", [7]], "it has no node 7"],
    [["node"], "a node has the wrong number of fields"],
  ])("refuses the node %j", (node, text) => {
    expect(() => inflate({ fields: { node: ["number"] }, nodes: [node] }, classes)).toThrow(text);
  });
});

it.each(Object.entries(STORED_CLASSES))("each field of a %s has a key of its own", (_, { blank, keys }) => {
  expect(Object.keys(keys).sort()).toEqual(Object.keys(blank()).sort());
  expect(new Set(Object.values(keys)).size).toBe(Object.keys(keys).length);
});

describe("a driver's saved state", () => {
  const sequences = [
    song({ channel: "vibdepth 40 | randvel 50", layer: "top: notedv C4, 7, 99 | notedv E4, 5, 99 | jump top" }),
  ];

  it("goes on with the same commands in another driver", () => {
    const original = new Rig({ sequences }).run(9);
    const copy = new Rig({ sequences, commands: [] });
    copy.driver.loadState(throughJson(original.driver.saveState()));
    copy.bytes.set(original.bytes);
    copy.frame = original.frame;
    expect(copy.run(20).commands()).toEqual(original.run(20).commands());
    expect(copy.commands("ENVMIXER").length).toBeGreaterThan(3);
  });

  it("is refused by the other game, which plays on", () => {
    const rig = new Rig({ game: "mm" }).run(2);
    expect(faultOf(() => rig.driver.loadState(new Rig().driver.saveState())).code).toBe("bad-state");
    expect(rig.run(1).driver.activeVoices()).toBe(1);
  });
});
