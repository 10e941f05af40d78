import type { CheckReport } from "../../check/finding.js";
import { atLeast, reportLines, Totals } from "../../check/table.js";
import type { GameAudio } from "../../formats/rom/game-audio.js";
import { gameAudioFor } from "../../input/stage.js";
import { runOnPool } from "../../pool/pool.js";
import type { CheckFlags } from "../commands/check.js";
import { loadEntries } from "../entries.js";
import { InputFiles } from "../input-files.js";
import type { CheckTask } from "../jobs/check.js";
import { jobUrl } from "../places.js";
import { EXIT, fail, raiseExitStatus, say } from "../terminal.js";

export async function check(paths: string[], flags: CheckFlags): Promise<void> {
  const { seconds, rspBudget, lateCarry, underrunFill } = flags;
  const inputs = new InputFiles();
  const entries = await loadEntries(paths, { ...flags, all: flags.sequence === undefined }, inputs);
  const totals = new Totals();
  const songs: object[] = [];
  const shared = audioSharer();

  await runOnPool<CheckTask, CheckReport>({
    job: jobUrl("check"),
    tasks: entries.map((entry) => async () => {
      const source = await entry.read();
      const { findGameAudio, ...setup } = entry.setup;
      const gameAudio = source.kind === "song" ? await gameAudioFor(source.song, entry.setup) : undefined;
      return {
        source,
        options: {
          ...setup,
          seconds,
          rspBudget,
          lateCarry,
          underrunFill,
          gameAudio: gameAudio && shared(gameAudio),
        },
      };
    }),
    jobs: flags.jobs,
    label: "Checking",
    report(outcome, index) {
      const input = entries[index].label;
      if (!outcome.ok) {
        totals.unreadable++;
        songs.push({ input, error: outcome.message });
        return fail(`${input}: ${outcome.message}`);
      }
      const report = outcome.result;
      totals.add(report);
      if (flags.json) songs.push({ input, ...report, findings: atLeast(report.findings, flags.severity) });
      else for (const line of reportLines(input, report, flags.severity)) say(line);
    },
  });
  if (totals.withErrors > 0) raiseExitStatus(EXIT.finding);
  if (flags.json) for (const line of JSON.stringify({ songs, summary: totals }, null, 2).split("\n")) say(line);
  else if (entries.length > 1) for (const line of ["", ...totals.lines()]) say(line);
}

/** A ROM's fonts and samples are views of its whole image. In shared memory, no task copies that to its worker. */
function audioSharer(): (audio: GameAudio) => GameAudio {
  const known = new Map<GameAudio, GameAudio>();
  return (audio) => {
    const shared = known.get(audio) ?? {
      game: audio.game,
      fontTable: share(audio.fontTable),
      sampleBankTable: share(audio.sampleBankTable),
      audiobank: share(audio.audiobank),
      audiotable: share(audio.audiotable),
    };
    known.set(audio, shared);
    return shared;
  };
}

function share(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}
