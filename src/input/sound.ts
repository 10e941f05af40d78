import { stemOf } from "../formats/containers/members.js";
import { driverFor, openOriginal } from "./original.js";
import type { InputFile, OpenedInput, ReadOptions } from "./source.js";

export function openSound({ name, bytes }: InputFile, options: ReadOptions): Promise<OpenedInput> {
  return openOriginal(
    () => ({ format: "sound", bytes }),
    async () => (await import("../song/from-sound.js")).soundSong(bytes, stemOf(name), driverFor(options)),
    options,
  );
}
