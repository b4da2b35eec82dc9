import { type Export, NAMESPACE, type Request } from "../../facts/types.js";
import { isDeclarationFile } from "../../source/kinds.js";
import { builtinMembers } from "../exports/builtins.js";
import { lexedNamesOf } from "../exports/commonjs.js";
import { type Lookup, lookUp, type Route } from "../exports/lookup.js";
import { runtimeExportsOf } from "../exports/runtime-exports.js";
import { type Graph, listsPackage, type Target } from "../graph.js";
import type { Module, Place } from "../module.js";
import type { Runtime } from "../runtime.js";

/** One name of a module as one request sees it, with interop, declarations, `--trust` and `--load` considered. */
export type Member =
  | { status: "present"; meaning: Export["meaning"]; route?: Route }
  /** `hidden`: it is assigned, but Node's lexer does not see it. */
  | { status: "missing" | "hidden" | "ambiguous" | "unknown"; cause?: Place };

const VALUE: Member = { status: "present", meaning: "value" };

/** Whether a request is a `require`, or TypeScript's `import m = require()`. */
export const isRequire = ({ kind }: Request): boolean => kind === "require" || kind === "import-equals";

/** What a route ends in, as far as a type checker cares. */
function meaningOf(route: Route): Export["meaning"] {
  if (route.typeOnly) return "type";
  return route.origin.kind === "export" ? route.origin.export.meaning : "value";
}

/** The last step of a route that leaves the files that can be read, or that interop has a say in. */
function lastWord(graph: Graph, route: Route): Member | undefined {
  const { origin } = route;
  if (origin.kind === "namespace" || (origin.kind === "export" && origin.module.isOwn)) return undefined;
  for (let at: Route | undefined = route; at?.step; at = at.next) {
    const leaves =
      !at.next ||
      (at.module.isOwn && !at.next.module.isOwn) ||
      (!at.module.facts.commonjs && at.next.module.facts.commonjs);
    if (leaves) return memberOf(graph, at.module, at.step.request, at.step.imported);
  }
  return undefined;
}

function fromLookup(graph: Graph, lookup: Lookup): Member {
  if (lookup.kind === "unknown") return { status: "unknown", cause: lookup.place };
  if (lookup.kind === "missing") return { status: "missing" };
  if (lookup.kind === "ambiguous") {
    const [, second] = lookup.routes;
    return { status: "ambiguous", cause: second?.module.at(second.step?.request ?? 0) };
  }
  const last = lastWord(graph, lookup);
  // An explicit re-export links or fails to link whether or not anyone imports it.
  if (last && last.status !== "present" && !lookup.export) return last;
  const meaning = last?.status === "present" && !lookup.typeOnly ? last.meaning : meaningOf(lookup);
  return { status: "present", meaning, route: lookup };
}

/** Node makes `module.exports` the default also where the source has ES syntax and a compiler turns it into CommonJS. */
export const getsWholeAsDefault = (importer: Module, target: Module): boolean =>
  importer.runtime.interop !== "bundler" && target.runtime.isCompiledToCommonJs;

/** An `import()` in CommonJS is native, unless a compiler turns it into a `require`. */
export const interopOf = ({ facts, runtime }: Module, { kind }: Request): Runtime["interop"] =>
  kind === "dynamic" && facts.syntax !== "esm" && runtime.interop === "bundler" ? "unclear" : runtime.interop;

function inCode(graph: Graph, importer: Module, request: Request, target: Module, name: string): Member {
  const { commonjs, syntax } = target.facts;
  const isPlainScript = syntax !== "esm" && target.runtime.format === "commonjs";
  const isDefaultImport = name === "default" && !isRequire(request);
  if (isDefaultImport && getsWholeAsDefault(importer, target) && lookUp(graph, target, name).kind === "missing")
    return VALUE;
  if (!commonjs && !isPlainScript) return fromLookup(graph, lookUp(graph, target, name));
  if (isDefaultImport) return VALUE;
  const assigned = fromLookup(graph, lookUp(graph, target, name));
  const interop = interopOf(importer, request);
  const isErased = assigned.status === "present" && assigned.meaning !== "value";
  if (isRequire(request) || interop === "bundler" || isErased || isDeclarationFile(target.path)) return assigned;
  // What the lexer sees can be imported, even if it is never assigned.
  if (lexedNamesOf(graph, target).has(name)) return assigned.status === "present" ? assigned : VALUE;
  return assigned.status === "missing" ? assigned : { status: "hidden", cause: target.at(commonjs ?? 0) };
}

function inTarget(graph: Graph, importer: Module, request: Request, target: Target, name: string): Member {
  if (target.kind === "module") return inCode(graph, importer, request, target, name);
  if (target.kind === "builtin") {
    const members = builtinMembers(target.name);
    const member = members.get(name);
    if (isRequire(request) ? member : member?.enumerable || name === "default") return VALUE;
    return { status: members.size === 0 ? "unknown" : "missing" };
  }
  return target.kind === "asset" && name === "default" && !isRequire(request) ? VALUE : { status: "unknown" };
}

/**
 * Whether a name that an installed package's other build lacks could fail where a member only gave `undefined`.
 * Node never picks `ws/browser.js`, and a bundler checks no name of a CommonJS build such as React's for servers.
 */
function isCheckedIn(importer: Module, request: Request, variant: Target): boolean {
  if (variant.kind !== "module" || !variant.package?.installed) return true;
  const isDestructured = isRequire(request) || request.kind === "dynamic";
  return !isDestructured && importer.runtime.interop !== "node" && variant.facts.syntax === "esm";
}

/** What the declaration file of a request's target says of a name, if there is one. */
export function declaredMemberOf(graph: Graph, importer: Module, request: Request, name: string): Member | undefined {
  const declarations = graph.declarationsOf(importer, request);
  return declarations && declarations !== importer ? fromLookup(graph, lookUp(graph, declarations, name)) : undefined;
}

/** Whether a request gets a name from its module, and as what. */
export function memberOf(graph: Graph, importer: Module, request: Request, name: string): Member {
  if (name === NAMESPACE) return VALUE;
  let member = inTarget(graph, importer, request, graph.targetOf(importer, request), name);
  for (const variant of member.status === "present" ? graph.variantsOf(importer, request) : []) {
    if (!isCheckedIn(importer, request, variant)) continue;
    const there = inTarget(graph, importer, request, variant, name);
    if (there.status !== "present")
      member = { ...there, cause: "path" in variant ? { path: variant.path, start: 0 } : undefined };
  }
  if (member.status === "present" || member.status === "ambiguous") return member;

  const loaded = runtimeExportsOf(graph, importer, request);
  if (loaded?.members.has(name)) return VALUE;
  // The JavaScript says what exists, and the declarations say what is a type.
  const declared = declaredMemberOf(graph, importer, request, name);
  if (declared?.status === "present" && declared.meaning !== "value") return declared;
  if (member.status !== "unknown") return member;
  if (loaded) return { status: "missing" };
  const isEvidence = declared?.status === "present" && (importer.runtime.interop === "bundler" || isRequire(request));
  return isEvidence || listsPackage(graph.options.trust, request.specifier) ? VALUE : member;
}
