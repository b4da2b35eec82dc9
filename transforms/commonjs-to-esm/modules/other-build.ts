// A package whose `exports` give `import` another file than `require`.
import type { Explorer, Module, Target } from "../../../src/sdk/index.js";
import { membersReadBy, NAMESPACE } from "../../../src/sdk/index.js";
import { membersReadThrough, usesOfObject } from "./object-uses.js";
import { exportsValue, isSettled, notImportable, type Offer } from "./offer.js";
import type { ModuleObstacle } from "./reasons.js";
import type { RequireCall } from "./source.js";

/** Whether the default export of one build of a package stands for the `module.exports` of the other. */
function defaultIsWhole(graph: Explorer, required: Module, imported: Module): boolean {
  const lookup = graph.lookUp(imported, "default");
  if (lookup.kind !== "found") return false;
  const isWrapper = imported.facts.requests.some(
    (request) =>
      graph.targetOf(imported, request) === required && request.bindings.some((each) => each.imported === "default"),
  );
  const bases = required.facts.commonjs?.bases ?? [];
  const isCallable = bases.length > 0 && bases.every(({ kind }) => kind === "function" || kind === "class");
  return isWrapper || isCallable;
}

/** Only then can `takesMissingMember` see what is in it. */
function hasOwnDefault(graph: Explorer, imported: Module): boolean {
  const lookup = graph.lookUp(imported, "default");
  return lookup.kind === "found" && !lookup.step;
}

export function offerOfOtherBuild(
  graph: Explorer,
  call: RequireCall,
  required: Target,
  imported: Module,
): Offer | ModuleObstacle {
  const { module, request } = call;
  const names = membersReadThrough(graph, module, request);
  const hasName = (name: string) => exportsValue(graph, imported, name) && isSettled(graph, imported, name);
  if (names?.every(hasName)) return { whole: NAMESPACE, hasName };
  const uses = usesOfObject(module, request);
  // What is only called can be nothing but the default, however the other build was made.
  const isOnlyCalled = uses.length > 0 && uses.every(({ role }) => role === "call" || role === "new");
  const isWhole = isOnlyCalled
    ? exportsValue(graph, imported, "default")
    : required.kind === "module" &&
      (defaultIsWhole(graph, required, imported) || (names !== undefined && hasOwnDefault(graph, imported))) &&
      !takesMissingMember(graph, call, imported);
  return isWhole
    ? { whole: "default", hasName: (name) => name !== "default" && hasName(name) }
    : notImportable(call, "its package has another build for `import`, with other exports");
}

/** Whether the importer asks for a member that the default export of an ES build is not seen to have. */
function takesMissingMember(graph: Explorer, { module, request }: RequireCall, imported: Module): boolean {
  const value = graph.exportedValueOf(imported, "default");
  const lookup = graph.lookUp(imported, "default");
  if (lookup.kind === "found" && lookup.step) return false;
  const has = (name: string) =>
    name in Function.prototype || value?.shape?.entries.some((entry) => entry.kind === "member" && entry.name === name);
  const destructured = request.bindings.filter(({ braced }) => braced).map(({ imported: name }) => name);
  return ![...destructured, ...membersReadBy(usesOfObject(module, request))].every(has);
}
