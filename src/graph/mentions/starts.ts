// The folders in which a written path may start.
import { dirname, join, resolve } from "node:path";
import type { WrittenPath } from "../../facts/paths/types.js";
import { splitSpecifier } from "../../project/packages/dependencies.js";
import { isRelative } from "../../project/resolve/resolve.js";
import { foldersUpFrom, toPosix } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import { matchesOf } from "../references/config-index.js";
import { foldersOf, tailOf } from "../references/config-matching.js";
import type { PathStart } from "./types.js";

/** What is in these is served as it is, beside the page. */
const SERVED_FOLDERS = ["public", "static"];

function plainStarts({ project }: Graph, holder: string, { from, via = ".", isViaWritten }: WrittenPath): PathStart[] {
  const own = dirname(holder);
  const home = project.packageOf(holder)?.dir ?? project.root;
  const fixed = (folder: string): PathStart => ({ folder: resolve(folder, via), lead: "" });
  const beside = { ...fixed(own), fromHolder: isViaWritten ? undefined : via };
  if (from === "file") return [beside];
  if (from === "root") return [fixed(project.root)];
  if (from === "cwd") return [home, project.root].map(fixed);
  // A config at the top of its package that moves away from there may or may not take its starting point along.
  if (from === "config") return [...(own === home ? [] : [beside]), fixed(home), fixed(project.root)];
  const sites = [...foldersUpFrom(own, home)].flatMap((site) => [
    site,
    ...SERVED_FOLDERS.map((name) => join(site, name)),
  ]);
  return sites.map(fixed);
}

/** The start that makes `text` mean `path`: the two end alike, and what comes before is an alias and its folder. */
function startBehind(text: string, path: string, key: string): PathStart[] {
  const lead = key.includes("*") ? key.slice(0, key.indexOf("*")) : key.replace(/\/?$/, "/");
  const rest = text.slice(lead.length);
  if (!text.startsWith(lead) || !toPosix(path).endsWith(rest)) return [];
  return [{ folder: resolve(path.slice(0, path.length - rest.length)), lead }];
}

/** The aliases that a text may start with: those of the tsconfig, the manifest's `imports`, a package, a bundler's config. */
function aliasStarts(graph: Graph, holder: string, written: string): PathStart[] {
  const { paths } = graph.project;
  const importer = { path: holder, loader: "import" } as const;
  // A pattern's folder is asked for as a made-up file in it.
  const text = written.replace(/[^/]*[*?{].*|(?<=\/)$/s, "_");
  const subpath = paths.writtenPathOf(text, importer);
  const { name } = splitSpecifier(text);
  const configured = matchesOf(graph, text, importer).flatMap(({ config, rule: { subject }, results }) =>
    results.flatMap((result) =>
      foldersOf(graph.project, config).flatMap((folder) =>
        startBehind(text, join(folder, tailOf(result)), subject.kind === "text" ? subject.text : name),
      ),
    ),
  );
  return [
    ...paths
      .aliasesOf(holder)
      .expand(text)
      .flatMap(({ key, target }) => startBehind(text, target, key)),
    ...(subpath ? startBehind(text, subpath, name) : []),
    ...configured,
  ];
}

/** The likeliest first. */
export function startsOf(graph: Graph, holder: string, written: WrittenPath): PathStart[] {
  const { text, lookup, mayBeAlias, via, from } = written;
  const plain =
    lookup === "specifier" && from === "file" && !isRelative(text) ? [] : plainStarts(graph, holder, written);
  // A command may stand outside the step that sets a working folder.
  if (via !== undefined && from === "config")
    return [...plain, ...plainStarts(graph, holder, { ...written, via: "." })];
  return mayBeAlias && /^[^.]/.test(text) ? [...plain, ...aliasStarts(graph, holder, text)] : plain;
}
