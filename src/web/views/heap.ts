import { hex, plural } from "../../../common/text.js";
import type { CachedResource, HeapMap, HeapRegion } from "../../../driver/index.js";
import type { SongInfo } from "../engine/deck.js";
import type { Player } from "../page/player.js";
import { byId, make, setAttribute, setChildren, setText, type Update, whenChanged } from "./dom.js";
import { fontName, kibibytes } from "./format.js";

const NAMED_CONTENTS = 2;

const isCache = ({ name }: HeapRegion): boolean => /^(permanent|persistent|temporary)/.test(name);
const totalSize = (blocks: { size: number }[]): number => blocks.reduce((sum, { size }) => sum + size, 0);
const place = ({ address, size }: Omit<HeapRegion, "name">): string => `${kibibytes(size)} at ${hex(address, 6)}`;
const describeRegion = (region: HeapRegion): string => `${region.name}: ${place(region)}`;

type Named = CachedResource & { name: string };

function named(song: SongInfo, item: CachedResource): Named {
  const { kind, id } = item;
  return { ...item, name: kind === "font" ? fontName(song, id) : `${kind} ${kind === "sample" ? hex(id) : id}` };
}

/** The heap to scale, and below it each cache with what lies in it. */
export function heapView(player: Player): Update {
  const heap = (): HeapMap => player.session?.transport.view?.heap ?? { regions: [], contents: [] };
  return whenChanged(
    () => [player.session, JSON.stringify(heap())],
    () => {
      if (!player.session) return;
      const { song } = player.session;
      const { regions } = heap();
      const contents = heap().contents.map((item) => named(song, item));
      const within = ({ address, size }: HeapRegion): Named[] =>
        contents.filter((item) => item.address >= address && item.address < address + size);
      setText(byId("heap-size"), regions.length > 0 ? place({ ...regions[0], size: totalSize(regions) }) : "");
      setAttribute(byId("heap-map"), "aria-label", regions.map(describeRegion).join("; "));
      setChildren(
        byId("heap-map"),
        regions.map((region) => regionBar(region, within(region))),
      );
      setChildren(
        byId("caches"),
        regions.filter(isCache).map((region) => cacheRow(region, within(region))),
      );
    },
  );
}

function regionBar(region: HeapRegion, contents: Named[]): HTMLElement {
  const bar = make(
    "span",
    isCache(region) ? "region cache" : "region",
    make("span", "label", region.name.split(" ")[0]),
  );
  bar.title = describeRegion(region);
  bar.style.flexGrow = String(region.size);
  for (const item of contents) {
    const block = make("i", item.kind.replace(" ", "-"));
    block.title = `${item.name}: ${place(item)}`;
    block.style.left = `${(100 * (item.address - region.address)) / region.size}%`;
    block.style.width = `${(100 * item.size) / region.size}%`;
    bar.append(block);
  }
  return bar;
}

function cacheRow(region: HeapRegion, contents: Named[]): HTMLElement {
  const held =
    contents.length > NAMED_CONTENTS ? plural(contents.length, "item") : contents.map(({ name }) => name).join(", ");
  return make(
    "li",
    contents.length > 0 ? "" : "idle",
    make("span", "name", region.name),
    regionBar(region, contents),
    make("span", "held", held || "empty"),
    make("span", "size", kibibytes(region.size)),
  );
}
