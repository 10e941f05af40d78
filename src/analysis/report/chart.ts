export const PLOT_WIDTH = 1040;
const LEFT = 58;
const RIGHT = 22;
const TOP = 26;
const AXIS_HEIGHT = 22;

export interface TimeAxis {
  /** In seconds. */
  start: number;
  end: number;
  /** The first divergence. */
  marker?: number;
}

export interface Chart {
  title: string;
  height: number;
  /** From the top of the plot to its bottom, evenly spaced. */
  labels: string[];
  /** SVG, drawn with the plot's top left corner at the origin. */
  body: string;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function xOf({ start, end }: TimeAxis, seconds: number): number {
  return (PLOT_WIDTH * (seconds - start)) / (end - start);
}

export function point(x: number, y: number): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** Charts one above the other, over one time axis. */
export function chartStack(axis: TimeAxis, charts: Chart[]): string {
  return charts.map((chart, index) => chartSvg(axis, chart, index === charts.length - 1)).join("\n");
}

function chartSvg(axis: TimeAxis, { title, height, labels, body }: Chart, labelsTime: boolean): string {
  const levels = labels.map((label, index) => {
    const y = (height * index) / (labels.length - 1);
    return `<text x="-8" y="${y + 4}" text-anchor="end">${label}</text><path class="grid" d="M0,${y}h${PLOT_WIDTH}"/>`;
  });
  const times = timeTicks(axis).map(({ seconds, label }) => {
    const x = xOf(axis, seconds).toFixed(1);
    const text = labelsTime ? `<text x="${x}" y="${height + 17}" text-anchor="middle">${label}</text>` : "";
    return `<path class="grid" d="M${x},0v${height}"/>${text}`;
  });
  const box = [-LEFT, -TOP, LEFT + PLOT_WIDTH + RIGHT, TOP + height + (labelsTime ? AXIS_HEIGHT : 6)];
  return `<svg viewBox="${box.join(" ")}" role="img" aria-label="${escapeHtml(title)}">
<text class="title" y="-8">${escapeHtml(title)}</text><rect class="plot" width="${PLOT_WIDTH}" height="${height}"/>
${levels.join("")}${times.join("")}
${body}${markerSvg(axis, height)}</svg>`;
}

function markerSvg(axis: TimeAxis, height: number): string {
  if (axis.marker === undefined) return "";
  const x = Math.max(0, xOf(axis, axis.marker)).toFixed(1);
  return `<path class="marker" d="M${x},0v${height}"><title>First divergence</title></path>`;
}

/** About ten round times. */
function timeTicks({ start, end }: TimeAxis): { seconds: number; label: string }[] {
  const rough = (end - start) / 12;
  const exponent = Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** exponent).find((size) => size >= rough) ?? rough;
  const digits = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const first = Math.ceil(start / step);
  return Array.from({ length: Math.floor(end / step) - first + 1 }, (_, index) => {
    const seconds = (first + index) * step;
    return { seconds, label: `${seconds.toFixed(digits)} s` };
  });
}
