import { type Wav, wavSampleReader } from "../../common/wav/read.js";

/** Values are in 16-bit steps, with a fraction if the file is deeper. */
export interface SampleDifference {
  frame: number;
  channel: number;
  reference: number;
  recording: number;
}

/** Of the frames and channels that both files have. */
export interface SampleDifferences {
  first?: SampleDifference;
  count: number;
  compared: number;
  /** In 16-bit steps. */
  largest: number;
}

/** Compares values, not bytes: a 16-bit file equals its copy at 24 bits. */
export function compareSamples(reference: Wav, recording: Wav): SampleDifferences {
  const frames = Math.min(reference.frames, recording.frames);
  const channels = Math.min(reference.channels, recording.channels);
  const [referenceAt, recordingAt] = [reference, recording].map(wavSampleReader);
  const result: SampleDifferences = { count: 0, compared: frames * channels, largest: 0 };
  for (let frame = 0; frame < frames; frame++) {
    for (let channel = 0; channel < channels; channel++) {
      const expected = 0x8000 * referenceAt(frame * reference.channels + channel);
      const actual = 0x8000 * recordingAt(frame * recording.channels + channel);
      if (expected === actual) continue;
      result.first ??= { frame, channel, reference: expected, recording: actual };
      result.count++;
      result.largest = Math.max(result.largest, Math.abs(expected - actual));
    }
  }
  return result;
}
