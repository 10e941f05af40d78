/** The SDK's two microcodes: the standard one, and that of its n_audio library. */

import { SdkFlag, SdkOpcode } from "../encoding.js";
import {
  bitsOf,
  command,
  count,
  decodes,
  dmem,
  type Effect,
  flags,
  HIGH_1,
  Kernels,
  LOW_0,
  LOW_1,
  type Microcode,
  number,
  rdram,
  resamples,
  sets,
  type Usage,
  wholeTurns,
} from "./microcode.js";

const { Init, Loop, CarryOver, Left, Volume, Aux } = SdkFlag;

const CODE_BOOK_BYTES = 0x100;
const ADPCM_FRAME_BYTES = 9;
const WORD_1 = bitsOf(1, 0, 32);
const CLEAR_FIELDS = [dmem("at", LOW_0), count("bytes", LOW_1)];
const MOVE_FIELDS = [dmem("in", LOW_0), dmem("out", HIGH_1), count("bytes", LOW_1)];
const MIX_FIELDS = [dmem("in", HIGH_1), dmem("out", LOW_1), number("gain", LOW_0)];

const ABI1_CODE_BOOK = 0x4c0;
const ABI1_BUFFERS = 0x5c0;

/** An address in RDRAM whose top byte is a segment. */
const segmented = (name: string) => rdram(name, WORD_1);

/** The buffers of the last SETBUFF. The command's address, if it has one, uses a segment. */
function buffers(use: Usage, address?: number): { input: number; output: number; bytes: number } {
  if (address !== undefined) use.get(`segment ${address >>> 24}`);
  const { in: input = 0, out = 0, bytes = 0 } = use.get("buffers");
  return { input: ABI1_BUFFERS + input, output: ABI1_BUFFERS + out, bytes };
}

const abi1Envelope: Effect = (o, use) => {
  const { input, output, bytes } = buffers(use, o.state);
  const { right = 0, wetLeft = 0, wetRight = 0 } = use.get("aux buffers");
  const size = wholeTurns(o.flags & Init ? Math.max(bytes, 32) : bytes, 16);
  const settings = o.flags & Init ? ["left volume", "right volume", "left rate", "right rate", "gains"] : [];
  for (const setting of settings) use.get(setting);
  use.read(input, size);
  use.update(output, size);
  for (const bus of o.flags & Aux ? [right, wetLeft, wetRight] : [right]) use.update(ABI1_BUFFERS + bus, size);
};

const SETVOL_FLAGS = flags({ Left, Volume, Aux });

export const ABI1: Microcode<"abi1"> = {
  name: "abi1",
  signature: [
    [0, 1],
    [0x28, 0x1e24_138c],
    [0x30, 0xf000_0f00],
  ],
  build: { text: { bytes: 0xe20, crc: 0x0efb_cde7 }, data: { bytes: 0x2c0, crc: 0xe495_04b8 } },
  textAddress: 0x80,
  kernels: Kernels.Abi1,
  commands: {
    [SdkOpcode.NoOperation]: command("SPNOOP", []),
    [SdkOpcode.DecodeAdpcm]: command("ADPCM", [flags({ Init, Loop }), segmented("state")], (o, use) => {
      const { input, output, bytes } = buffers(use, o.state);
      if (o.flags & Loop) use.get("loop");
      use.read(ABI1_CODE_BOOK, CODE_BOOK_BYTES);
      decodes(use, input, output, bytes, ADPCM_FRAME_BYTES);
    }),
    [SdkOpcode.Clear]: command("CLEARBUFF", CLEAR_FIELDS, (o, use) =>
      use.write(ABI1_BUFFERS + o.at, o.bytes && wholeTurns(o.bytes, 16)),
    ),
    [SdkOpcode.EnvelopeMix]: command("ENVMIXER", [flags({ Init, Aux }), segmented("state")], abi1Envelope),
    [SdkOpcode.Load]: command("LOADBUFF", [segmented("from")], (o, use) => {
      const { input, bytes } = buffers(use, o.from);
      use.write(input & ~7, bytes && wholeTurns(bytes, 8));
    }),
    [SdkOpcode.Resample]: command(
      "RESAMPLE",
      [flags({ Init, CarryOver }), number("pitch", LOW_0), segmented("state")],
      (o, use) => {
        const { input, output, bytes } = buffers(use, o.state);
        resamples(use, input, output, wholeTurns(bytes, 16), o.pitch);
      },
    ),
    [SdkOpcode.Save]: command("SAVEBUFF", [segmented("to")], (o, use) => {
      const { output, bytes } = buffers(use, o.to);
      use.read(output & ~7, bytes && wholeTurns(bytes, 8));
    }),
    [SdkOpcode.Segment]: command("SEGMENT", [count("segment", bitsOf(1, 24, 8)), rdram("base")], (o, use) =>
      use.set(`segment ${o.segment}`, o),
    ),
    [SdkOpcode.SetBuffers]: (set) =>
      set & Aux
        ? command(
            "SETBUFF",
            [flags({ Aux }), dmem("right", LOW_0), dmem("wetLeft", HIGH_1), dmem("wetRight", LOW_1)],
            sets("aux buffers"),
          )
        : command("SETBUFF", MOVE_FIELDS, sets("buffers")),
    [SdkOpcode.SetVolume]: (set) => {
      const side = set & Left ? "left" : "right";
      if (set & Aux)
        return command("SETVOL", [SETVOL_FLAGS, number("dry", LOW_0), number("wet", LOW_1)], sets("gains"));
      if (set & Volume)
        return command("SETVOL", [SETVOL_FLAGS, number(`${side}Volume`, LOW_0)], sets(`${side} volume`));
      return command(
        "SETVOL",
        [SETVOL_FLAGS, number(`${side}Target`, LOW_0), number(`${side}Rate`, WORD_1)],
        sets(`${side} rate`),
      );
    },
    [SdkOpcode.Move]: command("DMEMMOVE", MOVE_FIELDS, (o, use) => {
      use.read(ABI1_BUFFERS + o.in, o.bytes && wholeTurns(o.bytes, 16));
      use.write(ABI1_BUFFERS + o.out, o.bytes && wholeTurns(o.bytes, 16));
    }),
    [SdkOpcode.LoadCodeBook]: command("LOADADPCM", [segmented("from"), count("bytes", LOW_0)]),
    [SdkOpcode.Mix]: command("MIXER", MIX_FIELDS, (o, use) => {
      const { bytes } = buffers(use);
      use.read(ABI1_BUFFERS + o.in, bytes && wholeTurns(bytes, 32));
      use.update(ABI1_BUFFERS + o.out, bytes && wholeTurns(bytes, 32));
    }),
    [SdkOpcode.Interleave]: command("INTERLEAVE", [dmem("left", HIGH_1), dmem("right", LOW_1)], (o, use) => {
      const { output, bytes } = buffers(use);
      for (const side of [o.left, o.right]) use.read(ABI1_BUFFERS + side, bytes && wholeTurns(bytes, 16));
      use.write(output, bytes && 2 * wholeTurns(bytes, 16));
    }),
    [SdkOpcode.PoleFilter]: command("POLEF", [flags({ Init }), number("gain", LOW_0), segmented("state")], (o, use) => {
      const { input, output, bytes } = buffers(use, o.state);
      if (bytes === 0) return;
      use.read(ABI1_CODE_BOOK, 16);
      use.update(ABI1_CODE_BOOK + 16, 16);
      use.read(input, wholeTurns(bytes, 16));
      use.write(output, wholeTurns(bytes, 16));
    }),
    [SdkOpcode.SetLoop]: command("SETLOOP", [segmented("state")], sets("loop")),
  },
};

const NAUDIO_CODE_BOOK = 0x3f0;
const NAUDIO_BUFFERS = 0x4f0;
/** Most commands work on 184 samples. */
const NAUDIO_BYTES = 0x170;
const NAUDIO_BUSES = 0x9d0;

const STATE_IN_WORD_0 = rdram("state", bitsOf(0, 0, 24));
const TRANSFER_BUFFER = bitsOf(0, 0, 12);
const TRANSFER_BYTES = count("bytes", bitsOf(0, 12, 12));

export const NAUDIO: Microcode<"naudio"> = {
  name: "naudio",
  signature: [
    [0, 0x10ec_139c],
    [0x10, 0x0000_127c],
  ],
  build: { text: { bytes: 0xc60, crc: 0x14b5_a0c1 }, data: { bytes: 0x2b0, crc: 0x61e4_2229 } },
  textAddress: 0x80,
  kernels: Kernels.Naudio,
  commands: {
    [SdkOpcode.NoOperation]: command("SPNOOP", []),
    [SdkOpcode.DecodeAdpcm]: command(
      "ADPCM",
      [
        flags({ Init, Loop }, bitsOf(1, 28, 4)),
        dmem("in", bitsOf(1, 12, 4)),
        dmem("out", bitsOf(1, 0, 12)),
        count("bytes", bitsOf(1, 16, 12)),
        STATE_IN_WORD_0,
      ],
      (o, use) => {
        if (o.flags & Loop) use.get("loop");
        use.read(NAUDIO_CODE_BOOK, CODE_BOOK_BYTES);
        decodes(use, NAUDIO_BUFFERS + o.in, NAUDIO_BUFFERS + o.out, o.bytes, ADPCM_FRAME_BYTES);
      },
    ),
    [SdkOpcode.Clear]: command("CLEARBUFF", CLEAR_FIELDS, (o, use) =>
      use.write(NAUDIO_BUFFERS + o.at, wholeTurns(o.bytes, 16)),
    ),
    [SdkOpcode.EnvelopeMix]: command(
      "ENVMIXER",
      [flags({ Init }), number("rightVolume", LOW_0), rdram("state")],
      (o, use) => {
        for (const setting of o.flags & Init ? ["left volume", "left rate", "right rate", "right fraction"] : [])
          use.get(setting);
        use.read(NAUDIO_BUFFERS, NAUDIO_BYTES);
        use.update(NAUDIO_BUSES, 4 * NAUDIO_BYTES);
      },
    ),
    [SdkOpcode.Load]: command("LOADBUFF", [rdram("from"), dmem("to", TRANSFER_BUFFER), TRANSFER_BYTES]),
    [SdkOpcode.Resample]: command(
      "RESAMPLE",
      [
        flags({ Init }, bitsOf(1, 30, 2)),
        dmem("in", bitsOf(1, 2, 12)),
        count("outBuffer", bitsOf(1, 0, 2)),
        number("pitch", bitsOf(1, 14, 16)),
        STATE_IN_WORD_0,
      ],
      (o, use) =>
        resamples(use, NAUDIO_BUFFERS + o.in, NAUDIO_BUFFERS + (o.outBuffer && NAUDIO_BYTES), NAUDIO_BYTES, o.pitch),
    ),
    [SdkOpcode.Save]: command("SAVEBUFF", [dmem("from", TRANSFER_BUFFER), rdram("to"), TRANSFER_BYTES]),
    [SdkOpcode.SetVolume]: (set) => {
      const fields = [number("leftVolume", LOW_0), number("dry", HIGH_1), number("wet", LOW_1)];
      if (set & Volume && set & Left) return command("SETVOL", [SETVOL_FLAGS, ...fields], sets("left volume"));
      const side = set & Volume ? "right" : "left";
      return command(
        "SETVOL",
        [SETVOL_FLAGS, number(`${side}Target`, LOW_0), number(`${side}Rate`, WORD_1)],
        sets(`${side} rate`),
      );
    },
    [SdkOpcode.Move]: command("DMEMMOVE", MOVE_FIELDS, (o, use) => {
      use.read(NAUDIO_BUFFERS + o.in, wholeTurns(o.bytes, 16));
      use.write(NAUDIO_BUFFERS + o.out, wholeTurns(o.bytes, 16));
    }),
    [SdkOpcode.LoadCodeBook]: command("LOADADPCM", [rdram("from"), count("bytes", LOW_0)]),
    [SdkOpcode.Mix]: command("MIXER", MIX_FIELDS, (o, use) => {
      use.read(NAUDIO_BUFFERS + o.in, NAUDIO_BYTES);
      use.update(NAUDIO_BUFFERS + o.out, NAUDIO_BYTES);
    }),
    [SdkOpcode.Interleave]: command("INTERLEAVE", [], (_, use) => {
      use.read(NAUDIO_BUSES, 2 * NAUDIO_BYTES);
      use.write(NAUDIO_BUFFERS, 2 * NAUDIO_BYTES);
    }),
    [SdkOpcode.PoleFilter]: command("POLEF", [number("rightRateFraction", LOW_1)], sets("right fraction")),
    [SdkOpcode.SetLoop]: command("SETLOOP", [rdram("state")], sets("loop")),
  },
};
