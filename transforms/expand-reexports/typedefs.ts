// JavaScript cannot list a type in `export { … }`, so JSDoc passes it on.
import { type Explorer, type Module, perGraph, type Request } from "../../src/sdk/index.js";
import { type TypeParameters, typeParametersOf } from "./facts/type-parameters.js";
import type { ExpandObstacle } from "./reasons.js";
import { type Brought, isAmbient } from "./star-names.js";

/** Every name that some file asks some module for. */
const askedNamesOf = perGraph((graph: Explorer) => {
  const names = new Set<string | undefined>();
  for (const { facts } of graph.modules.values()) {
    for (const { bindings, use } of facts.requests) {
      names.add(use?.member?.name);
      for (const { imported, uses } of bindings) {
        names.add(imported);
        for (const { member } of uses) names.add(member?.name);
      }
    }
  }
  return names;
});

function parametersOf({ route }: Brought): TypeParameters {
  if (route?.origin.kind !== "export") return [];
  const { module, export: entry } = route.origin;
  return module.read(typeParametersOf).get(entry.local ?? entry.name) ?? [];
}

/** The comments that pass types on. Of a declaration file's types, often hundreds, only those in use are. */
export function typedefsFor(
  graph: Explorer,
  module: Module,
  star: Request,
  types: readonly Brought[],
): string[] | ExpandObstacle {
  const comments: string[] = [];
  for (const type of types) {
    const { name, route } = type;
    const isOwn = route?.origin.kind === "export" && route.origin.module.isOwn && !isAmbient(route.origin.module);
    if (!isOwn && !askedNamesOf(graph).has(name)) continue;
    const parameters = parametersOf(type);
    if (parameters.includes(undefined)) return { reason: "generic-type", details: { name } };
    const list = parameters.join(", ");
    const typedef = `@typedef {import(${module.textOf(star.literal)}).${name}${list && `<${list}>`}} ${name}`;
    comments.push(list ? `\n/**\n * @template ${list}\n * ${typedef}\n */` : `\n/** ${typedef} */`);
  }
  return comments;
}
