// The mentions that a move may concern. Most files name no moved file in a string, and are not parsed a second time.
import { basename, dirname } from "node:path";
import { escapeRegExp } from "../../util/escape-regexp.js";
import { foldersUpFrom } from "../../util/paths.js";
import type { Graph } from "../graph.js";
import { mentionsIn } from "../mentions/index.js";
import type { FileMention } from "../mentions/types.js";
import { isConfig } from "../mentions/written-paths.js";
import type { Relocation } from "./relocation.js";

const anyOf = (names: Set<string>): string => `(?:${[...names].map(escapeRegExp).join("|") || "(?!)"})`;

/** Matches where a string may name a moved file or folder. */
function namesPattern({ moves, placeOf, project }: Relocation): RegExp {
  const [stems, names] = [new Set<string>(), new Set<string>()];
  for (const file of moves.keys()) {
    // A path into a moved folder passes through its name, unless it starts in there.
    const top = [...foldersUpFrom(file, project.root)].findLast((path) => placeOf(path) !== path) ?? file;
    stems.add(basename(top).replace(/^_|(?<=.)\..*/g, ""));
    if (dirname(file) === top || file === top) names.add(basename(file));
    // A path to an index file may end at its folder.
    if (basename(file).startsWith("index.")) stems.add(basename(dirname(file)));
  }
  return new RegExp(`[/"'\`]_?${anyOf(stems)}[/."'\`]|[/\\s"'\`]${anyOf(names)}`, "g");
}

/** A glob in a string may cover a moved file without naming it. */
const GLOB = /["'`][^\s"'`]*\/\*/;

export function mentionsConcernedBy(graph: Graph, relocation: Relocation): FileMention[] {
  const { project, modules } = graph;
  const pattern = namesPattern(relocation);
  return project.files.flatMap((path) => {
    if (project.asideKindOf(path) === "package-manager") return [];
    const isData = /\.(?:json|ya?ml)$/.test(path) && !isConfig(project, path);
    if (relocation.moves.has(path) || !(modules.has(path) || project.asideKindOf(path) || isData))
      return mentionsIn(graph, path);
    const isRequested = (offset: number) =>
      modules.get(path)?.facts.requests.some(({ literal }) => literal.start <= offset && offset < literal.end);
    const isNamed = (text: string) => [...text.matchAll(pattern)].some(({ index }) => !isRequested(index));
    return mentionsIn(graph, path, (text) => isNamed(text) || (text.includes("glob") && GLOB.test(text)));
  });
}
