import { clockTime, plural } from "../../../common/text.js";
import { describePlace } from "../../../driver/index.js";
import { atLeast, type CheckReport, type Finding } from "../../check/finding.js";
import type { Player } from "../page/player.js";
import { byId, make, setChildren, setText, type Update, whenChanged } from "./dom.js";

/** What `check` finds, and the warnings that `render` would print. */
export function findingsView(player: Player): Update {
  return whenChanged(
    () => [player.session, player.session?.report, player.session?.warnings.length],
    () => {
      if (!player.session) return;
      const { report, warnings } = player.session;
      const findings = report?.findings ?? [];
      const others = warnings.filter((warning) => !findings.some(({ message }) => message === warning));
      showVerdict(report, player.session.playsStandIns);
      setChildren(byId("findings"), [
        ...atLeast(findings, "warning").map(findingRow),
        ...others.map((warning) => make("li", "", make("p", "", make("b", "", "note"), warning))),
        ...findings.filter(({ severity }) => severity === "info").map(findingRow),
      ]);
    },
  );
}

function showVerdict(report: CheckReport | undefined, standIns: boolean): void {
  const problems = atLeast(report?.findings ?? [], "warning");
  const clean = standIns ? "no problems with the stand-ins" : "no problems";
  const verdict = problems.length > 0 ? plural(problems.length, "problem") : clean;
  byId("verdict").className = problems[0]?.severity ?? (report && !standIns ? "clean" : "");
  setText(byId("verdict"), report ? verdict : "checking…");
}

function findingRow({ code, severity, message, advice, seconds, place, count }: Finding): HTMLElement {
  const label = severity === "info" ? code : `${severity}: ${code}`;
  const row = make("li", severity, make("p", "", make("b", "", label), message));
  if (severity === "info" && !place) return row;
  const where = [seconds !== null && clockTime(seconds), place && describePlace(place), count > 1 && `${count} times`];
  row.append(make("p", "", [where.filter(Boolean).join(" · "), advice].filter(Boolean).join(". ")));
  return row;
}
