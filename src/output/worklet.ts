// The module that an AudioContext loads by URL. It runs on the audio thread.
import { PROCESSOR_NAME, type ProcessorOptions, type SinkMessage } from "./sink-protocol.js";
import { SinkReceiver } from "./sink-receiver.js";

// The worklet's global scope is missing from TypeScript's DOM library.
declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: typeof SinkProcessor): void;

const REPORT_SECONDS = 0.02;

class SinkProcessor extends AudioWorkletProcessor {
  private readonly receiver: SinkReceiver;
  private framesSinceReport = 0;
  private open = true;

  constructor({ processorOptions }: { processorOptions: ProcessorOptions }) {
    super();
    this.receiver = new SinkReceiver(sampleRate, processorOptions);
    this.port.onmessage = ({ data }: MessageEvent<SinkMessage>): void => {
      if (data === "close") this.open = false;
      else this.receiver.receive(data);
    };
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const channels = outputs[0];
    this.receiver.pull(channels[0], channels[1]);
    this.framesSinceReport += channels[0].length;
    if (this.framesSinceReport >= REPORT_SECONDS * sampleRate) {
      this.framesSinceReport = 0;
      this.port.postMessage(this.receiver.stats);
    }
    return this.open;
  }
}

registerProcessor(PROCESSOR_NAME, SinkProcessor);
