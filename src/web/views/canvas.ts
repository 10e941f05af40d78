export interface Surface {
  pen: CanvasRenderingContext2D;
  /** In CSS pixels. */
  width: number;
  height: number;
}

/** A canvas that follows its size on the screen. Asking the element would lay the page out again at every drawing. */
export class Picture {
  width = 0;
  private height = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    onResize: () => void,
  ) {
    new ResizeObserver(([{ contentRect }]) => {
      this.width = Math.round(contentRect.width);
      this.height = Math.round(contentRect.height);
      onResize();
    }).observe(canvas);
  }

  blank(): Surface {
    const { canvas, width, height } = this;
    const [wide, high] = [width, height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== wide || canvas.height !== high) Object.assign(canvas, { width: wide, height: high });
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    return { pen, width, height };
  }
}

const THEME_PROPERTIES = ["panel", "well", "line", "faint", "dim", "text", "accent", "cool", "tone", "mono"] as const;
const THEME_QUERIES = ["(prefers-color-scheme: dark)", "(forced-colors: active)"];

/** The values of the style sheet's custom properties, by their names without the dashes. */
export type Theme = Record<(typeof THEME_PROPERTIES)[number], string>;

let present: Theme | undefined;

/** The same object until the system's preference changes. */
export function currentTheme(): Theme {
  if (present) return present;
  const style = getComputedStyle(document.documentElement);
  present = Object.fromEntries(THEME_PROPERTIES.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Theme;
  return present;
}

export function followTheme(onChange: () => void): void {
  for (const query of THEME_QUERIES) {
    matchMedia(query).addEventListener("change", () => {
      present = undefined;
      onChange();
    });
  }
}

/** Sixteen hues, in an order that keeps neighbouring channels apart. The nearest hues differ in lightness too. */
export function channelColour(channel: number, lit = false): string {
  const lightness = Number(currentTheme().tone) - (channel % 2 === 0 ? 0 : 9) + (lit ? 9 : 0);
  return `oklch(${lightness}% 0.135 ${(75 + 112.5 * channel) % 360})`;
}
