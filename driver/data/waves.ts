export const WAVE_SAMPLES = 64;

const FULL_SCALE = 32767;

const cycle = (sampleAt: (index: number) => number): Int16Array =>
  Int16Array.from({ length: WAVE_SAMPLES }, (_, index) => sampleAt(index));

/** A straight line from zero that reaches full scale after `steps`. */
const ramp = (step: number, steps: number): number => Math.trunc((FULL_SCALE * step) / steps);

const sawtooth = (index: number): number => ramp(index < 32 ? index : index - 64, 32);

const triangle = (index: number): number => ramp(index < 16 ? index : index < 48 ? 32 - index : index - 64, 16);

/** A positive pulse a quarter of the way in, and a negative one half a cycle later. */
const pulses = (width: number): Int16Array =>
  cycle((index) => {
    const step = (index % 32) - 16;
    return step < 0 || step >= width ? 0 : index < 32 ? FULL_SCALE : -FULL_SCALE;
  });

export const SINE = cycle((index) => Math.trunc(FULL_SCALE * Math.sin((index * Math.PI) / 32)));

const WHITE_NOISE = new Int16Array([
  0, -25689, -25791, 27803, -27568, -21030, 22174, 6298, 27071, -18531, 28649, 2284, 3380, 6890, -12682, -21114, 10000,
  -24520, 32296, 12248, 15096, 15354, -12021, -31545, -12929, 6388, -11064, 30456, -30316, -21999, 29691, 27649, 0,
  -27649, -29691, 21999, 30316, -30457, 11064, -6387, 12929, 31544, 12021, -15353, -15096, -12249, -32296, 24521,
  -10000, 21113, 12682, -6889, -3380, -2285, -28649, 18532, -27071, -6299, -22174, 21031, 27568, -27804, 25791, 25690,
]);

const BELL = new Int16Array([
  0, 16316, 20148, 20257, 27209, -32657, 29264, 27259, -29394, -21494, -26410, 30770, 30033, 29130, 20206, 14129, 20000,
  25677, 19024, 9146, 6921, 4506, -5868, -13122, -7858, -1885, -7042, -14025, -11903, -8647, -12346, -12396, 0, 12396,
  12346, 8647, 11903, 14024, 7042, 1886, 7858, 13121, 5868, -4505, -6921, -9147, -19024, -25676, -20000, -14130, -20206,
  -29129, -30033, -30771, 26410, 21495, 29394, -27260, -29264, 32658, -27209, -20258, -20148, -16315,
]);

// Original: gWaveSamples
/** One cycle of each built-in instrument from 0x80. */
export const WAVES: readonly Int16Array[] = [
  cycle(sawtooth),
  cycle(triangle),
  SINE,
  pulses(16),
  WHITE_NOISE,
  BELL,
  pulses(4),
  pulses(8),
];
