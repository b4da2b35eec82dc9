// Destructuring a `require` or an awaited import takes copies, where the object's members were read afresh each time.
import type { Binding, Explorer, MemberUse, Module, Obstacle, Request } from "../../src/sdk/index.js";
import { contains, isUsedAtRunTime, NAMESPACE } from "../../src/sdk/index.js";
import type { reasons } from "./reasons.js";

/** `import m = require("m")` becomes a named import, which keeps its types where destructuring would not. */
function canBeNamedImport(graph: Explorer, module: Module, request: Request): boolean {
  const { elidesImports, isCompiledToCommonJs } = module.runtime;
  if (request.typeOnly) return true;
  if (!elidesImports || !isCompiledToCommonJs) return false;
  const target = graph.declarationsOf(module, request) ?? graph.targetOf(module, request);
  return (
    target.kind !== "module" ||
    target.facts.language !== "ts" ||
    !target.facts.commonjs?.bases.some(({ kind }) => kind === "class")
  );
}

export function obstacleToCopying(
  graph: Explorer,
  module: Module,
  request: Request,
  { local: name, uses }: Binding,
  members: ReadonlyMap<string, MemberUse>,
): Obstacle<keyof typeof reasons> | undefined {
  const specifier = JSON.stringify(request.specifier);
  if (request.kind === "import-equals" && (members.has("default") || !canBeNamedImport(graph, module, request))) {
    return { reason: "needs-import-equals", details: { name } };
  }
  const block = request.declarator?.block;
  const outside = block && uses.find((use) => !contains(block, use));
  if (outside) return { reason: "may-be-unset", cause: module.at(outside), details: { name } };
  const used = [...members.values()].filter(isUsedAtRunTime).map((member) => member.name);
  for (const member of used.length > 0 ? used : [NAMESPACE]) {
    const hazard = graph.copyHazardOf(module, request, [member]);
    if (hazard)
      return {
        reason: hazard.kind === "unset" ? "require-cycle" : "may-change",
        cause: hazard.cause,
        details: { name, member, specifier },
      };
  }
  return undefined;
}
