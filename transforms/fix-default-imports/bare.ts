// A bare import such as `import "./limits.js"`, in a file that uses that module's `LOW` without declaring it.
import type {
  Change,
  Explorer,
  Module,
  NewBinding,
  NewRequest,
  Report,
  Request,
  Span,
  Use,
} from "../../src/sdk/index.js";
import { change, finalRole, isErased, isSameOrigin, leave, marksTypes } from "../../src/sdk/index.js";
import { freeUsesOf } from "./facts/global-names.js";
import { useSitesOf } from "./facts/use-sites.js";
import { mayBeGlobal, mentionsGlobalObject } from "./known-globals.js";
import { isPlainRequest } from "./linkage.js";
import type { RepairReason } from "./reasons.js";
import { positionOf } from "./usage.js";

interface Source {
  request: Request;
  imported: string;
  isType: boolean;
  isValue: boolean;
}

function isBare(graph: Explorer, module: Module, request: Request): boolean {
  const { kind, bindings, use, topLevel } = request;
  if (bindings.length > 0 || !isPlainRequest(request) || request.typeOnly) return false;
  if (kind !== "import" && !(kind === "require" && !use && topLevel)) return false;
  const target = graph.targetOf(module, request);
  if (target.kind !== "module") return target.kind === "builtin";
  // A package that is loaded for its effects may well be a polyfill of the names that it exports.
  const isSelfContained = target.facts.requests.length === 0 && !mentionsGlobalObject(target);
  return target.isOwn || isSelfContained || graph.project.isDeclaredPure(target.path);
}

/** Undefined for a `require` that is only a part of a statement, where no declaration can take its place. */
const statementOf = (module: Module, request: Request): Span | undefined =>
  request.kind === "import" ? request : module.read(useSitesOf).callStatements.get(request.start);

function sourceOf(graph: Explorer, module: Module, request: Request, name: string): Source | undefined {
  const target = graph.targetOf(module, request);
  const main = target.kind === "module" && target.facts.exports.find((each) => each.name === "default");
  for (const imported of main && main.local === name ? [name, "default"] : [name]) {
    const member = graph.memberOf(module, request, imported);
    if (member.status === "present" && statementOf(module, request))
      return { request, imported, isType: member.meaning === "type", isValue: member.meaning === "value" };
  }
  return undefined;
}

function isSameExport(graph: Explorer, module: Module, sources: readonly Source[]): boolean {
  const [first, ...others] = sources.map(({ request, imported }) => {
    const target = graph.targetOf(module, request);
    return target.kind === "module" ? graph.lookUp(target, imported) : undefined;
  });
  return others.every(
    (other) => first?.kind === "found" && other?.kind === "found" && isSameOrigin(first.origin, other.origin),
  );
}

/** Why the copy that a `require` takes would not serve these uses. */
function copyHazardFor(graph: Explorer, module: Module, { request, imported }: Source, uses: readonly Use[]) {
  if (request.kind !== "require") return undefined;

  const early = uses.find(({ start }) => start < request.start);
  return early ? { cause: module.at(early) } : graph.copyHazardOf(module, request, [imported]);
}

function importOf(module: Module, request: Request, bindings: NewBinding[], isUsedAsValue: boolean): Change {
  const { specifier } = request;
  const kind = request.kind as NewRequest["kind"];
  // The compiler would drop an import of types, and with it the loading of the module.
  const isElided = !isUsedAsValue && module.runtime.elidesImports;
  const add = [...(isElided ? [{ kind, specifier, bindings: [] }] : []), { kind, specifier, bindings }];
  const names = bindings.map(({ local }) => `\`${local}\``).join(", ");
  return change(
    module.at(request),
    `${JSON.stringify(specifier)} now gives this file ${names}`,
    [
      kind === "import"
        ? { kind: "relink", module, request, drop: [], add }
        : { kind: "insert", module, span: statementOf(module, request), add },
    ],
    { altersInterface: true },
  );
}

export function* bindFreeNames(graph: Explorer, module: Module): Iterable<Change | Report<RepairReason>> {
  const { requests, free, language, dynamicScope } = module.facts;
  const bare = free.length > 0 ? requests.filter((request) => isBare(graph, module, request)) : [];
  if (bare.length === 0 || dynamicScope !== undefined) return;
  const found = new Map<Request, { bindings: NewBinding[]; isUsedAsValue: boolean }>();
  // A request that gets bindings is no longer bare. If it is one of two sources of a name, the next round would see only
  // the other one and take that, so such a request is held back.
  const held = new Set<Request>();
  for (const name of free) {
    const sources = bare.flatMap((request) => sourceOf(graph, module, request, name) ?? []);
    const [source] = sources;
    if (!source || mayBeGlobal(graph, name)) continue;
    const uses = module.read(freeUsesOf).get(name) ?? [];
    const isRun = !uses.map(finalRole).every(isErased);
    // `typeof a` and `a = 1` work without a declaration.
    const isGuarded = uses.some((use) => use.role === "probe" && positionOf(module, use) === "typeof");
    if (isGuarded || uses.some(({ role }) => role === "write") || (isRun ? source.isType : language === "js")) continue;

    const { request, imported, isType, isValue } = source;
    const readings = sources.map((each) => `\`${each.imported}\` of ${JSON.stringify(each.request.specifier)}`);
    const details = { name, problem: `\`${name}\` is not declared`, readings: readings.join(" or ") };
    const stale = copyHazardFor(graph, module, source, uses);
    const at = module.at(uses[0] ?? request);
    const isAmbiguous = !isSameExport(graph, module, sources);
    if (isAmbiguous || stale) for (const each of sources) held.add(each.request);
    if (isAmbiguous) yield leave(at, { reason: "several-readings", cause: module.at(request), details });
    else if (stale) yield leave(at, { reason: "may-change", cause: stale.cause, details });
    else if (isRun || request.kind === "import") {
      const entry = found.get(request) ?? { bindings: [], isUsedAsValue: false };
      found.set(request, entry);
      entry.bindings.push({ imported, local: name, typeOnly: isType && marksTypes(module) });
      entry.isUsedAsValue ||= isRun && isValue;
    }
  }
  for (const [request, { bindings, isUsedAsValue }] of found)
    if (!held.has(request)) yield importOf(module, request, bindings, isUsedAsValue);
}
