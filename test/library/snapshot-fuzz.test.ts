import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AudioSubsystem } from "../../src/index.js";
import { fuzzTimes, mutated, unlessRefused } from "../support/fuzz.js";
import { forged, play, resealed, setupOf, wired } from "./support.js";

const WHOLE = "the whole subsystem";
const RUNS = fuzzTimes(0.2);
const ODD_VALUES = [-1, 0, 1, 0.5, 255, 65536, 2 ** 31, -(2 ** 31), 1e300, null, true, "x", [], { number: "NaN" }];

function running(name, frames) {
  const audio = new AudioSubsystem(setupOf(name));
  play(audio, frames);
  return { audio, good: audio.snapshot() };
}

/** A refusal has to leave everything as it was. What is accepted has to play, or stop with an `InputError`. */
function tryOn(target, good, snapshot, playOn) {
  target.restore(good);
  const restore = () => {
    target.restore(snapshot);
    return true;
  };
  if (unlessRefused(restore)) unlessRefused(playOn);
  else expect(Buffer.from(target.snapshot()).equals(good)).toBe(true);
}

/** Makes each class as likely as any other to be hit, however few objects it has. */
function editNode({ nodes }, [classPick, nodePick, fieldPick, value]) {
  const names = [...new Set(nodes.map(([name]) => name))];
  const peers = nodes.filter(([name]) => name === names[classPick % names.length]);
  const node = peers[nodePick % peers.length];
  const field = 1 + (fieldPick % Math.max(1, node.length - 1));
  // A reference is pointed at another object of its class, which the check of types lets through.
  const target = Array.isArray(node[field]) && nodes[node[field][0]];
  const alike = nodes.flatMap(([name], index) => (name === (target?.[0] ?? "note") ? [[index]] : []));
  node[field] = target || node[field] === null ? alike[classPick % alike.length] : value;
}

const pick = fc.noBias(fc.nat(100_000));
const oddValue = fc.noBias(fc.constantFrom(...ODD_VALUES));

describe.each([
  ["oot/mixed-1", 45],
  ["mm/cache-async", 12],
])("a made-up snapshot of %s", (name, frames) => {
  const { audio, good } = running(name, frames);
  const playOn = () => {
    play(audio, 12);
    audio.player().channel(3).readPort(0);
    audio.player().play(0);
    audio.pull(new Float32Array(2000), new Float32Array(2000));
  };

  it("ends in sound or a named error when its bytes are changed and its checksum repaired", () => {
    const property = fc.property(mutated(good, { focus: [8, 40] }), (bytes) =>
      tryOn(audio, good, resealed(bytes), playOn),
    );
    fc.assert(property, RUNS);
  });

  it("ends in sound or a named error when the driver's state is changed", () => {
    const edits = fc.array(fc.tuple(pick, pick, pick, oddValue), { minLength: 1, maxLength: 3 });
    const property = fc.property(edits, (changes) => {
      const change = ({ state }) => changes.map((edit) => editNode(state.driver, edit));
      tryOn(audio, good, forged(WHOLE, good, change), playOn);
    });
    fc.assert(property, RUNS);
  });
});

it("refuses or plays any value in the state of the AI, the schedule or the position", () => {
  const { audio, good } = running("oot/one-note", 10);
  const property = fc.property(fc.constantFrom("ai", "schedule", "position"), pick, oddValue, (part, index, value) => {
    const change = ({ state }) => {
      const names = Object.keys(state[part]);
      state[part][names[index % names.length]] = value;
    };
    tryOn(audio, good, forged(WHOLE, good, change), () => audio.pull(new Float32Array(2000), new Float32Array(2000)));
  });
  fc.assert(property, RUNS);
});

it.each(["ai", "rsp", "driver"])("refuses or plays a changed snapshot of the %s alone", (part) => {
  const host = wired(setupOf("oot/one-note"));
  play(host, 10);
  const good = host[part].snapshot();
  const property = fc.property(mutated(good, { focus: [8, 40] }), (bytes) =>
    tryOn(host[part], good, resealed(bytes), () => play(host, 2)),
  );
  fc.assert(property, RUNS);
});

describe("a state that the driver could not run from", () => {
  const { audio, good } = running("oot/melody", 20);
  const withField = (name, field, value) =>
    forged(WHOLE, good, ({ state: { driver } }) => {
      const index = driver.nodes.findIndex(([kind]) => kind === name);
      driver.nodes[index][1 + driver.fields[name].indexOf(field)] = value(index, driver);
    });
  const sharedPool = (_, { nodes, fields }) => nodes[0][1 + fields.driver.indexOf("notePool")];

  it.each([
    ["note", "next", (index) => [index], "voice lists"],
    ["player", "notePool", sharedPool, "voice pools"],
    ["driver", "specId", () => -1, "spec"],
    ["timing", "ticksPerTask", () => 2 ** 31, "ticks"],
    ["commandQueue", "reading", () => 0.5, "command queue"],
  ])("is refused: %s.%s", (name, field, value, what) => {
    expect(() => audio.restore(withField(name, field, value))).toThrow(
      `damaged: the driver's ${what} cannot be as saved`,
    );
  });

  it("is blamed on the snapshot if it shows only later, and a good snapshot mends it", () => {
    audio.restore(withField("driver", "reverbCount", () => 9));
    expect(() => audio.runFrame()).toThrow("frame 20: cannot go on from the snapshot, which may be damaged");
    audio.restore(good);
    expect(audio.runFrame().some(Boolean)).toBe(true);
  });
});
