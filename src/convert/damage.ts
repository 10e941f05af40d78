import { InputError } from "../../common/errors.js";
import { hex } from "../../common/text.js";
import { describePlace } from "../../driver/index.js";
import { signsOfDamage } from "../formats/mus/damage.js";
import type { Script } from "../input/original.js";
import type { Convertible } from "./convert.js";

/** Throws if a bare sequence looks cut short, and playing it shows that it does need what is missing. */
export async function refuseIfCutShort(input: Convertible, { bytes, dialect }: Script): Promise<void> {
  // A translation ends its scripts where the file does, and has warned of that.
  if (dialect === "sm64" || signsOfDamage(bytes, dialect).length === 0) return;
  const { transcribe } = await import("../music/transcribe/transcribe.js");
  let stray: string | undefined;
  transcribe((await input.stage()).scenario, {
    onInstruction: (place) => {
      if (place.offset >= bytes.length) stray ??= describePlace(place);
    },
  });
  if (stray)
    throw new InputError(
      `Sequence: at offset ${hex(bytes.length)}, expected more script (${stray}), but the file ends`,
    );
}
