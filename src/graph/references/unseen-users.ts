import { basename, dirname, join } from "node:path";
import type { Exposure } from "../../project/inventory-types.js";
import { pathFrom } from "../../util/paths.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { replacingRuleOf } from "./configured.js";
import { mentionOf } from "./mentions.js";
import { candidatesFrom } from "./missing-paths.js";
import { hasUnimportedDefault, listingOfBarrel } from "./outside-loaders.js";
import { isThirdParty, patternMatching } from "./patterns.js";

export { unparsedUserOf } from "./mentions.js";

/** Why a module may have users besides the requests that lead to it. */
export type UnseenUser =
  | { kind: "public"; exposure: Exposure }
  /** A computed specifier or a glob could match it. */
  | { kind: "dynamic"; place: Place }
  /** A specifier that does not resolve ends like its path; `--alias` would settle that. */
  | { kind: "unresolved"; place: Place; specifier: string }
  /** Markup, config or code that is not parsed names it. */
  | { kind: "mentioned"; place: Place }
  /** A part of the project is not checked out. `what` says which, for a message. */
  | { kind: "absent"; place: Place; what: string }
  /** A manifest or tsconfig names this barrel. `what` is the field. */
  | { kind: "listed"; place: Place; what: string }
  /** Nothing imports its default export, so something else must load it. */
  | { kind: "loader"; place: Place };

/** `../index.js` names a folder, and does not mean every index file. */
const endingOf = ({ path }: Module, specifier: string): string =>
  /^(?:\.\.?\/)+index(?:\.\w+)?$/.test(specifier)
    ? `./${basename(join(path, "..", specifier, ".."))}/index`
    : specifier;

const unresolvedOf = perGraph((graph) => {
  const users = new Map<string, UnseenUser>();
  const seen = new Set<string>();
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      if (graph.resolutionOf(module, request).kind !== "unresolved") continue;
      const { specifier, kind } = request;
      const ending = endingOf(module, specifier);
      const key = `${ending.startsWith(".") ? dirname(module.path) : ""}\0${specifier}`;
      if (seen.has(key)) continue;
      // `declare module "a"` and a dependency that is not installed are no aliases, whatever a file is called.
      if ((kind === "augment" && !specifier.includes("/")) || isThirdParty(graph, module, specifier)) continue;
      seen.add(key);
      for (const file of candidatesFrom(graph.project, module.path, specifier, ending))
        users.set(file, { kind: "unresolved", place: module.at(request), specifier });
    }
  }
  return users;
});

function absentUserOf({ project }: Graph): UnseenUser | undefined {
  const [part] = project.absent;
  if (!part) return undefined;
  const what =
    part.kind === "sparse"
      ? "this is a sparse checkout"
      : `the submodule ${pathFrom(project.root, part.path)} is not checked out`;
  return { kind: "absent", place: { path: part.path, start: 0 }, what };
}

function outsideLoaderOf(graph: Graph, module: Module): UnseenUser | undefined {
  const { globalNamespace } = module.facts;
  if (globalNamespace !== undefined)
    return { kind: "listed", place: module.at(globalNamespace), what: "`export as namespace`" };
  if (hasUnimportedDefault(graph, module)) return { kind: "loader", place: module.at(0) };
  const listed = listingOfBarrel(graph, module);
  return listed && { kind: "listed", place: { path: listed.file, start: 0 }, what: listed.detail };
}

/** Each kind is looked for only once the earlier ones have been taken, since some need every file to be read. */
export function* unseenUsersOf(graph: Graph, module: Module): Iterable<UnseenUser> {
  const exposure = graph.project.exposureOf(module.path);
  if (exposure) yield { kind: "public", exposure };
  const unresolved = unresolvedOf(graph).get(module.path);
  if (unresolved) yield unresolved;
  const pattern = patternMatching(graph, module);
  if (pattern) yield { kind: "dynamic", place: pattern };
  // A module that a config replaces must go on having the exports of its replacement.
  const place = mentionOf(graph, module) ?? replacingRuleOf(graph, module);
  if (place) yield { kind: "mentioned", place };
  const other = absentUserOf(graph) ?? outsideLoaderOf(graph, module);
  if (other) yield other;
}

/** If there is one, the module's exports must stay as they are. */
export const unseenUserOf = perKey((graph, module: Module): UnseenUser | undefined => {
  const [first] = unseenUsersOf(graph, module);
  return first;
});
