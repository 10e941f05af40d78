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

/** The values of the style sheet's custom properties, by their names without the dashes. */
export function readTheme<Name extends string>(...names: Name[]): Record<Name, string> {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Record<Name, string>;
}

/** Sixteen hues, in an order that keeps neighbouring channels apart. The nearest hues differ in lightness too. */
export function channelColour(channel: number, lit = false): string {
  const lightness = (channel % 2 === 0 ? 80 : 71) + (lit ? 9 : 0);
  return `oklch(${lightness}% 0.135 ${(75 + 112.5 * channel) % 360})`;
}
