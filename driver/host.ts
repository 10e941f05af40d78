/** With `host-words`, each 32-bit word is stored little-endian, so a byte's index is its address XOR 3. */
export interface Rdram {
  readonly bytes: Uint8Array;
  readonly layout: "big-endian" | "host-words";
}

/** The hardware that the driver programs. */
export interface DriverHost {
  readonly rdram: Rdram;
  /** `offset` counts bytes from the AI's first register. */
  readAi(offset: number): number;
  writeAi(offset: number, value: number): void;
  /** Copies from the cartridge to RDRAM before it returns. */
  transfer(cartAddress: number, ramAddress: number, size: number): void;
}
