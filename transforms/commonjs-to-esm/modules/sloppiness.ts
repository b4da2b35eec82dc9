// Whether a file needs sloppy mode: by its own code, or by what it does to other modules and they to it.
import { type Explorer, type Module, NAMESPACE, type Request, type Shape } from "../../../src/sdk/index.js";
import { GLOBAL_RECEIVER, type SloppyCode } from "../facts/sloppy.js";
import type { ModuleObstacle } from "./reasons.js";
import { sourceOf } from "./source.js";
import { isEsModule } from "./targets.js";

/** The exports that a request may call without a receiver. A copy of a member may be, unless it is named like a class. */
function namesCalledBare({ bindings, use }: Request): string[] {
  const called = bindings.filter(({ uses }) => uses.some(({ role }) => role === "call"));
  const objectUses = [...bindings.filter(({ braced }) => !braced).flatMap(({ uses }) => uses), ...(use ? [use] : [])];
  const copied = objectUses.flatMap(({ member, pattern }) =>
    member?.role === "read" ? member.name : (pattern?.properties.map(({ name }) => name) ?? []),
  );
  return [
    ...called.map(({ imported, braced }) => (braced ? imported : NAMESPACE)),
    ...(use?.role === "call" ? [NAMESPACE] : []),
    ...copied.filter((name) => !/^[A-Z]/.test(name)),
  ];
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
  const start = graph
    .importersOf(module)
    .flatMap(({ request }) => namesCalledBare(request))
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
    return target && isReadOnly(graph, target, path);
  });
  const write = foreign ?? sourceOf(module).exports.references.find(({ written }) => hasGetter(commonjs, written));
  return write && { start: write.start, what: "writes to an export that is read-only" };
}

export function sloppinessOf(graph: Explorer, module: Module): ModuleObstacle | undefined {
  const { sloppy, isStrict } = sourceOf(module);
  const found = sloppy ?? (isStrict ? undefined : (receiverOfImporters(graph, module) ?? failingWrite(graph, module)));
  return found && { reason: "sloppy-mode", cause: module.at(found.start), details: { what: found.what } };
}
