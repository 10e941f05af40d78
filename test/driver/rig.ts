import { AudioThread } from "../../driver/audio-thread.js";
import { play } from "../../driver/commands/builders.js";
import { GAMES } from "../../driver/games/index.js";
import { CachePolicy } from "../../driver/loading/catalog.js";
import { Cartridge } from "../../harness/cartridge.js";
import { disassembleCommand } from "../../rsp/disassembler.js";
import { LOOP_FOR_EVER, singleRegionInstrument } from "../../src/data/font.js";
import { writeFont } from "../../src/formats/font/write.js";
import { assemble } from "../../src/formats/mus/assemble/index.js";

export const SEGMENTS = { Audioseq: 0x100000, Audiobank: 0x400000, Audiotable: 0x700000 };
const ROW_SPACING = 0x10000;

const ENVELOPE = [
  { delay: 1, value: 32000 },
  { delay: -1, value: 0 },
];

/** The driver never looks at encoded data, so zeros will do. */
export function testSample({ length = 4096, loop = undefined, ...rest } = {}) {
  return {
    codec: "adpcm",
    data: new Uint8Array(Math.ceil(length / 16) * 9),
    book: { order: 2, coefficients: new Int16Array(16) },
    length,
    loop: loop && { count: LOOP_FOR_EVER, state: new Int16Array(16), ...loop },
    ...rest,
  };
}

export const instrumentOn = (sample, envelope = ENVELOPE) =>
  singleRegionInstrument({ sample, tuning: 1 }, envelope, 200);

export const fontOf = (...samples) => ({
  instruments: samples.map((sample) => instrumentOn(sample)),
  drums: [],
  effects: [],
});

/** Instrument 0 loops and instrument 1 does not. There is one drum and one effect. */
export function testFont() {
  const once = testSample({ length: 1024 });
  return {
    instruments: [instrumentOn(testSample({ loop: { start: 1024, end: 4096 } })), instrumentOn(once)],
    drums: [{ sample: once, tuning: 1, envelope: ENVELOPE, decayIndex: 200, pan: 64 }],
    effects: [{ sample: once, tuning: 1 }],
  };
}

/** A sequence with one channel and one layer. Each part is .mus text with `|` between statements. */
export function song({ sequence = "", channel = "", layer = "notedv C4, 0x7000, 100", data = "" } = {}) {
  return `initchan 0xFFFF | vol 127 | tempo 224 | ${sequence} | ldchan 0, part | delay 0x7FFF | end
    .channel part | noshort | instr 0 | ${channel} | ldlayer 0, notes | delay 0x7FFF | end
    .layer notes | ${layer} | end
    ${data}`;
}

function table(rows) {
  const bytes = Buffer.alloc(16 * (rows.length + 1));
  bytes.writeUInt16BE(rows.length);
  for (const [
    id,
    { address = id * ROW_SPACING, size, medium = 2, policy = CachePolicy.Temporary, extra = [] },
  ] of rows.entries()) {
    bytes.writeUInt32BE(address, 16 * id + 16);
    bytes.writeUInt32BE(size, 16 * id + 20);
    bytes.set([medium, policy, ...extra], 16 * id + 24);
  }
  return new Uint8Array(bytes);
}

/** A sequence is text, bytes, or `{source, fonts, ...row}`. A font is `{font, ...row}`, and has a sample bank to itself. */
export function scenario({
  game = "oot",
  sequences = [song()],
  fonts = [{}],
  spec = {},
  bankPolicy = CachePolicy.EitherNoSync,
  ...rest
} = {}) {
  const songs = sequences
    .map((entry) => (entry.source === undefined ? { source: entry } : entry))
    .map(({ source, fonts: ids = [0], ...row }) => {
      const bytes = typeof source === "string" ? assemble(source.replaceAll("|", "\n"), game).bytes : source;
      return { bytes, ids, size: bytes.length, ...row };
    });
  const written = fonts.map(({ font = testFont(), ...row }) => ({ ...writeFont(font), row }));
  const lists = songs.map(({ ids }) => [ids.length, ...ids]);
  const offsets = lists.map((_, id) => 2 * lists.length + lists.slice(0, id).flat().length);
  const usual = GAMES[game].specs[0];
  const at = (segment, id, bytes) => ({ address: SEGMENTS[segment] + id * ROW_SPACING, bytes });
  return {
    game,
    tv: "ntsc",
    microcode: "oot",
    heap: GAMES[game].heap,
    segments: SEGMENTS,
    specs: { 0: { ...usual, ...spec, caches: { ...usual.caches, ...spec.caches } } },
    tables: {
      sequences: table(songs),
      fonts: table(
        written.map(({ font, counts, row }, id) => ({
          size: font.length,
          extra: [id, 0xff, counts.instruments, counts.drums, 0, counts.effects],
          ...row,
        })),
      ),
      sampleBanks: table(written.map(({ sampleBank }) => ({ size: sampleBank.length, policy: bankPolicy }))),
      sequenceFonts: Uint8Array.from([...offsets.flatMap((offset) => [offset >> 8, offset & 0xff]), ...lists.flat()]),
    },
    cart: [
      ...songs.map(({ bytes }, id) => at("Audioseq", id, bytes)),
      ...written.flatMap(({ font, sampleBank }, id) => [at("Audiobank", id, font), at("Audiotable", id, sampleBank)]),
    ],
    commands: [{ frame: 0, ...play(0, 0) }],
    ...rest,
  };
}

/** The driver alone, with an AI that always has the same amount left, and a log of what it does. */
export class Rig {
  readonly bytes = new Uint8Array(4 << 20);
  readonly log = {
    notes: [],
    dropped: [],
    stolen: [],
    problems: [],
    evicted: [],
    refused: [],
    loaded: [],
    transfers: [],
  };
  readonly driver: AudioThread;
  frame = 0;
  hasTask = false;

  constructor(options = {}) {
    const { commands, ...config } = scenario(options);
    const { log } = this;
    const cartridge = new Cartridge(config.cart, { bytes: this.bytes, layout: "big-endian" });
    const host = {
      rdram: { bytes: this.bytes, layout: "big-endian" },
      readAi: (offset) => (offset === 4 ? 560 : 0),
      writeAi() {},
      transfer: (from, to, size) => {
        log.transfers.push({ frame: this.frame, from, to, size });
        cartridge.transfer(from, to, size);
      },
    };
    this.driver = new AudioThread(config, host, {
      noteStarted: ({ key, channel }) => log.notes.push({ key, channel: channel.index, tick: channel.player.tick }),
      noteDropped: ({ key }) => log.dropped.push(key),
      voiceStolen: ({ origin }, { key }, wasHeld) => log.stolen.push({ from: origin.key, by: key, wasHeld }),
      problem: (problem) => log.problems.push(problem),
      evicted: (eviction) => log.evicted.push(eviction),
      loadRefused: (refusal) => log.refused.push(refusal),
      loaded: (resource) => log.loaded.push({ frame: this.frame, ...resource }),
    });
    this.send(...commands);
  }

  send(...commands) {
    for (const command of commands) this.driver.queue(command);
    if (commands.length > 0) this.driver.submit();
    return this;
  }

  run(frames) {
    for (const end = this.frame + frames; this.frame < end; this.frame++)
      this.hasTask = this.driver.update(this.frame * 781250 + 1);
    return this;
  }

  get keys() {
    return this.log.notes.map(({ key }) => key);
  }

  get problemCodes() {
    return [...new Set(this.log.problems.map(({ code }) => code))];
  }

  get channel() {
    return this.driver.players[0].channels[0];
  }

  /** The last task's commands that begin with `mnemonic`, disassembled. */
  commands(mnemonic = "") {
    const { listAddress, commandCount } = this.driver.task;
    const view = new DataView(this.bytes.buffer, listAddress);
    const all = Array.from({ length: commandCount }, (_, i) =>
      disassembleCommand(view.getUint32(8 * i), view.getUint32(8 * i + 4)),
    );
    return all.filter((line) => line.startsWith(mnemonic));
  }
}

export const command = (op, args = [], data = 0) => ({ op, args: [0, 1, 2].map((i) => args[i] ?? 0), data });

export function faultOf(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error("expected a fault");
}
