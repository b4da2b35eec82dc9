// The files that something outside the code depends on, although no convention says so.
import { NAMESPACE } from "../../facts/types.js";
import type { Listed } from "../../project/inventory-types.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";
import { type Import, importersOf } from "./importers.js";

const hasDefault = ({ facts }: Module): boolean =>
  !facts.component && facts.exports.some(({ name }) => name === "default");

function mayTakeDefault({ request: { kind, bindings, use } }: Import): boolean {
  // `import("./a.js").default` in a type has no binding.
  if (kind === "type" || kind === "path" || use) return true;
  return bindings.some(({ imported }) => imported === "default" || imported === NAMESPACE);
}

/** By the options of a run, which all its graphs share. */
const importedByRun = new WeakMap<object, Set<string>>();

/** A default stays explained after this run has sent its importers elsewhere, so earlier rounds count too. */
const importedDefaultsOf = perGraph((graph) => {
  const imported = importedByRun.get(graph.options) ?? new Set();
  importedByRun.set(graph.options, imported);
  for (const module of graph.modules.values())
    if (hasDefault(module) && importersOf(graph, module).some(mayTakeDefault)) imported.add(module.path);
  return imported;
});

/** A default export that nothing imports is there for a loader that we cannot see, such as a router or an autoloader. */
export const hasUnimportedDefault = (graph: Graph, module: Module): boolean =>
  !importedDefaultsOf(graph).has(module.path) && hasDefault(module) && needsDefaultUser(graph, module);

/**
 * Whether a default without a user in the project calls for an explanation. That of a public module is for the package's
 * users, whom `--breaking` gives up. And a sample under jscodeshift's `testUtils` has no project that could import it.
 */
export const needsDefaultUser = ({ project }: Graph, { path }: Module): boolean =>
  project.files.length > 0 && !project.isGivenUp(path);

function onlyPassesOn({ facts: { requests, exports, commonjs } }: Module): boolean {
  if (requests.length === 0) return false;
  if (commonjs) return commonjs.entries.every((entry) => entry.kind !== "member" || entry.value.kind === "imported");
  return exports.length > 0
    ? exports.every(({ link, value }) => link !== undefined || value.kind === "imported")
    : requests.some(({ kind }) => kind === "star");
}

/** Where a manifest or tsconfig names a barrel. Without its re-exports nothing would be left of that file. */
export const listingOfBarrel = (graph: Graph, module: Module): Listed | undefined =>
  onlyPassesOn(module) ? graph.project.listingOf(module.path) : undefined;
