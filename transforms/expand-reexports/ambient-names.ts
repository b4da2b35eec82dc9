import type { Explorer, Export, Module, Request } from "../../src/sdk/index.js";
import { withoutNodePrefix } from "../../src/sdk/index.js";
import { ambientModulesOf } from "./facts/ambient-modules.js";

export interface AmbientNames {
  names: Map<string, Export["meaning"]>;
  /** There may be more. */
  isOpen: boolean;
}

/** `fs/promises` has a file of its own in `@types/node`; `path/posix` stands in that of `path`. */
function nodeTypesFor(graph: Explorer, module: Module, request: Request): Module[] {
  const name = withoutNodePrefix(request.specifier);
  for (const file of [name, name.replace(/\/.*/, "")]) {
    const found = graph.project.resolve(`@types/node/${file}.d.ts`, module.asImporter(request));
    const target = found.kind === "file" ? graph.fileAt(found.path) : undefined;
    if (target?.kind === "module") return [target];
  }
  return [];
}

/** What `declare module` blocks say that a request's target exports; undefined if none describes it. */
export function ambientNamesOf(graph: Explorer, module: Module, request: Request): AmbientNames | undefined {
  const target = graph.targetOf(module, request);
  const files = new Set([
    ...(target.kind === "builtin" ? nodeTypesFor(graph, module, request) : []),
    ...[graph.declarationsOf(module, request) ?? []].flat(),
    ...graph.importersOf(target).flatMap((each) => (each.request.kind === "augment" ? each.module : [])),
  ]);
  const isSame = (specifier: string) => withoutNodePrefix(specifier) === withoutNodePrefix(request.specifier);
  const blocks = [...files].flatMap((file) => file.read(ambientModulesOf)).filter(({ specifier }) => isSame(specifier));
  if (blocks.length === 0) return undefined;
  return {
    names: new Map(blocks.flatMap(({ names }) => [...names])),
    isOpen: blocks.some(({ isOpen, stars }) => isOpen || !stars.every(isSame)),
  };
}
