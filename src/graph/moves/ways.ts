// How the way from one folder to a path is written, in the style of the way that was written before.
import { basename, dirname, join, resolve } from "node:path";
import type { PathSegments } from "../../facts/paths/types.js";
import { isWithin, pathFrom } from "../../util/paths.js";

export interface Way {
  start: string;
  path: string;
  /** A folder may be written as `.` or `..`. Anything else needs its name. */
  isFolder: boolean;
}

const shortest = ({ start, path, isFolder }: Way): string =>
  isFolder ? pathFrom(start, path) : [pathFrom(start, dirname(path)), basename(path)].filter(Boolean).join("/");

const climbsOf = (text: string): number => text.split("/").filter((name) => name === "..").length;

/** `../ui/button` in the folder `ui` climbs higher than it has to. It keeps doing so while both ends are within reach. */
function withDetour(text: string, before: Way, after: Way, placeOf: (path: string) => string): string | undefined {
  const top = placeOf(join(before.start, "../".repeat(climbsOf(text)), "."));
  if (!isWithin(top, after.start) || !isWithin(top, after.path)) return undefined;
  return [pathFrom(after.start, top), pathFrom(top, after.path)].filter(Boolean).join("/");
}

export interface WayStyle {
  /** Whether a way that does not climb starts with `./`, where the old one does not tell. */
  prefersDot: boolean;
  placeOf(path: string): string;
}

/** `text` is how `before` is written. */
export function writeWay(text: string, before: Way, after: Way, { prefersDot, placeOf }: WayStyle): string {
  const [old, next] = [shortest(before), shortest(after)];
  const hasDetour = climbsOf(text) > climbsOf(old);
  if (old === next && !hasDetour) return text;
  if (hasDetour && resolve(after.start, text) === after.path) return text;
  const way = (hasDetour ? withDetour(text, before, after, placeOf) : undefined) ?? next;
  const hasDot = /^\.(?:\/|$)/.test(text) || (prefersDot && /^\.\.(?:\/|$)/.test(text));
  const slash = after.isFolder && text.endsWith("/") ? "/" : "";
  if (way === "") return `.${slash}`;
  const needsDot = climbsOf(way) === 0 ? hasDot : text.startsWith("./..");
  return (needsDot ? `./${way}` : way) + slash;
}

/** A relative specifier where there was none. */
export function writeNewWay(way: Way, hasSlash = false): string {
  const text = shortest(way);
  return (text === "" ? "." : climbsOf(text) > 0 ? text : `./${text}`) + (hasSlash && way.isFolder ? "/" : "");
}

/** A path as arguments. Each name has its own if that was so before. Otherwise the first argument takes the difference. */
export function writeSegments(path: string, { quote, isSplit, items }: PathSegments): string {
  const names = path.split("/");
  const parts = isSplit ? names : [];
  if (!isSplit) {
    for (const { size } of items.slice(1).toReversed())
      if (names.length > size && size > 0) parts.unshift(names.splice(-size).join("/"));
    parts.unshift(names.join("/"));
  }
  const plainGap = items.findLast(({ gap }) => /^,\s*$/.test(gap))?.gap ?? ", ";
  // `join(__dirname, ".", name)` says nothing more than `join(__dirname, name)`.
  const needed = path === "." && items[0]?.gap !== "" ? [] : parts;
  return needed.map((part, index) => (items[index]?.gap ?? plainGap) + quote + part + quote).join("");
}
