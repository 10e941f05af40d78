import { LIMITS } from "../../common/errors.js";
import { complete } from "../../common/steps.js";
import { hardwareOf } from "../../harness/machine.js";
import { SEVERITIES, type Severity } from "../check/codes.js";
import { atLeast, type CheckReport } from "../check/finding.js";
import type { TrialOptions } from "../check/trial.js";
import { CACHE_POLICIES, type CachePolicy } from "../data/profiles.js";
import { refuseSongOptions, type SetupOptions } from "../input/options.js";
import type { SongPolicies } from "../staging/playable.js";
import { checkChoice, checkNumber } from "./arguments.js";
import { OPENED, type SongOptions } from "./files.js";
import { playableFrom, type Setup } from "./setup.js";
import { openSong, type Song } from "./songs.js";
import type { AudioSubsystemOptions } from "./subsystem.js";

/** Each means what the flag of that name does. */
export interface CheckOptions extends Pick<AudioSubsystemOptions, "rspBudget" | "lateCarry" | "underrunFill"> {
  seconds?: number;
  severity?: Severity;
  policy?: CachePolicy | Partial<SongPolicies>;
  /** As `openSong`, `listSongs` or `demoSong` gave it. */
  with?: Song;
  withPolicy?: CachePolicy | Partial<SongPolicies>;
  withAt?: number;
}

/** As the `check` command, for a file of one song: says what will go wrong with it in the game. */
export function check(name: string, bytes: Uint8Array, options?: SongOptions & CheckOptions): Promise<CheckReport>;
/** For an opened song. A capture, or any other setup, is played exactly as it is set up. */
export function check(song: Setup & { frames?: number }, options?: CheckOptions): Promise<CheckReport>;
export async function check(
  subject: string | Setup,
  second?: Uint8Array | CheckOptions,
  fileOptions: SongOptions & CheckOptions = {},
): Promise<CheckReport> {
  if (typeof subject === "string")
    return check(await openSong(subject, second as Uint8Array, fileOptions), fileOptions);
  const options = (second ?? {}) as CheckOptions;
  const severity = checkChoice("severity", options.severity ?? "info", SEVERITIES);
  const chosen = await trialOptions(options);
  const checker = await import("../check/check.js");
  const opened = OPENED.get(subject);
  if (!opened) refuseSongOptions("a setup", chosen);
  const task = opened && (await checker.prepareCheck(opened.entry, { ...opened.setup, ...chosen }));
  const report = complete(task ? checker.check(...task) : checker.check(playableFrom(subject), chosen));
  return { ...report, findings: atLeast(report.findings, severity) };
}

async function trialOptions(options: CheckOptions): Promise<SetupOptions & TrialOptions> {
  const { seconds, withAt } = options;
  if (seconds !== undefined) checkNumber("seconds", seconds, 0, LIMITS.renderSeconds);
  const chosen = { seconds, ...hardwareOf(options), policies: policiesOf("policy", options.policy) };
  if (!options.with) return chosen;
  const entry = OPENED.get(options.with)?.entry;
  if (!entry || entry.ownCartridge) throw new TypeError("with is a song as openSong gave it, and not a ROM's sequence");
  if (withAt !== undefined) checkNumber("withAt", withAt, 0, LIMITS.renderSeconds);
  const policies = policiesOf("withPolicy", options.withPolicy);
  return { ...chosen, with: { song: await entry.read(), policies, seconds: withAt } };
}

function policiesOf(name: string, choice: CheckOptions["policy"]): Partial<SongPolicies> | undefined {
  const policies = typeof choice === "string" ? { sequence: choice, font: choice } : choice;
  for (const policy of Object.values(policies ?? {})) checkChoice(name, policy, CACHE_POLICIES);
  return policies;
}
