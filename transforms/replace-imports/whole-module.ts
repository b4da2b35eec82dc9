import type { Request } from "../../src/sdk/index.js";
import { builtinMembers, isPlainObject, NAMESPACE } from "../../src/sdk/index.js";
import { defaultKindOf, type Source } from "./source.js";

export interface KnownNames {
  names: string[];
  /** There may be others. */
  isOpen: boolean;
}

/** The names that a module exports at run time. */
export function exportsBehind({ context: { graph }, module }: Source, request: Request): KnownNames {
  const target = graph.targetOf(module, request);
  if (target.kind === "builtin") return { names: [...builtinMembers(target.name).keys()], isOpen: false };
  if (target.kind !== "module") return { names: [], isOpen: target.kind !== "asset" };
  const { names, open } = graph.namesOf(target);
  return { names: [...names].filter((name) => name !== "__esModule"), isOpen: open !== undefined };
}

/** The members of the old module's namespace, or of its default if that is a table of names rather than a value. */
export function namesBehind(source: Source, object: string): KnownNames {
  const { context, module, request } = source;
  const { graph } = context;
  const target = graph.targetOf(module, request);
  if (object === NAMESPACE || target.kind !== "module") return exportsBehind(source, request);
  const isWhole = defaultKindOf(graph, target) === "exports";
  const value = graph.exportedValueOf(target, isWhole ? NAMESPACE : "default");
  return { names: value?.shape && isPlainObject(value.shape) ? graph.keysOf(value) : [], isOpen: true };
}
