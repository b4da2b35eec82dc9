// An importer does not always see a module as the barrel does: its loader, its interop or its compiler may differ.
import type { Explorer, Module, Request, Target } from "../../src/sdk/index.js";
import { isRequire, NAMESPACE, redirected } from "../../src/sdk/index.js";
import type { Address } from "./address.js";
import type { Wanted } from "./destination.js";
import type { Hop } from "./reexport-chain.js";

/** What the type checker reads for a request. */
const declaredTargetOf = (graph: Explorer, module: Module, request: Request): Target =>
  graph.declarationsOf(module, request) ?? graph.targetOf(module, request);

/** The hop's module can import what would be an error in a checked TypeScript file, such as a module without types. */
function hidesTypeError(graph: Explorer, { module }: Wanted, hop: Hop): boolean {
  if (module.facts.language !== "ts") return false;
  const declared = declaredTargetOf(graph, hop.module, hop.request);
  const isUntyped = declared.kind === "module" && !declared.isOwn && declared.facts.language !== "ts";
  return (
    hop.request.unchecked === "line" ||
    (hop.request.unchecked === "file" && (declared.kind !== "module" || declared.facts.language !== "ts")) ||
    (isUntyped && hop.module.isOwn && hop.module.facts.language !== "ts")
  );
}

/** The compiler turns `export { default as a } from` into a getter in which Node's lexer finds no name. */
function hidesFromNode(graph: Explorer, { module, request, name }: Wanted, hop: Hop): boolean {
  const { isCompiledToCommonJs, lacksInteropHelpers } = module.runtime;
  if (
    request.kind !== "reexport" ||
    hop.imported !== "default" ||
    name === "default" ||
    !isCompiledToCommonJs ||
    lacksInteropHelpers
  )
    return false;
  return request.bindings.some(({ imported, local }) => {
    if (imported !== name || local === "default") return false;
    const { references, lost } = graph.referencesTo(module, local);
    return (
      lost !== undefined ||
      references.some(({ module: { runtime } }) => runtime.format === "esm" && runtime.interop !== "bundler")
    );
  });
}

/** The compiler keeps `import { kinds }` for `kinds.Level.Low`, but drops `import * as kinds` if `Level` is a const enum. */
function wouldBeErased(
  graph: Explorer,
  { module, request, name, loads }: Wanted,
  hop: Hop,
  specifier: string,
): boolean {
  if (!loads || hop.imported !== NAMESPACE || request.kind !== "import") return false;
  const direct = redirected(request, specifier);
  const bindings = request.bindings.filter(({ imported }) => imported === name);
  return (
    bindings.length > 0 && !bindings.some((each) => graph.survives(module, direct, { ...each, imported: NAMESPACE }))
  );
}

/** Whether the importer, asking the hop's target itself, gets what the hop's module gets, with the same types. */
export function seesAlike(graph: Explorer, wanted: Wanted, hop: Hop, { specifier, subpath }: Address): boolean {
  const { module, request, barrel } = wanted;
  const { imported, next, typeOnly } = hop;
  if (hidesTypeError(graph, wanted, hop) || hidesFromNode(graph, wanted, hop)) return false;
  if (wouldBeErased(graph, wanted, hop, specifier)) return false;
  if (typeOnly && module.facts.language === "js" && request.kind !== "type") return false;
  // A barrel with declarations of its own is skipped only for a module that has them too.
  if (!subpath && graph.declarationsOf(module, request)) {
    const direct = redirected(request, specifier);
    const declared = graph.declarationsOf(module, direct) ?? graph.targetOf(module, direct);
    const isTyped =
      declared.kind !== "module" ||
      (declared.facts.language === "ts" &&
        (imported === NAMESPACE || graph.lookUp(declared, imported).kind === "found"));
    if (!isTyped && (module.facts.language === "ts" || barrel.isOwn)) return false;
  }
  const target = next?.module ?? graph.openTargetOf(hop.module, hop.request);
  if (target?.overridesRequire) return false;
  const isSameLoader = isRequire(request) === isRequire(hop.request);
  if (target?.facts.syntax === "esm" && !target.facts.commonjs) return isSameLoader || imported !== NAMESPACE;
  if (isSameLoader && (isRequire(request) || module.runtime.interop === hop.module.runtime.interop)) return true;
  if (imported === "default" || imported === NAMESPACE || subpath) return false;
  return graph.memberOf(module, redirected(request, specifier), imported).status === "present";
}
