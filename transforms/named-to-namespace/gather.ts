// The change that gathers the bindings of several statements in one namespace.
import type {
  Binding,
  Change,
  Edit,
  Explorer,
  Module,
  NewBinding,
  NewRequest,
  Request,
  Use,
} from "../../src/sdk/index.js";
import { accessEdits, NAMESPACE, scopesDeclaring } from "../../src/sdk/index.js";

const accessesOf = ({ uses }: Binding): Use[] => uses.filter(({ role }) => role !== "export");

function isShadowed({ innerScopes }: Module, name: string, uses: readonly Use[]): boolean {
  const scopes = scopesDeclaring(innerScopes, name);
  return scopes.some(({ start, end }) => uses.some((use) => start <= use.start && use.start < end));
}

/** A namespace of the module that the file has already, and that every use can see. */
function existingNamespace(module: Module, group: readonly Request[], uses: readonly Use[], name: string) {
  const usable = group.flatMap((request) =>
    request.bindings
      .filter(({ imported, local }) => imported === NAMESPACE && !isShadowed(module, local, uses))
      .map((binding) => ({ request, binding })),
  );
  return usable.find(({ binding }) => binding.local === name) ?? usable[0];
}

export function gather(
  graph: Explorer,
  module: Module,
  group: readonly Request[],
  converted: ReadonlyMap<Request, readonly Binding[]>,
  { name, typeOnly }: { name: string; typeOnly: boolean },
): Change {
  const bindings = [...converted.values()].flat();
  const existing = existingNamespace(module, group, bindings.flatMap(accessesOf), name);
  const involved = group.filter((request) => converted.has(request) || request === existing?.request);
  // The module keeps its place in the load order if the namespace stands where it is loaded first.
  const loading = involved.find((request) => graph.loads(module, request));
  const anchor = loading ?? existing?.request ?? (involved[0] as Request);
  const stays = existing?.request === anchor && (typeOnly || !existing.binding.typeOnly);
  const isNeeded = existing || bindings.some((binding) => binding.uses.length === 0 || accessesOf(binding).length > 0);
  const namespace: NewBinding = { imported: NAMESPACE, candidates: [name], local: existing?.binding.local };

  const edits: Edit[] = bindings.flatMap((binding) =>
    accessEdits(module, accessesOf(binding), namespace.local ?? namespace, [binding.imported]),
  );
  for (const request of involved) {
    const { specifier, attributes } = request;
    const drop = [
      ...(converted.get(request) ?? []),
      ...(request === existing?.request && !stays ? [existing.binding] : []),
    ];
    const add: NewRequest[] = [];
    if (request === anchor && isNeeded && !stays) {
      // import a, * as b
      const kept = request.bindings.filter((binding) => !drop.includes(binding));
      const moved = kept.length === 1 && !kept[0]?.braced && kept[0]?.imported === "default" ? kept : [];
      drop.push(...moved);
      const defaults = moved.map((replaces) => ({ imported: "default", local: replaces.local, replaces }));
      const elided = !loading && module.runtime.elidesImports;
      const kind = request.kind as NewRequest["kind"];
      add.push({ kind, specifier, attributes, typeOnly, elided, bindings: [...defaults, namespace] });
    }
    const passedOn = (converted.get(request) ?? []).flatMap(({ imported, local }) =>
      module.facts.exports.filter((each) => each.list && each.local === local).map((entry) => ({ imported, entry })),
    );
    if (passedOn.length > 0) {
      const items = passedOn.map(({ imported, entry }) => ({ imported, local: entry.name, typeOnly: entry.typeOnly }));
      const isType = items.every((item) => item.typeOnly) && !graph.loads(module, request);
      add.push({ kind: "reexport", specifier, attributes, typeOnly: isType, bindings: items });
      edits.push({ kind: "unexport", module, exports: passedOn.map(({ entry }) => entry) });
    }
    if (drop.length > 0) edits.push({ kind: "relink", module, request, drop, add });
  }
  const conversions = [...converted.keys()].map((request) => ({
    at: module.at(request.declarator ?? request),
    message: `The named imports of ${JSON.stringify(request.specifier)} become a namespace`,
  }));
  return { kind: "change", conversions, edits };
}
