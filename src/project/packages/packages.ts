import { basename, dirname, join } from "node:path";
import { memoize } from "../../util/memoize.js";
import { isInstalled, toPosix, withSeparator } from "../../util/paths.js";
import { isObject, parseObject } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import type { Package } from "../types.js";

export interface Packages {
  /** The package whose manifest is in this very folder. */
  at(folder: string): Package | undefined;
  /** The nearest manifest, which settles `type` and `imports` as it does for Node. */
  scopeOf(path: string): Package | undefined;
  /** The package that a file belongs to: a nested `{ "type": "module" }` starts none. */
  of(path: string): Package | undefined;
}

export const DEPENDENCY_FIELDS = ["dependencies", "peerDependencies", "optionalDependencies", "devDependencies"];
const PACKAGE_FIELDS = ["name", "private", "exports", "workspaces", ...DEPENDENCY_FIELDS];

export const manifestPathOf = ({ dir }: Package): string => join(dir, "package.json");

export const hasExports = ({ manifest }: Package): boolean => manifest.exports != null;

/** The range that a package asks for, under any of the fields. */
export function rangeOf({ manifest }: Package, name: string, fields = DEPENDENCY_FIELDS): string | undefined {
  for (const field of fields) {
    const ranges = manifest[field];
    if (isObject(ranges) && typeof ranges[name] === "string") return ranges[name];
  }
  return undefined;
}

/** `known` holds what another view of the project read, so that an unchanged package stays the same object. */
export function openPackages(tree: FileTree, known: Map<string, { text: string; found: Package }>): Packages {
  const at = memoize((dir: string): Package | undefined => {
    const path = join(dir, "package.json");
    const text = tree.fileAt(path) && tree.read(path);
    if (text === undefined) return undefined;
    const earlier = known.get(dir);
    if (earlier?.text === text) return earlier.found;
    const manifest = parseObject(text, path, "json");
    const name = typeof manifest.name === "string" ? manifest.name : undefined;
    const found = { dir, name, installed: isInstalled(tree.root, withSeparator(dir)), manifest };
    known.set(dir, { text, found });
    return found;
  });

  const isTop = (folder: string) => folder === dirname(folder) || basename(folder) === "node_modules";

  const scopeIn: Packages["at"] = memoize(
    (folder) => at(folder) ?? (isTop(folder) ? undefined : scopeIn(dirname(folder))),
  );

  const packageIn: Packages["at"] = memoize((folder) => {
    const own = at(folder);
    if (folder === tree.root || isTop(folder)) return own;
    if (own && startsPackage(own)) return own;
    return packageIn(dirname(folder)) ?? own;
  });

  return { at, scopeOf: (path) => scopeIn(dirname(path)), of: memoize((path) => packageIn(dirname(path))) };
}

/** The name under which a folder is installed, which `"ts7": "npm:typescript"` makes differ from its manifest's. */
export const installedNameOf = (folder: string): string | undefined =>
  /\/node_modules\/((?:@[^/]+\/)?[^/]+)$/.exec(toPosix(folder))?.[1];

function startsPackage({ dir, installed, manifest }: Package): boolean {
  // `rxjs/operators/package.json` has a name, and is still part of rxjs.
  if (installed && toPosix(dir).includes("/node_modules/")) return installedNameOf(dir) !== undefined;
  return PACKAGE_FIELDS.some((field) => field in manifest);
}
