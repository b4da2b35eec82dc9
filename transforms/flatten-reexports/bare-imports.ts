// Which bare imports may be written to keep a barrel's effects.
import { type Loadable, type Module, memoize, perRound, type Route } from "../../src/sdk/index.js";
import { addressOfFile, addressOfRequest } from "./address.js";
import { dangerOfImporting } from "./destination.js";
import type { EffectTask, NewStatement } from "./effects.js";
import { namesOf } from "./names.js";
import type { Flattening } from "./options.js";

function isSkippedBy({ route, targets }: NewStatement, source: Loadable): boolean {
  for (let at = route; at?.step && !targets.includes(at.module); at = at.next) if (at.module === source) return true;
  return false;
}

/** What a file imports directly, and the modules that its names pass through, which it may come to import directly. */
const importedBy = perRound((context: Flattening) =>
  memoize((module: Module): ReadonlySet<Loadable> => {
    const { graph } = context;
    const imported = new Set<Loadable>();
    for (const { request, targets } of graph.loadStepsOf(module)) {
      if (request.kind === "require" && module.facts.syntax === "esm") continue;
      for (const target of targets) imported.add(target);
      const barrel = graph.openTargetOf(module, request);
      if (!barrel || !graph.passesAnythingOn(barrel)) continue;
      for (const { binding, loads } of namesOf(context, module, request, barrel).names) {
        const route = graph.lookUp(barrel, binding.imported);
        if (loads && route.kind === "found")
          for (let at: Route | undefined = route; at; at = at.next) imported.add(at.module);
      }
    }
    return imported;
  }),
);

/** A bare import of `source` that has no specifier yet, if one may stand among the parts that replace the task's request. */
export function unaddressedBareImportOf(
  context: Flattening,
  { module, barrel }: EffectTask,
  source: Loadable,
  parts: readonly NewStatement[],
): NewStatement | undefined {
  if (importedBy(context)(module).has(source)) return undefined;
  if (source === module || source === barrel || parts.some((part) => isSkippedBy(part, source))) return undefined;
  const isUnsafe =
    source.kind === "leaf" ? source.request.attributes : dangerOfImporting(context.graph, module, source);
  return isUnsafe ? undefined : { specifier: "", targets: [source] };
}

/** The same with its specifier, if the task's module has one for `source`. */
export function bareImportOf(
  context: Flattening,
  task: EffectTask,
  source: Loadable,
  parts: readonly NewStatement[],
): NewStatement | undefined {
  if (!unaddressedBareImportOf(context, task, source, parts)) return undefined;
  const { module, request } = task;
  const address =
    source.kind === "leaf"
      ? addressOfRequest(context, module, request, source)
      : addressOfFile(context, module, request, source.path);
  return address && { ...address, targets: [source] };
}
