// The modules that a computed specifier or a glob could match.

import { dirname, join, sep } from "node:path";
import type { Pattern } from "../../facts/types.js";
import { DEPENDENCY_FIELDS, rangeOf } from "../../project/packages/packages.js";
import { foldersUpFrom, pathFrom, stemOf, toPosix } from "../../util/paths.js";
import { type Graph, packageNameOf, perGraph } from "../graph.js";
import type { Module, Place } from "../module.js";
import { filesOf } from "./importers.js";

/** The files within `folder` whose path from there goes on with `start`. */
interface Reach {
  /** Absolute; or a bare name, for a folder of that name anywhere. */
  folder: string;
  start: string;
}

/** Whether a specifier names a package that its importer's manifest, or the root's, takes from a registry. */
export function isThirdParty({ project }: Graph, module: Pick<Module, "package">, specifier: string): boolean {
  const name = packageNameOf(specifier) ?? "";
  return [module.package, project.packageOf(join(project.root, "package.json"))].some((owner) =>
    DEPENDENCY_FIELDS.some(
      (field) => owner && /^(?:[\d^~<>=]|npm:|catalog:|latest$)/.test(rangeOf(owner, name, [field]) ?? ""),
    ),
  );
}

/** What these name is built into a runtime, or comes from elsewhere. */
const OUTSIDE_SCHEME = /^(?:node|bun|deno|cloudflare|workerd|npm|jsr|https?|data|blob):/;

const packageFoldersOf = perGraph(
  ({ modules }) => new Map([...modules.values()].map(({ package: owner }) => [owner?.name, owner?.dir])),
);

function reachOf(graph: Graph, module: Module, { prefix }: Pattern): Reach | undefined {
  const cut = prefix.lastIndexOf("/") + 1;
  const [folders, start] = [prefix.slice(0, cut), stemOf(prefix.slice(cut))];
  const here = dirname(module.path);
  if (/^\.\.?$/.test(prefix)) return { folder: join(here, prefix), start: "" };
  if (prefix.startsWith(".")) return { folder: join(here, folders, "."), start };
  if (OUTSIDE_SCHEME.test(prefix)) return undefined;
  const name = packageNameOf(prefix);
  const sibling = name === undefined ? undefined : packageFoldersOf(graph).get(name);
  // Its `exports` may map the rest anywhere.
  if (sibling) return { folder: sibling, start: "" };
  if (isThirdParty(graph, module, prefix)) return undefined;
  // Behind an alias, the last folder is all that is known.
  const last = folders.split("/").slice(1).findLast(Boolean);
  if (last && !last.startsWith(".") && !prefix.startsWith("file:")) return { folder: last, start };
  // `eslint-plugin-${name}` is a package.
  return cut === 0 && /^\w[\w.-]*$/.test(prefix)
    ? undefined
    : { folder: module.package?.dir ?? graph.project.root, start: "" };
}

function endsLike(path: string, suffix: string): boolean {
  const ending = stemOf(suffix);
  const stem = stemOf(path);
  // `${folder}/../a.js` may lead anywhere.
  return (
    ending.includes("..") || [path, stem, stem.replace(/\/index$/, "")].some((spelling) => spelling.endsWith(ending))
  );
}

/**
 * The files that a constant specifier means: the same as if it were written out. Undefined for a path that leads
 * nowhere, since it may have been joined from a folder that we do not know.
 */
function filesNamedBy(graph: Graph, module: Module, { prefix, isWhole }: Pattern): readonly string[] | undefined {
  if (!isWhole) return undefined;
  const { project } = graph;
  const resolutions = (["import", "require"] as const).map((loader) =>
    project.resolve(prefix, { path: module.path, loader }),
  );
  if (resolutions.some(({ kind }) => kind === "builtin") || OUTSIDE_SCHEME.test(prefix)) return [];
  if (resolutions.some(({ kind }) => kind === "file")) return resolutions.flatMap(filesOf);
  if (/^(?:[./]|file:)/.test(prefix)) return undefined;
  return isThirdParty(graph, module, prefix) ? [] : project.candidatesFor(prefix);
}

const constantsOf = perGraph((graph) => {
  const named = new Map<string, Place>();
  for (const module of graph.modules.values()) {
    for (const pattern of module.facts.patterns)
      for (const file of filesNamedBy(graph, module, pattern) ?? []) named.set(file, module.at(pattern));
  }
  return named;
});

/** By folder. Patterns that match the same files are listed once. */
const patternsOf = perGraph((graph) => {
  const byFolder = new Map<string, Map<string, { start: string; suffix: string; place: Place }>>();
  for (const module of graph.modules.values()) {
    for (const pattern of module.facts.patterns) {
      const reach = filesNamedBy(graph, module, pattern) ? undefined : reachOf(graph, module, pattern);
      if (!reach) continue;
      const folder = reach.folder.length > 1 && reach.folder.endsWith(sep) ? reach.folder.slice(0, -1) : reach.folder;
      const suffix = pattern.suffix.replace(/^\/?\.\//, "/");
      const known = byFolder.get(folder) ?? new Map();
      byFolder.set(
        folder,
        known.set(`${reach.start}\0${suffix}`, { start: reach.start, suffix, place: module.at(pattern) }),
      );
    }
  }
  return byFolder;
});

export function patternMatching(graph: Graph, { path }: Module): Place | undefined {
  const byFolder = patternsOf(graph);
  const constant = constantsOf(graph).get(path);
  if (constant || byFolder.size === 0) return constant;
  for (const folder of foldersUpFrom(dirname(path))) {
    const name = folder.length > graph.project.root.length ? folder.slice(folder.lastIndexOf(sep) + 1) : "";
    for (const key of [folder, name]) {
      for (const { start, suffix, place } of byFolder.get(key)?.values() ?? [])
        if (pathFrom(folder, path).startsWith(start) && endsLike(toPosix(path), suffix)) return place;
    }
  }
  return undefined;
}

/** The modules that one computed specifier or glob could match. */
export function modulesMatching(graph: Graph, module: Module, pattern: Pattern): Module[] {
  const named = filesNamedBy(graph, module, pattern);
  if (named) return named.flatMap((path) => graph.modules.get(path) ?? []);
  const reach = reachOf(graph, module, pattern);
  if (!reach) return [];
  const suffix = pattern.suffix.replace(/^\/?\.\//, "/");
  const inner = join(sep, reach.folder, sep) + reach.start;
  return [...graph.modules.values()].filter(({ path }) => path.includes(inner) && endsLike(toPosix(path), suffix));
}
