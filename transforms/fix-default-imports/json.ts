// `import { version } from "./package.json" with { type: "json" }`: Node gives JSON a default and nothing else.

import type { Change, Explorer, Module, Report, Request } from "../../src/sdk/index.js";
import { accessEdits, change, leave, nameForModule, obstacleToAccess } from "../../src/sdk/index.js";
import { listCandidates } from "./candidates.js";
import { useSitesOf } from "./facts/use-sites.js";
import type { RepairReason } from "./reasons.js";

export function* repairJsonImport(
  graph: Explorer,
  module: Module,
  request: Request,
): Iterable<Change | Report<RepairReason>> {
  const { kind, specifier, attributes, bindings } = request;
  if (kind !== "import" || module.runtime.interop !== "node") return;
  const named = bindings.filter(({ braced, imported, typeOnly }) => braced && imported !== "default" && !typeOnly);
  const target = graph.targetOf(module, request);
  const keys = named.length > 0 && target.kind === "asset" && graph.jsonKeysOf(target.path);
  if (!keys || !module.read(useSitesOf).jsonImports.has(request.start)) return;

  const problem = `${JSON.stringify(specifier)} has only a default export`;
  const drop = [];
  for (const binding of named) {
    const { imported: name, uses } = binding;
    const details = { name, problem, readings: `\`default.${name}\``, candidates: listCandidates(name, keys) };
    const isStuck = uses.some(({ role }) => role === "export") || obstacleToAccess(module, binding, [name], false);
    if (!keys.includes(name)) yield leave(module.at(binding), { reason: "no-reading", details });
    else if (isStuck) yield leave(module.at(binding), { reason: "needs-variable", details });
    else drop.push(binding);
  }
  if (drop.length === 0) return;
  const stem = nameForModule(target.path);
  const object = { imported: "default", candidates: [stem, `${stem}Json`] };
  const accesses = drop.flatMap(({ uses, imported }) => accessEdits(module, uses, object, [imported]));
  const add = [{ kind, specifier, attributes, bindings: [object] }];
  const edits = [{ kind: "relink", module, request, drop, add } as const, ...accesses];
  yield change(module.at(request), `${problem}: its members are read from that`, edits, { altersInterface: true });
}
