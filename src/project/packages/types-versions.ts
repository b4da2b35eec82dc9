import { posix } from "node:path";
import { isObject, stringsOf } from "../files/json.js";
import type { Package } from "../types.js";
import { fill, matchSubpath } from "./subpath-map.js";
import { satisfies } from "./versions.js";

/** The tables for older compilers mirror the one for the newest, so that one stands for all. */
const NEWEST = "999.0.0";

/**
 * Where `typesVersions` sends a subpath of a package, or undefined if no pattern matches. Once one does, the type
 * checker looks nowhere else. For the main entry, the patterns apply to the path that the manifest gives.
 */
export function typesVersionsOf({ manifest }: Package, subpath: string): string[] | undefined {
  const tables = Object.entries(isObject(manifest.typesVersions) ? manifest.typesVersions : {});
  const [, table] = tables.find(([range]) => satisfies(NEWEST, range)) ?? [];
  if (!isObject(table)) return undefined;
  const [main = "index"] = stringsOf([manifest.typings, manifest.types, manifest.main]);
  const asSubpaths = Object.fromEntries(Object.entries(table).map(([key, paths]) => [`./${key}`, paths]));
  const match = matchSubpath(asSubpaths, subpath === "." ? `./${posix.normalize(main)}` : subpath);
  return match && stringsOf(match.target).map((each) => fill(each, match.capture));
}
