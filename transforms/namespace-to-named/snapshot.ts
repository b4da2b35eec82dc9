// Destructuring a `require` or an awaited import takes copies, where the object's members were read afresh each time.
import type { Binding, Request } from "../../src/facts/types.js";
import { cycleOf } from "../../src/graph/cycles.js";
import type { Graph } from "../../src/graph/graph.js";
import { openTargetOf } from "../../src/graph/loads.js";
import { mutationOf } from "../../src/graph/mutations.js";
import type { Module } from "../../src/plan/change.js";
import { isUsedAtRunTime, type MemberUse } from "../../src/plan/members.js";
import type { Obstacle } from "../../src/plan/transform.js";

export const snapshotReasons = {
  "may-change": {
    message: "`{name}.{member}` may change after it is loaded, and destructuring would keep the old value",
    wayOut: "Keep the object, or stop replacing the member",
  },
  "require-cycle": {
    message: "{specifier} loads this file in turn, so its exports may not be set yet",
    wayOut: "Break the cycle",
  },
  "needs-import-equals": {
    message: "This file's settings, or the module's `export =`, allow only `import {name} = require(…)`",
    wayOut: "Keep it, or move both files to ES module syntax",
  },
};

/** `import m = require("m")` becomes a named import, which keeps its types where destructuring would not. */
function canBeNamedImport(graph: Graph, module: Module, request: Request): boolean {
  const { keepsImports, format } = module.settings;
  if (request.typeOnly) return true;
  if (keepsImports || format !== "commonjs") return false;
  const target = graph.declarationsOf(module, request) ?? graph.targetOf(module, request);
  return (
    target.kind !== "module" ||
    target.facts.language !== "ts" ||
    !target.facts.commonjs?.bases.some(({ kind }) => kind === "class")
  );
}

export function obstacleToCopying(
  graph: Graph,
  module: Module,
  request: Request,
  { local: name }: Binding,
  members: ReadonlyMap<string, MemberUse>,
): Obstacle<keyof typeof snapshotReasons> | undefined {
  const specifier = JSON.stringify(request.specifier);
  if (request.kind === "import-equals" && (members.has("default") || !canBeNamedImport(graph, module, request))) {
    return { reason: "needs-import-equals", details: { name } };
  }
  const target = openTargetOf(graph, module, request);
  if (request.kind !== "dynamic" && target && cycleOf(graph, module)?.has(target)) {
    return { reason: "require-cycle", cause: target.at(0), details: { specifier } };
  }
  for (const member of members.values()) {
    const mutation = isUsedAtRunTime(member) ? mutationOf(graph, module, request, member.name) : undefined;
    if (mutation) return { reason: "may-change", cause: mutation.cause, details: { name, member: member.name } };
  }
  return undefined;
}
