// A request together with the module that answers it, and whether that module lacks what is asked for.

import type { Binding, Explorer, Module, Request, Runtime, Use } from "../../src/sdk/index.js";
import {
  finalRole,
  getsWholeAsDefault,
  interopOf,
  isDeclarationFile,
  isErased,
  isRequire,
  NAMESPACE,
} from "../../src/sdk/index.js";
import { isDeclaredByBundle } from "./declared.js";
import { keysOfThis, usesInheritance } from "./facts/exported-object.js";

export interface Linkage {
  graph: Explorer;
  module: Module;
  request: Request;
  target: Module;
  interop: Runtime["interop"];
}

/** `./a.js?worker`, `raw-loader!./a.js` and `./a.worker.js` get their exports from a bundler. */
export const isPlainRequest = ({ specifier, attributes }: Request): boolean =>
  attributes === undefined && !/[?!]|\.worker(?:\.\w+)?$/.test(specifier);

/** Only a type checker looks at it. */
function isTypeOnly(module: Module, request: Request, { typeOnly, uses }: Binding): boolean {
  if (typeOnly || isDeclarationFile(module.path)) return true;
  return request.kind !== "reexport" && module.runtime.elidesImports && uses.map(finalRole).every(isErased);
}

/** The types of a package, or of an alias, may be declared anywhere. */
const isTypedElsewhere = ({ specifier }: Request, { facts, isOwn }: Module): boolean =>
  facts.language === "js" && !(isOwn && specifier.startsWith("."));

/** Undefined if the target is not known. For a binding that is only a type, the target is the declaration file. */
export function linkageOf(graph: Explorer, module: Module, request: Request, binding: Binding): Linkage | undefined {
  if (isDeclaredByBundle(graph, module, request, binding)) return undefined;
  let target = graph.targetOf(module, request);
  if (isTypeOnly(module, request, binding)) {
    const declarations = graph.declarationsOf(module, request);
    if (!declarations && target.kind === "module" && isTypedElsewhere(request, target)) return undefined;
    target = declarations ?? target;
  }
  return target.kind === "module" ? { graph, module, request, target, interop: interopOf(module, request) } : undefined;
}

/** It was compiled from an ES module. */
export const hasMarker = ({ graph, target }: Linkage): boolean =>
  target.facts.commonjs !== undefined && graph.membersOf(target).providers.has("__esModule");

/** The default import is the module's whole object, under some interop that may apply. */
export function hasWholeDefault(linkage: Linkage): boolean {
  const { module, request, target } = linkage;
  if (isRequire(request)) return false;
  if (target.facts.commonjs) return linkage.interop !== "bundler" || !hasMarker(linkage);
  // `allowSyntheticDefaultImports` grants a default to declarations that may describe CommonJS.
  const isSynthetic = isDeclarationFile(target.path) && target.runtime.format === "commonjs";
  return getsWholeAsDefault(module, target) || (isSynthetic && !linkage.graph.namesOf(target).names.has("default"));
}

/** Whether the exports may differ from what the source says: by platform, by a bundler, a mock or an augmentation. */
export function isAltered({ graph, module, request, target, interop }: Linkage): boolean {
  // Under Node, a package's build for browsers is never loaded.
  const hasVariants = (interop !== "node" || target.isOwn) && graph.variantsOf(module, request).length > 0;
  if (hasVariants || target.facts.component) return true;
  // AMD, and scripts that a bundler is told to wrap.
  const isOpaque = target.facts.syntax !== "esm" && !target.facts.commonjs;
  if (isOpaque && (interop !== "node" || isRequire(request))) return true;
  return graph
    .importersOf(target)
    .some((user) => user.request.kind === "augment" || (user.request.kind === "mock" && user.module === module));
}

export const isProbed = (uses: readonly Use[]): boolean =>
  uses.some(({ role }) => role === "probe" || role === "optional-call");

/** A CommonJS object may have more than its own file assigns to it. */
function mayGain({ graph, target }: Linkage, name: string): boolean {
  const { commonjs } = target.facts;
  if (!commonjs) return false;
  if (name in Object.prototype || graph.patchOf(target, name)) return true;
  if (target.read(keysOfThis).includes(name)) return true;
  if (commonjs.bases.every(({ kind }) => kind === "object")) return false;
  // A base may have any member, but hardly one that is called like the exported class itself.
  const inherits = target.read(usesInheritance) && graph.exportedValueOf(target, NAMESPACE)?.name !== name;
  return inherits || name in Function || commonjs.bases.some(({ kind }) => kind === "primitive");
}

/** `hidden`: Node's lexer does not see the name. Undefined if the module has it, or may have it. */
export function absenceOf(linkage: Linkage, name: string): "missing" | "hidden" | undefined {
  const { graph, module, request, target } = linkage;
  if (name === NAMESPACE || (name === "default" && hasWholeDefault(linkage))) return undefined;
  const lookup = graph.lookUp(target, name);
  if (lookup.kind === "found" && !target.facts.commonjs) return undefined;
  const isChecked = target !== graph.targetOf(module, request) || request.typeOnly;
  const { status } = isChecked || name === "default" ? { status: lookup.kind } : graph.memberOf(module, request, name);
  if (status !== "missing" && status !== "hidden") return undefined;
  // The status may be that of another build than the target.
  if (status === "hidden")
    return !target.facts.commonjs || graph.lexedNamesOf(target).has(name) || isAltered(linkage) ? undefined : status;
  if (lookup.kind === "unknown" && !graph.runtimeExportsOf(module, request)) return undefined;
  // A re-export that is broken itself gets repaired or reported where it stands.
  return graph.namesOf(target).names.has(name) || isAltered(linkage) || mayGain(linkage, name) ? undefined : status;
}

/** In TypeScript, a name that the JavaScript lacks may still be a type of declarations that cannot be listed. */
export function mayBeType({ graph, module, request, target }: Linkage, { imported, uses }: Binding): boolean {
  if (module.facts.language === "js" || !uses.map(finalRole).every(isErased)) return false;
  const declarations = graph.declarationsOf(module, request);
  if (declarations) return graph.lookUp(declarations, imported).kind === "unknown";
  return isTypedElsewhere(request, target);
}

export function has({ graph, module, request, target }: Linkage, name: string): boolean {
  if (target !== graph.targetOf(module, request)) return graph.lookUp(target, name).kind === "found";
  return graph.memberOf(module, request, name).status === "present";
}
