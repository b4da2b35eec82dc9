// What a request loads: modules that we look into, or something whose effect we take on trust.
import type { Request } from "../../facts/types.js";
import { type Graph, listsPackage, packageNameOf, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { openTargetsOf } from "../targets.js";
import { isAssumedPure } from "./assumed-pure.js";

/** Something that is loaded for its effect, and that we do not look into: a stylesheet, or a package imported bare. */
export interface Leaf {
  kind: "leaf";
  /** Absent if the specifier does not resolve. */
  path: string | undefined;
  /** One of the requests for it. */
  module: Module;
  request: Request;
}

/** What a request loads, as far as the order of effects is concerned. */
export type Loadable = Module | Leaf;

const STYLESHEET = /\.(?:css|s[ac]ss|less|styl|pcss|postcss|sss)(?:\?.*)?$/;

/** A bare import of these is what a compiler or a codemod left of an unused `import React from "react"`. */
const INERT_PACKAGES = new Set(["react", "react/jsx-runtime", "react/jsx-dev-runtime"]);

const leavesOf = perKey((_graph, _key: string) => ({}) as { leaf?: Leaf });

function leafOf(graph: Graph, module: Module, request: Request): Leaf | undefined {
  const { specifier, kind, bindings, use } = request;
  const resolution = graph.resolutionOf(module, request);
  const path = resolution.kind === "file" ? resolution.path : undefined;
  if (
    resolution.kind === "builtin" ||
    INERT_PACKAGES.has(specifier) ||
    listsPackage(graph.options.assumePure, specifier) ||
    (path && isAssumedPure(graph, path))
  )
    return undefined;
  const isBare = bindings.length === 0 && !use && kind !== "star";
  const isPackage =
    (packageNameOf(specifier) !== undefined || specifier.startsWith("astro:")) &&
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
