import { basename, dirname, join } from "node:path";
import { isDeclarationFile } from "../../source/kinds.js";
import { stemOf } from "../../util/paths.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { type UnseenUser, unseenUsersOf } from "./unseen-users.js";

const isManualMock = (path: string): boolean => basename(dirname(path)) === "__mocks__";

const groupsOf = perGraph((graph) => {
  const groups = new Map<string, string[]>();
  const unite = (a: string, b: string) => {
    const [first, second] = [groups.get(a) ?? [a], groups.get(b) ?? [b]];
    if (a === b || first === second) return;
    const [larger, smaller] = first.length >= second.length ? [first, second] : [second, first];
    for (const path of smaller) larger.push(path);
    for (const path of [a, b, ...smaller]) groups.set(path, larger);
  };
  for (const module of graph.modules.values()) {
    const { path } = module;
    if (isManualMock(path) || isDeclarationFile(path)) {
      const stem = stemOf(isManualMock(path) ? join(dirname(path), "..", basename(path)) : path);
      const flavour = /\.([cm])[jt]s$/.exec(path)?.[1];
      const endings = isManualMock(path)
        ? ["js", "jsx", "ts", "tsx", "mjs", "mts"]
        : flavour
          ? [`${flavour}js`]
          : ["js", "jsx"];
      for (const ending of endings) if (graph.modules.has(`${stem}.${ending}`)) unite(`${stem}.${ending}`, path);
    }
    for (const request of module.facts.requests) {
      const resolution = graph.resolutionOf(module, request);
      if (resolution.kind !== "file") continue;
      // Built declarations are not the project's, and follow their source.
      if (resolution.declarations && graph.modules.has(resolution.declarations))
        unite(resolution.path, resolution.declarations);
      for (const variant of resolution.variants ?? []) unite(resolution.path, variant);
    }
  }
  const rank = (path: string) => (isManualMock(path) ? 2 : isDeclarationFile(path) ? 1 : 0);
  for (const group of new Set(groups.values()))
    group.sort((a, b) => rank(a) - rank(b) || a.length - b.length || (a < b ? -1 : 1));
  return groups;
});

/**
 * The files that stand for one module and must agree on its exports: platform variants, declarations and manual mocks.
 * The module itself is among them, and the plainest implementation comes first.
 */
export const counterpartsOf = (graph: Graph, { path }: Module): readonly string[] =>
  groupsOf(graph).get(path) ?? [path];

/** Who may take the exports of one of a module's counterparts unseen. */
export function* unseenUsersOfExports(graph: Graph, module: Module): Iterable<UnseenUser> {
  // The test runner hands a manual mock to the importers of the real module, and these are known.
  const standsIn = isManualMock(module.path) && !counterpartsOf(graph, module).every(isManualMock);
  for (const user of unseenUsersOf(graph, module)) {
    if (standsIn && user.kind === "public" && user.exposure.kind !== "flag") return;
    // Such an entry asks for the file, and for none of its exports.
    if (user.kind !== "listed") yield user;
  }
}
