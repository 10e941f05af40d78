import { stemOf } from "../formats/containers/members.js";
import { driverFor, openOriginal } from "./original.js";
import { loopWarnings } from "./overruled.js";
import type { InputFile, OpenedInput, ReadOptions } from "./source.js";

export function openSound({ name, bytes }: InputFile, options: ReadOptions): Promise<OpenedInput> {
  return openOriginal(
    () => ({ format: "sound", bytes }),
    async () => {
      const song = (await import("../staging/from-sound.js")).soundSong(bytes, stemOf(name), driverFor(options));
      return { ...song, warnings: [...song.warnings, ...loopWarnings(options)] };
    },
    options,
  );
}
