import { textAt } from "../../../../common/bytes.js";
import { LIMITS } from "../../../../common/errors.js";
import { ByteReader } from "../../bytes.js";
import type { Eau } from "../model.js";
import { readChannelNames, readChannels } from "./channels.js";
import { readEvents } from "./events.js";
import { checkDrumCost } from "./limits.js";
import { Timeline } from "./timeline.js";

const SIGNATURE = "\0EAU";

export function isEauFile(bytes: Uint8Array): boolean {
  return textAt(bytes, 0, SIGNATURE.length) === SIGNATURE;
}

export function readEauFile(bytes: Uint8Array): Eau {
  const eau = readNested(new ByteReader(bytes, "EAU"), 0);
  checkDrumCost(eau);
  return eau;
}

/** Reads a file that lies within `depth` drums. */
export function readNested(reader: ByteReader, depth: number): Eau {
  if (depth > LIMITS.nesting) reader.fail(`drums nested at most ${LIMITS.nesting} deep`);
  if (reader.tag("the EAU signature") !== SIGNATURE) reader.fail("the EAU signature", 0);
  const beatMs = Math.max(1, reader.u16("the tempo"));
  const warnings = new Set<string>();

  // A drum's sound may stop before any chunk, and is then silent. A song must have events.
  const isSong = depth === 0;
  const headers = readChunk(reader, "channel headers", isSong);
  const channels = readChannels(headers, (file) => readNested(file, depth + 1), warnings);

  const events = readChunk(reader, "events", isSong);
  if (isSong && events.remaining === 0) events.fail("at least one event");
  const timeline = new Timeline(channels, warnings, (expected) => events.fail(expected));
  readEvents(events, timeline, warnings);

  readChannelNames(readChunk(reader, "text", false), channels);
  if (reader.remaining > 0) warnings.add(`${reader.remaining} bytes after the last chunk are ignored`);
  return { beatMs, channels, ...timeline.finish(), warnings: [...warnings] };
}

function readChunk(reader: ByteReader, name: string, required: boolean): ByteReader {
  const length = required || reader.remaining > 0 ? reader.u32(`the length of the ${name}`) : 0;
  return reader.slice(length, `${length} bytes of ${name}`);
}
