import { dirname, join, relative, sep } from "node:path";
import { scan } from "../facts/scan.js";
import type { Pattern } from "../facts/types.js";
import type { Exposure } from "../project/types.js";
import { InputError } from "../source/input-error.js";
import { isSource } from "../source/kinds.js";
import { type Graph, perGraph } from "./graph.js";
import type { Module, Place } from "./module.js";
import { unparsedTexts } from "./texts.js";

/** Why a module may have users besides the requests that lead to it. */
export type UnseenUser =
  | { kind: "public"; exposure: Exposure }
  /** A computed specifier or a glob could match it. */
  | { kind: "dynamic"; place: Place }
  /** A specifier that does not resolve ends like its path; `--alias` would settle that. */
  | { kind: "unresolved"; place: Place; specifier: string }
  /** A file that is not parsed names it. */
  | { kind: "mentioned"; place: Place };

/** The key under which a file that may mention anything is listed. */
const EVERYTHING = "";

function mentionsIn(graph: Graph, only?: (path: string) => boolean): Map<string, Place> {
  const { project } = graph;
  const mentioned = new Map<string, Place>();
  for (const { path, text } of unparsedTexts(graph, only)) {
    if (text === undefined) mentioned.set(EVERYTHING, { path, start: 0 });
    for (const { text: mention, start } of scan(text ?? "").mentions) {
      const spellings = mention.startsWith(".") ? [mention] : [mention, `./${mention}`];
      const resolved = spellings.flatMap((specifier) => {
        try {
          const resolution = project.resolve(specifier, { path, loader: "import" });
          return resolution.kind === "file" ? resolution.path : [];
        } catch (error) {
          // Under a broken manifest or tsconfig, the mention is matched by how it ends.
          if (error instanceof InputError) return [];
          throw error;
        }
      });
      for (const file of resolved.length > 0 ? resolved : project.candidatesFor(mention))
        mentioned.set(file, { path, start });
    }
  }
  return mentioned;
}

const mentionsOf = perGraph((graph) => mentionsIn(graph));
const mentionsInCodeOf = perGraph((graph) => mentionsIn(graph, isSource));

/** Code that does not parse and names this module: it may do anything with it. */
export const unparsedUserOf = (graph: Graph, { path }: Module): Place | undefined => mentionsInCodeOf(graph).get(path);

const unresolvedOf = perGraph((graph) => {
  const users = new Map<string, UnseenUser>();
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      if (graph.resolutionOf(module, request).kind !== "unresolved") continue;
      const { specifier } = request;
      for (const file of graph.project.candidatesFor(specifier))
        users.set(file, { kind: "unresolved", place: module.at(request), specifier });
    }
  }
  return users;
});

function matcherOf(graph: Graph, module: Module, { prefix, suffix }: Pattern): (path: string) => boolean {
  const ending = suffix.replace(/\.[cm]?[jt]sx?$/, "");
  const isOtherKind = ending === suffix && /\.(?:json|s?css|svg|png|md|ya?ml|node|html|txt)$/.test(suffix);
  const endsWell = (path: string) =>
    !isOtherKind &&
    (path.endsWith(suffix) || /\.\./.test(ending) || stemsOf(path).some((stem) => stem.endsWith(ending)));
  if (prefix.startsWith(".")) {
    const start = join(dirname(module.path), prefix);
    return (path) => path.startsWith(start) && endsWell(path);
  }
  // Behind an alias or a package name, the folders that follow it are all that is known.
  const folders = prefix.includes("/") ? prefix.slice(prefix.indexOf("/")) : undefined;
  const home = module.package?.dir ?? graph.project.root;
  if (folders === undefined) return (path) => prefix === "" && path.startsWith(home + sep) && endsWell(path);
  return (path) => `/${relative(graph.project.root, path).replaceAll(sep, "/")}`.includes(folders) && endsWell(path);
}

/** A path as a specifier may spell it: without its extension, and without `/index`. */
function stemsOf(path: string): string[] {
  const stem = path.replaceAll(sep, "/").replace(/\.\w+$/, "");
  return [stem, stem.replace(/\/index$/, "")];
}

const patternsOf = perGraph((graph) =>
  [...graph.modules.values()].flatMap((module) =>
    module.facts.patterns.map((pattern) => ({ place: module.at(pattern), matches: matcherOf(graph, module, pattern) })),
  ),
);

/** If there is one, the module's exports must stay as they are. */
export function unseenUserOf(graph: Graph, { path }: Module): UnseenUser | undefined {
  const exposure = graph.project.exposureOf(path);
  if (exposure) return { kind: "public", exposure };
  const unresolved = unresolvedOf(graph).get(path);
  if (unresolved) return unresolved;
  const pattern = patternsOf(graph).find(({ matches }) => matches(path));
  if (pattern) return { kind: "dynamic", place: pattern.place };
  const place = mentionsOf(graph).get(path) ?? mentionsOf(graph).get(EVERYTHING);
  return place && { kind: "mentioned", place };
}
