// Whether a new export would clash with another name. Unlike a default, it is passed on by every `export *`.
import type { Context, Explorer, Exportable, Module } from "../../src/sdk/index.js";
import { perRound } from "../../src/sdk/index.js";
import type { DefaultObstacle } from "./reasons.js";

/** The names that this round's earlier changes add to each module. */
const reservedIn = perRound((_context: Context) => new Map<Module, Set<string>>());

export const isReserved = (context: Context, module: Module, name: string): boolean =>
  reservedIn(context).get(module)?.has(name) ?? false;

export function reserve(context: Context, modules: Iterable<Module>, name: string): void {
  const reserved = reservedIn(context);
  for (const module of modules) reserved.set(module, (reserved.get(module) ?? new Set<string>()).add(name));
}

/** A member that is asked for although it is missing must stay missing. */
const isAskedFor = (graph: Explorer, module: Module, name: string): boolean =>
  graph.objectUsesOf(module).members.has(name) ||
  (graph.referencesByName(module).get(name) ?? []).some(
    ({ request }) => request.kind === "require" || request.kind === "dynamic",
  );

/** The modules that gain the export: none if it is there already. With `taken`, another name may do. */
export function modulesGaining(
  context: Context,
  source: Exportable,
  name: string,
): Module[] | "taken" | DefaultObstacle {
  const { graph } = context;
  const gainers: Module[] = [];
  const reached = new Map([[source.module, source.module.at(0)]]);
  for (const [module, star] of reached) {
    const isExported = graph.isExportedAs(source, module, name);
    if (isExported && !(source.isPartlyExported && name === source.local)) continue;
    const lookup = graph.lookUp(module, name);
    const details = { name, file: context.show(module.path) };
    if (lookup.kind === "unknown") return { reason: "star-unknown", cause: lookup.place, details };
    if (
      !isExported &&
      (lookup.kind !== "missing" || isAskedFor(graph, module, name) || isReserved(context, module, name))
    )
      return "taken";
    if (module !== source.module && (graph.objectUsesOf(module).whole || graph.unseenUserOf(module)))
      return { reason: "star-exposes", cause: star, details };
    gainers.push(module);
    for (const { module: barrel, request } of graph.starsPassingOn(module, name)) {
      if (!reached.has(barrel)) reached.set(barrel, barrel.at(request));
    }
  }
  return gainers;
}
