import { setImmediate } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { Transport } from "../../../src/web/page/transport.js";

const LENGTH = 40;

/** A deck whose frames are a second long and hold their own number, and a speaker whose clock the test moves. */
async function rig() {
  let at = 0;
  const next = () => ({ samples: at++, view: { frame: at } });
  const deck = {
    seek: vi.fn(async (frame) => {
      at = frame;
      return { frame };
    }),
    play: async (count) => Array.from({ length: Math.min(count, LENGTH - at) }, next),
    step: async () => ({ view: next().view, trace: [`frame ${at - 1}`] }),
  };
  const speaker = {
    given: [],
    heardSeconds: 0,
    get givenSeconds() {
      return this.given.length;
    },
    get wantedSeconds() {
      return this.heardSeconds + 10 - this.givenSeconds;
    },
    get isEmpty() {
      return this.heardSeconds >= this.givenSeconds;
    },
    give: (samples) => speaker.given.push(samples),
    clear: () => Object.assign(speaker, { given: [], heardSeconds: 0 }),
    ...{ start: async () => {}, stop: () => {}, end: () => {} },
  };
  const host = { speaker, mix: {}, changed: () => {}, finished: vi.fn(), failed: vi.fn() };
  const transport = new Transport(deck, { frameSeconds: 1 }, host);
  const hear = async (seconds) => {
    for (let second = 0; second <= seconds; second++) {
      speaker.heardSeconds += Math.sign(second);
      transport.follow();
      await setImmediate();
    }
  };
  transport.play();
  await hear(0);
  return { transport, deck, speaker, host, hear };
}

describe("the transport", () => {
  it("shows the frame that is heard, not the one that was made last", async () => {
    const { transport, speaker, hear } = await rig();
    await hear(7);
    expect(speaker.given.length).toBeGreaterThan(15);
    // The driver is two frames ahead of the DAC.
    expect(transport.view.frame).toBe(5);
  });

  it("steps from the frame that was heard, and plays on from there", async () => {
    const { transport, speaker, hear } = await rig();
    await hear(7);
    transport.step();
    transport.step();
    await hear(0);
    expect(transport).toMatchObject({ playing: false, position: 7, trace: ["frame 6"] });
    transport.play();
    await hear(0);
    expect(speaker.given.slice(0, 2)).toEqual([7, 8]);
  });

  it("drops the seeks that a later one overtakes, and any sound from before them", async () => {
    const { transport, deck, speaker, hear } = await rig();
    speaker.heardSeconds = 5;
    transport.follow();
    for (const frame of [3, 30, 20]) transport.seek(frame);
    await hear(0);
    expect(deck.seek.mock.calls.map(([frame]) => frame)).toEqual([20]);
    expect(speaker.given[0]).toBe(20);
  });

  it("finishes once all has been heard, and then plays from the start", async () => {
    const { transport, speaker, host, hear } = await rig();
    await hear(LENGTH - 1);
    expect(host.finished).not.toHaveBeenCalled();
    await hear(1);
    expect(host.finished).toHaveBeenCalledOnce();
    expect(transport).toMatchObject({ playing: false, position: LENGTH });
    transport.play();
    await hear(0);
    expect(speaker.given[0]).toBe(0);
  });

  it("stops and reports when the worker fails", async () => {
    const { transport, deck, host, hear } = await rig();
    deck.seek.mockRejectedValue(new Error("out of memory"));
    transport.seek(3);
    await hear(0);
    expect(host.failed).toHaveBeenCalledOnce();
    expect(transport.playing).toBe(false);
  });
});
