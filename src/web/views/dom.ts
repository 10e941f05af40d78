/** Text reaches the page only through these, and so never as markup. */

/** A view binds its controls once, and gives the function that brings its part of the page up to date. */
export type Update = () => void;

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element as Type;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Unchanged text is left alone, so that it stays selected and is not read out again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element: Element, name: string, value: string | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** The style sheet draws `--fill` as a bar. */
export function setFill(element: HTMLElement, share: number): void {
  element.style.setProperty("--fill", Math.min(1, share).toFixed(3));
}

export function setChildren(parent: Element, children: Iterable<Node>): void {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
}

/** An update that runs only when one of the values of `watch` has changed. */
export function whenChanged(watch: () => unknown[], update: Update): Update {
  let before: unknown[] | undefined;
  return () => {
    const now = watch();
    if (before?.every((value, index) => value === now[index])) return;
    before = now;
    update();
  };
}
