import { hex } from "../common/text.js";

/** A position in a playing sequence. `channel` and `layer` are -1 in the scripts above them. */
export interface Place {
  player: number;
  channel: number;
  layer: number;
  /** From the start of the sequence. */
  offset: number;
}

export function copyPlace({ player, channel, layer, offset }: Place): Place {
  return { player, channel, layer, offset };
}

export function describePlace({ player, channel, layer, offset }: Place): string {
  const channelPart = channel < 0 ? "" : `, channel ${channel}`;
  const layerPart = layer < 0 ? "" : `, layer ${layer}`;
  return `player ${player}${channelPart}${layerPart}, offset ${hex(offset, 4)}`;
}

export type FaultCode =
  | "never-yields"
  | "stack-overflow"
  | "stack-underflow"
  | "bad-address"
  | "bad-operand"
  | "division-by-zero"
  | "bad-envelope"
  | "bad-sample"
  | "bad-table"
  | "bad-spec"
  | "bad-state"
  | "heap-too-small";

/** The original would have crashed or hung here. The driver cannot go on, except from a snapshot. */
export class DriverFault extends Error {
  override readonly name = "DriverFault";

  constructor(
    readonly code: FaultCode,
    readonly reason: string,
    readonly place: Place | null = null,
  ) {
    super(place === null ? reason : `${describePlace(place)}: ${reason}`);
  }
}

/** Integer division, which traps on the console when the divisor is zero. */
export function divide(dividend: number, divisor: number, divisorName: string): number {
  if (divisor === 0) throw new DriverFault("division-by-zero", `the driver divides by ${divisorName}, which is 0`);
  return (dividend / divisor) | 0;
}
