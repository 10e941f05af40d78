import { lastIndexWhere } from "../../../common/search.js";
import { hex } from "../../../common/text.js";
import { describePlace } from "../../../driver/index.js";
import type { SequenceListing } from "../../debug/symbols.js";
import type { CodeAddress, ScriptPosition } from "../engine/stepper.js";
import type { Debugger } from "../page/debugger.js";
import type { Player } from "../page/player.js";
import { channelColour, currentTheme } from "./canvas.js";
import { byId, make, setAttribute, setChildren, setText, type Update, whenChanged } from "./dom.js";

/** As in debugger.css. A listing may have 30,000 lines, so only those in sight are in the page. */
const LINE_HEIGHT = 18;
const MARGIN_LINES = 3;

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1, PageUp: -16, PageDown: 16 };

/** A listing's text, with the way between its lines, which count from 0 here, and offsets. */
class Lines {
  readonly text: string[];
  /** Of the lines that lay down bytes. */
  readonly offsets = new Map<number, number>();
  private readonly statements: SequenceListing["lines"];

  constructor(
    readonly sequence: number,
    readonly listing: SequenceListing,
  ) {
    this.text = listing.text.split(/\r\n?|\n/);
    this.statements = listing.lines.filter(({ file }) => file === undefined);
    for (const { line, offset } of this.statements.toReversed()) this.offsets.set(line - 1, offset);
  }

  /** Undefined for a place in another sequence, or outside this one. */
  lineOf({ sequence, offset }: CodeAddress): number | undefined {
    const statement = this.statements[lastIndexWhere(this.statements, (each) => each.offset <= offset)];
    const isWithin = sequence === this.sequence && statement && offset < statement.offset + statement.size;
    return isWithin ? statement.line - 1 : undefined;
  }

  /** A line with no bytes, such as a label's, stands for the next that has some. */
  offsetFrom(line: number): number | undefined {
    for (let each = line; each < this.text.length; each++) if (this.offsets.has(each)) return this.offsets.get(each);
    return undefined;
  }
}

/** The sequence's text, with a mark where each script stands. A click on a line sets or clears a breakpoint. */
export function listingView(player: Player): Update {
  const [box, sheet] = [byId("listing"), byId("listing-lines")];
  let lines: Lines | undefined;
  /** The line that the keyboard acts on. */
  let active = 0;

  function toggle(line: number): void {
    const offset = lines?.offsetFrom(line);
    active = line;
    if (lines && offset !== undefined) player.session?.debugger.toggleBreakpoint({ sequence: lines.sequence, offset });
  }

  function reveal(line: number): void {
    const top = line * LINE_HEIGHT - box.scrollTop;
    const margin = MARGIN_LINES * LINE_HEIGHT;
    if (top < margin || top > box.clientHeight - margin) box.scrollTop = line * LINE_HEIGHT - box.clientHeight / 3;
  }

  box.addEventListener("scroll", player.changed);
  new ResizeObserver(player.changed).observe(box);
  // Not `click`: while the song plays, the row is replaced between the press and the release.
  sheet.addEventListener("pointerup", ({ clientY, button }) => {
    if (button === 0) toggle(Math.floor((clientY - sheet.getBoundingClientRect().top) / LINE_HEIGHT));
  });
  box.addEventListener("keydown", (event) => {
    if (!lines || (event.key !== "Enter" && !Object.hasOwn(KEY_STEPS, event.key))) return;
    event.preventDefault();
    if (event.key === "Enter") toggle(active);
    else active = Math.min(Math.max(active + KEY_STEPS[event.key], 0), lines.text.length - 1);
    reveal(active);
    player.changed();
  });

  const followedLine = (): number | undefined => {
    const followed = player.session?.debugger.followed;
    return followed && lines?.lineOf(followed);
  };
  const follow = whenChanged(
    () => [lines, followedLine(), player.session?.transport.inspection],
    () => {
      // A listing that moved under the pointer could not be read, nor a line be clicked.
      if (player.session?.transport.playing && box.matches(":hover")) return;
      active = followedLine() ?? 0;
      reveal(active);
    },
  );
  const draw = whenChanged(
    () => {
      const { view, breakpoints } = player.session?.debugger ?? {};
      const positions = JSON.stringify(view?.positions);
      const { inspection } = player.session?.transport ?? {};
      return [lines, positions, inspection, breakpoints, active, box.scrollTop, box.clientHeight, currentTheme()];
    },
    () => {
      const first = Math.floor(box.scrollTop / LINE_HEIGHT);
      const last = first + Math.ceil(box.clientHeight / LINE_HEIGHT);
      const { session } = player;
      const current = session?.transport.inspection?.current;
      const rows = lines && session ? rowsOf(lines, first, last, session.debugger, current) : [];
      rows[active - first]?.setAttribute("id", "active-line");
      sheet.style.paddingTop = `${first * LINE_HEIGHT}px`;
      setChildren(sheet, rows);
    },
  );

  return () => {
    const tool = player.session?.debugger;
    if (!tool?.isOpen) return;
    const { sequence } = tool;
    const listing = tool.listing(sequence);
    if (listing !== lines?.listing) lines = listing && new Lines(sequence, listing);
    sheet.style.height = `${(lines?.text.length ?? 0) * LINE_HEIGHT}px`;
    setText(byId("listing-title"), `Sequence ${sequence}`);
    setAttribute(byId("clear-breakpoints"), "aria-disabled", tool.breakpoints.length === 0);
    follow();
    draw();
  };
}

function rowsOf(lines: Lines, first: number, last: number, tool: Debugger, current?: ScriptPosition): HTMLElement[] {
  const rows = lines.text.slice(first, last + 1).map((text, index) => {
    const offset = lines.offsets.get(first + index);
    const address = offset === undefined ? "" : hex(offset, 4).slice(2);
    const row = make("div", "line", make("i", "", address), make("code", "", text), make("span", "marks"));
    row.role = "option";
    row.ariaSelected = "false";
    return row;
  });
  const rowAt = (place: CodeAddress): HTMLElement | undefined => rows[(lines.lineOf(place) ?? -1) - first];
  for (const breakpoint of tool.breakpoints) rowAt(breakpoint)?.setAttribute("aria-selected", "true");
  for (const position of tool.view?.positions ?? []) rowAt(position)?.lastElementChild?.append(markOf(position));
  if (current) rowAt(current)?.classList.add("current");
  return rows;
}

/** "seq", a channel such as "3", or a layer such as "3.0". */
function markOf(position: ScriptPosition): HTMLElement {
  const { channel, layer } = position;
  const mark = make("b", "", channel < 0 ? "seq" : layer < 0 ? `${channel}` : `${channel}.${layer}`);
  mark.title = describePlace(position);
  if (channel >= 0) mark.style.setProperty("--colour", channelColour(channel));
  return mark;
}
