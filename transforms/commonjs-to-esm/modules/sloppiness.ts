// Whether a file needs sloppy mode: by its own code, or by what it does to other modules and they to it.
import { type Explorer, type Module, NAMESPACE, type Request, type Shape } from "../../../src/sdk/index.js";
import { GLOBAL_RECEIVER, type SloppyCode } from "../facts/sloppy.js";
import { modulesUnder } from "./modules-under.js";
import type { ModuleObstacle } from "./reasons.js";
import { sourceOf } from "./source.js";
import { isEsModule, reexportedBy } from "./targets.js";

/** The exports that a request may call without a receiver. A copy of a member may be, unless it is named like a class. */
function namesCalledBare({ bindings, use }: Request): string[] {
  const called = bindings.filter(({ uses }) => uses.some(({ role }) => role === "call"));
  const handedOn = bindings.filter(({ braced, uses }) => braced && uses.some(({ role }) => role === "read"));
  const objectUses = [...bindings.filter(({ braced }) => !braced).flatMap(({ uses }) => uses), ...(use ? [use] : [])];
  const copied = objectUses.flatMap(({ member, pattern }) =>
    member?.role === "read" ? member.name : (pattern?.properties.map(({ name }) => name) ?? []),
  );
  return [
    ...called.map(({ imported, braced }) => (braced ? imported : NAMESPACE)),
    ...(use?.role === "call" ? [NAMESPACE] : []),
    ...[...copied, ...handedOn.map(({ imported }) => imported)].filter((name) => !/^[A-Z]/.test(name)),
  ];
}

/** The requests for a module, and for the barrels that pass its members on. */
function requestsFor(graph: Explorer, start: Module): Request[] {
  const reached = new Set([start]);
  const requests: Request[] = [];
  for (const target of reached) {
    for (const { module, request } of graph.importersOf(target)) {
      requests.push(request);
      if (request.kind === "star" || request.kind === "reexport" || reexportedBy(module).includes(request))
        reached.add(module);
    }
  }
  return requests;
}

/** An exported function that reads `this`, and that an importer calls without a receiver. */
function receiverOfImporters(graph: Explorer, module: Module): SloppyCode | undefined {
  const { sloppyReceivers } = sourceOf(module);
  if (sloppyReceivers.length === 0) return undefined;
  const { bases = [], entries = [] } = module.facts.commonjs ?? {};
  const valuesOf = (name: string) =>
    name === NAMESPACE
      ? bases
      : entries.flatMap((entry) => (entry.kind === "member" && entry.name === name ? entry.value : []));
  const start = requestsFor(graph, module)
    .flatMap(namesCalledBare)
    .flatMap(valuesOf)
    .map((value) => (value.kind === "function" ? value.readsThis : undefined))
    .find((offset) => offset !== undefined && sloppyReceivers.includes(offset));
  return start === undefined ? undefined : { start, what: GLOBAL_RECEIVER };
}

const hasGetter = (shape: Shape | undefined, name: string | undefined): boolean =>
  shape?.entries.some((entry) => entry.kind === "member" && entry.live && entry.name === name) ?? false;

/** `path` leads from what `require` gives to the member that is written. */
function isReadOnly(graph: Explorer, target: Module, path: readonly string[]): boolean {
  const isFrozen = /(?:exports =|export default) Object\.freeze\(/.test(target.text);
  if (!isEsModule(target)) return path.length === 1 && (isFrozen || hasGetter(target.facts.commonjs, path[0]));
  const inner = target.overridesRequire ? path : path[0] === "default" ? path.slice(1) : undefined;
  // Nothing can be written to a namespace.
  if (!inner?.length) return path.length === 1;
  return inner.length === 1 && (isFrozen || hasGetter(graph.exportedValueOf(target, "default")?.shape, inner[0]));
}

/** Sloppy code ignores a write to an export that has only a getter, or is frozen. Strict code throws. */
function failingWrite(graph: Explorer, module: Module): SloppyCode | undefined {
  const { requests, writes, commonjs } = module.facts;
  const foreign = writes.find(({ root, path }) => {
    const request = typeof root === "number" ? requests[root] : undefined;
    const target = request && graph.openTargetOf(module, request);
    if (target && isReadOnly(graph, target, path)) return true;
    // An object that came by another way, such as `settings().size = 1`, may be that of any module that this one loads.
    const mayBeTarget = (each: Module) =>
      each.isOwn && hasGetter(each.facts.commonjs ?? graph.exportedValueOf(each, "default")?.shape, path.at(-1));
    return root !== "global" && [...modulesUnder(graph, module)].some(mayBeTarget);
  });
  const write = foreign ?? sourceOf(module).exports.references.find(({ written }) => hasGetter(commonjs, written));
  return write && { start: write.start, what: "writes to an export that is read-only" };
}

export function sloppinessOf(graph: Explorer, module: Module): ModuleObstacle | undefined {
  const { sloppy, isStrict } = sourceOf(module);
  const found = sloppy ?? (isStrict ? undefined : (receiverOfImporters(graph, module) ?? failingWrite(graph, module)));
  return found && { reason: "sloppy-mode", cause: module.at(found.start), details: { what: found.what } };
}
