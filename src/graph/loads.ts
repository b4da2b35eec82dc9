import { finalRole, isErased } from "../facts/roles.js";
import type { Binding, Request } from "../facts/types.js";
import { isDeclarationFile } from "../source/kinds.js";
import { type Graph, listsPackage } from "./graph.js";
import { memberOf } from "./member.js";
import type { Module } from "./module.js";

/** Whether the compiler drops this file's imports when none of their bindings is used as a value. */
export const elidesImports = ({ facts, settings }: Module): boolean =>
  facts.language === "ts" && !settings.keepsImports;

/** Whether a binding is still there once types are erased. */
export function survives(graph: Graph, module: Module, request: Request, binding: Binding): boolean {
  if (binding.typeOnly) return false;
  if (!elidesImports(module)) return true;
  const { settings, facts } = module;
  const roles = binding.uses.map(finalRole);
  const isInMetadata = settings.emitDecoratorMetadata && facts.hasDecorators && roles.includes("type");
  const isUsed =
    request.kind === "reexport" ||
    isInMetadata ||
    !roles.every(isErased) ||
    module.jsxFactories.includes(binding.local);
  if (!isUsed) return false;
  // Only where a type could stand does it matter what the name is.
  if (roles.some((role) => role === "call" || role === "new")) return true;
  if (settings.isolatedModules && !isInMetadata) return true;
  const member = memberOf(graph, module, request, binding.imported);
  return member.status !== "present" || member.meaning === "value";
}

/** Whether a request loads its module at run time, at whatever moment. */
export function loads(graph: Graph, module: Module, request: Request): boolean {
  const { kind, typeOnly, bindings } = request;
  if (kind === "require" || kind === "dynamic") return true;
  if (typeOnly || kind === "mock" || kind === "path" || isDeclarationFile(module.path)) return false;
  if (kind === "star" || (module.facts.language !== "flow" && !elidesImports(module))) return true;
  // `import "m"` stays, and `import {} from "m"` goes.
  if (bindings.length === 0) return !module.text.slice(request.start, request.literal.start).includes("{");
  return bindings.some((binding) => survives(graph, module, request, binding));
}

/** The module behind a request, unless it is a package that is only known from outside. */
export function openTargetOf(graph: Graph, module: Module, request: Request): Module | undefined {
  const resolution = graph.resolutionOf(module, request);
  if (resolution.kind !== "file") return undefined;
  const own = graph.modules.get(resolution.path);
  if (own) return own;
  const home = graph.project.packageOf(resolution.path);
  const target =
    !home?.installed || listsPackage(graph.options.into, home.name ?? "") ? graph.fileAt(resolution.path) : undefined;
  return target?.kind === "module" ? target : undefined;
}

/** The same, and the project's files that stand in for it on other platforms. */
export function openTargetsOf(graph: Graph, module: Module, request: Request): Module[] {
  const resolution = graph.resolutionOf(module, request);
  const target = openTargetOf(graph, module, request);
  if (!target || resolution.kind !== "file") return [];
  return resolution.variants
    ? [target, ...resolution.variants.flatMap((path) => graph.modules.get(path) ?? [])]
    : [target];
}

/** The modules that a module may load before it is finished, in order. A `require` in a function may run by then. */
export function dependenciesOf(graph: Graph, module: Module): Module[] {
  const dependencies: Module[] = [];
  for (const request of module.facts.requests) {
    if (request.kind !== "dynamic" && loads(graph, module, request))
      dependencies.push(...openTargetsOf(graph, module, request));
  }
  return dependencies;
}
