import { basename, join } from "node:path";
import type { Exposure } from "../../project/inventory-types.js";
import { perGraph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { mentionOf } from "./mentions.js";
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
  | { kind: "mentioned"; place: Place };

/** `../index.js` names a folder, and does not mean every index file. */
const endingOf = ({ path }: Module, specifier: string): string =>
  /^(?:\.\.?\/)+index(?:\.\w+)?$/.test(specifier)
    ? `./${basename(join(path, "..", specifier, ".."))}/index`
    : specifier;

const unresolvedOf = perGraph((graph) => {
  const users = new Map<string, UnseenUser>();
  const endings = new Set<string>();
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      if (graph.resolutionOf(module, request).kind !== "unresolved") continue;
      const { specifier, kind } = request;
      const ending = endingOf(module, specifier);
      if (endings.has(ending)) continue;
      // `declare module "a"` and a dependency that is not installed are no aliases, whatever a file is called.
      if ((kind === "augment" && !specifier.includes("/")) || isThirdParty(graph, module, specifier)) continue;
      endings.add(ending);
      for (const file of graph.project.candidatesFor(ending))
        users.set(file, { kind: "unresolved", place: module.at(request), specifier });
    }
  }
  return users;
});

/** If there is one, the module's exports must stay as they are. */
export const unseenUserOf = perKey((graph, module: Module): UnseenUser | undefined => {
  const exposure = graph.project.exposureOf(module.path);
  if (exposure) return { kind: "public", exposure };
  const unresolved = unresolvedOf(graph).get(module.path);
  if (unresolved) return unresolved;
  const pattern = patternMatching(graph, module);
  if (pattern) return { kind: "dynamic", place: pattern };
  const place = mentionOf(graph, module);
  return place && { kind: "mentioned", place };
});
