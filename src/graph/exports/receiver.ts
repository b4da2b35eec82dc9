import { EventEmitter } from "node:events";
import { readLazyFact } from "../../facts/facts.js";
import type { Request, Value } from "../../facts/types.js";
import { Unreadable } from "../../source/unreadable.js";
import type { Graph, Target } from "../graph.js";
import type { Module, Place } from "../module.js";
import { builtinMembers } from "./builtins.js";
import { aliasesOf } from "./commonjs.js";
import { exportedValueOf } from "./exported-values.js";
import type { LiveMember } from "./live-members.js";
import { defaultIsWhole, lookUp } from "./lookup.js";
import { entryOf } from "./origins.js";
import { runtimeExportsOf } from "./runtime-exports.js";

/** A function needs its receiver; `cause` is the `this`, where there is a file to point at. */
export interface ReceiverRead {
  cause?: Place;
}

function sourceReadsThis(member: LiveMember | undefined): boolean {
  if (!member?.source || member.source.startsWith("class")) return false;
  // The text is a function or a method.
  for (const text of [`(${member.source})`, `({${member.source}})`]) {
    try {
      return readLazyFact("member.js", text, ({ walk }) => {
        const outermost = walk.scopes[1]?.node;
        return walk.receivers.some(({ owner }) => owner === outermost);
      });
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
    }
  }
  return true;
}

/** How many copies of copies are followed. */
const MAX_STEPS = 20;

function ofValue(graph: Graph, module: Module, value: Value, steps: number): ReceiverRead | undefined {
  if (value.kind === "function")
    return value.readsThis === undefined ? undefined : { cause: module.at(value.readsThis) };
  if (value.kind !== "imported" || steps > MAX_STEPS) return undefined;
  return ofPath(graph, graph.targetOf(module, module.facts.requests[value.request] as Request), value.path, steps + 1);
}

function ofPath(graph: Graph, target: Target, path: readonly string[], steps: number): ReceiverRead | undefined {
  const [name, ...rest] = path;
  if (target.kind === "builtin") {
    const members = builtinMembers(target.name);
    const last = path.at(-1) ?? "default";
    // `process.on` is inherited.
    const isInherited =
      members.size > 0 &&
      path.length === 1 &&
      last !== "default" &&
      !members.has(last) &&
      last in EventEmitter.prototype;
    return isInherited || sourceReadsThis(members.get(last)) ? {} : undefined;
  }
  if (target.kind !== "module" || steps > MAX_STEPS) return undefined;
  const { commonjs } = target.facts;
  if (name === undefined) return commonjs?.bases.map((base) => ofValue(graph, target, base, steps)).find(Boolean);

  const lookup = lookUp(graph, target, name);
  if (commonjs && name === "default" && lookup.kind !== "found") return ofPath(graph, target, rest, steps + 1);
  const isInstance = commonjs?.bases.some(({ kind }) => kind === "instance");
  const isSeen =
    lookup.kind === "found" && lookup.origin.kind === "member" && lookup.origin.entry.value.kind === "function";
  if (commonjs && isInstance && !isSeen) return { cause: target.at(commonjs) };
  // Each module that `module.exports` may be has a say.
  const aliased = aliasesOf(target).map((request) => ofPath(graph, graph.targetOf(target, request), path, steps + 1));
  if (lookup.kind !== "found" || aliased.some(Boolean)) return aliased.find(Boolean);

  const { origin } = lookup;
  if (origin.kind === "namespace") return ofPath(graph, origin.target, rest, steps + 1);
  if (origin.kind === "outside") return ofPath(graph, origin.target, [origin.name, ...rest], steps + 1);
  const { value } = entryOf(origin);
  if (value.kind === "imported")
    return ofValue(graph, origin.module, { ...value, path: [...value.path, ...rest] }, steps);
  if (rest.length === 0) return ofValue(graph, origin.module, value, steps);
  if (value.kind === "instance") return { cause: origin.module.at(entryOf(origin)) };
  const entries = exportedValueOf(graph, target, name)?.shape?.entries;
  const entry = entries?.findLast((each) => each.kind === "member" && each.name === rest[0]);
  return entry?.kind === "member" ? ofValue(graph, origin.module, entry.value, steps) : undefined;
}

/** Whether calling an export on its module's object is seen to need that receiver. */
export const needsReceiver = (graph: Graph, module: Module, name: string): boolean =>
  ofPath(graph, module, [name], 0) !== undefined;

/** Whether calling `request.a.b()`, for the path `["a", "b"]`, is seen to need its receiver. */
export function readsReceiver(
  graph: Graph,
  importer: Module,
  request: Request,
  path: readonly string[],
): ReceiverRead | undefined {
  const loaded = path.length === 1 ? runtimeExportsOf(graph, importer, request) : undefined;
  if (loaded && (loaded.isInstance || sourceReadsThis(loaded.members.get(path[0] as string)))) return {};
  const targets = [graph.targetOf(importer, request), ...graph.variantsOf(importer, request)];
  const isWhole = (target: Target) =>
    path[0] === "default" && target.kind === "module" && defaultIsWhole(graph, importer, request, target);
  return targets.map((target) => ofPath(graph, target, isWhole(target) ? path.slice(1) : path, 0)).find(Boolean);
}
