import type { Request } from "../../facts/types.js";
import { type Graph, listsPackage, packageNameOf, perKey } from "../graph.js";
import { loads } from "../interop/erasure.js";
import type { Module } from "../module.js";
import { openTargetsOf } from "../targets.js";
import { effectsOf, isAssumedPure } from "./effects.js";

/** Something that is loaded for its effect, and that we do not look into: a stylesheet, or a package imported bare. */
export interface Leaf {
  kind: "leaf";
  /** Absent if the specifier does not resolve. */
  path: string | undefined;
  /** One of the requests for it. */
  module: Module;
  request: Request;
}

export type Loadable = Module | Leaf;

/** What one request loads while its module loads. */
export interface LoadStep {
  request: Request;
  targets: readonly Loadable[];
}

export const withoutVariants = ({ targets }: LoadStep): Loadable[] => targets.slice(0, 1);

const STYLESHEET = /\.(?:css|s[ac]ss|less|styl|pcss|postcss|sss)(?:\?.*)?$/;

const leavesOf = perKey((_graph, _key: string) => ({}) as { leaf?: Leaf });

function leafOf(graph: Graph, module: Module, request: Request): Leaf | undefined {
  const { specifier, kind, bindings, use } = request;
  const resolution = graph.resolutionOf(module, request);
  const path = resolution.kind === "file" ? resolution.path : undefined;
  if (
    resolution.kind === "builtin" ||
    listsPackage(graph.options.assumePure, specifier) ||
    (path && isAssumedPure(graph, path))
  )
    return undefined;
  const isBare = bindings.length === 0 && !use && kind !== "star";
  const isPackage =
    packageNameOf(specifier) !== undefined &&
    (path ? graph.project.packageOf(path)?.installed : graph.project.candidatesFor(specifier).length === 0);
  // What cannot be read may do anything; a package that is imported for its bindings is assumed not to.
  const isUnknown =
    !isPackage &&
    (path ? graph.fileAt(path).kind === "unreadable" : !/\.(?:json|svg|png|jpe?g|gif|webp)(?:\?|$)/.test(specifier));
  if (!isBare && !isUnknown && !STYLESHEET.test(path ?? specifier)) return undefined;
  const known = leavesOf(graph, path ?? (specifier.startsWith(".") ? `${module.path} ${specifier}` : specifier));
  known.leaf ??= { kind: "leaf", path, module, request };
  return known.leaf;
}

/** What a request loads that can matter to the order of effects. */
export function loadablesOf(graph: Graph, module: Module, request: Request): Loadable[] {
  const open = openTargetsOf(graph, module, request);
  const leaf = open.length > 0 ? undefined : leafOf(graph, module, request);
  return leaf ? [leaf] : open;
}

export const loadStepsOf = perKey((graph, module: Module): LoadStep[] =>
  module.facts.requests
    .filter((request) => request.topLevel && loads(graph, module, request))
    .map((request) => ({ request, targets: loadablesOf(graph, module, request) })),
);

/** Those of a module's effects that run before one of its requests. */
export interface Early {
  kind: "early";
  module: Module;
  /** The first such request. */
  before: Request;
}

export const earlyEffectsOf = perKey((graph, module: Module): Early | undefined => {
  const { facts, runtime } = module;
  const isHoisted = facts.syntax === "esm" && runtime.format === "esm";
  // An import of CommonJS can be an effect itself.
  const first = effectsOf(graph, module).find((effect) => !isHoisted || facts.requests.includes(effect as Request));
  const step = first && loadStepsOf(graph, module).find(({ request }) => first.end <= request.start);
  return step && { kind: "early", module, before: step.request };
});
