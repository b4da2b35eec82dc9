// Follows a call to the function that it enters: through barrels and aliases, and into installed packages.
import { statSync } from "node:fs";
import { behavioursIn, keyOfMember, WHOLE_EXPORTS } from "../../facts/side-effects/exported-nodes.js";
import type { Behaviour, Callee } from "../../facts/side-effects/types.js";
import { NAMESPACE, type Request } from "../../facts/types.js";
import { isDeclarationFile } from "../../source/kinds.js";
import { defaultIsWhole, lookUp } from "../exports/lookup.js";
import { type Graph, listsPackage, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { openTargetOf } from "../targets.js";
import { definitionsOf } from "./definitions.js";

/** How many modules a name is followed through, and how many functions deep a call is. */
export const MAX_CALL_DEPTH = 40;

/** A larger file of a package takes too long to read for the sake of one call. */
const MAX_PACKAGE_BYTES = 300_000;

export interface CalledValue {
  module: Module;
  key: string;
  behaviour: Behaviour;
  /** What is taken from the value before the call; `()` stands for the result of a call. */
  rest: readonly string[];
  /** The graph does not know who changes its module's state: it is a package's, or CommonJS. */
  isOpaque: boolean;
  /** The way there led through the stored result of an earlier call. */
  isStored: boolean;
}

/** Says whether a package's function needs no looking into. */
type Vouches = (specifier: string, path: readonly string[]) => boolean;

const isSmall = perKey(
  (_graph, path: string) => (statSync(path, { throwIfNoEntry: false })?.size ?? 0) <= MAX_PACKAGE_BYTES,
);

/** A package may have one build for browsers and one for Node. Undefined if one of them cannot be read. */
function modulesBehind(graph: Graph, module: Module, request: Request): Module[] | undefined {
  const open = openTargetOf(graph, module, request);
  if (open) return [open];
  const resolution = graph.resolutionOf(module, request);
  if (resolution.kind !== "file") return undefined;
  const paths = [resolution.path, ...(resolution.variants ?? [])];
  if (!paths.every((path) => !isDeclarationFile(path) && isSmall(graph, path))) return undefined;
  const targets = paths.map((path) => graph.fileAt(path));
  return targets.every((target) => target.kind === "module") ? targets : undefined;
}

function allOf<T>(parts: readonly (T[] | undefined)[]): T[] | undefined {
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/** The values that a callee may be, without those that are vouched for. Undefined if one cannot be found. */
export function valuesBehind(
  graph: Graph,
  caller: Module,
  callee: Callee,
  vouches: Vouches,
): CalledValue[] | undefined {
  let steps = 0;

  function through(
    module: Module,
    request: Request,
    path: readonly string[],
    isStored: boolean,
  ): CalledValue[] | undefined {
    if (vouches(request.specifier, path)) return [];
    const targets = ++steps > MAX_CALL_DEPTH ? undefined : modulesBehind(graph, module, request);
    const pathIn = (target: Module) =>
      path[0] === "default" && defaultIsWhole(graph, module, request, target) ? path.slice(1) : path;
    return targets && allOf(targets.map((target) => within(target, pathIn(target), isStored)));
  }

  function within(module: Module, path: readonly string[], isStored: boolean): CalledValue[] | undefined {
    const [name, ...rest] = path;
    if (name === undefined || name === "()") return at(module, WHOLE_EXPORTS, path, isStored);
    const route = lookUp(graph, module, name);
    if (route.kind !== "found") return undefined;
    if (route.step) {
      const { request, imported } = route.step;
      return through(module, request, imported === NAMESPACE ? rest : [imported, ...rest], isStored);
    }
    const key = route.origin.kind === "export" ? (route.origin.export.local ?? "default") : keyOfMember(name);
    return at(module, key, rest, isStored);
  }

  function at(module: Module, key: string, path: readonly string[], isStored: boolean): CalledValue[] | undefined {
    const isOpaque =
      module.facts.commonjs !== undefined ||
      (!module.isOwn && !listsPackage(graph.options.into, module.package?.name ?? ""));
    if (!module.isOwn && module.text.length > MAX_PACKAGE_BYTES && isOpaque) return undefined;
    const behaviour = (isOpaque ? module.read(behavioursIn) : definitionsOf(graph, module)).get(key);
    if (!behaviour?.from) return behaviour && [{ module, key, behaviour, rest: path, isOpaque, isStored }];
    const { request, path: first } = behaviour.from;
    return through(
      module,
      module.facts.requests[request] as Request,
      [...first, ...path],
      isStored || first.includes("()"),
    );
  }

  return through(caller, caller.facts.requests[callee.request] as Request, callee.path, false);
}
