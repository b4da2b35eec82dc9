// Destructuring a `require` or an awaited import takes copies, where the object's members were read afresh each time.
import { type Binding, NAMESPACE, type Request } from "../../facts/types.js";
import type { Graph } from "../../graph/graph.js";
import type { Module } from "../../graph/module.js";
import { copyHazardOf } from "../../graph/mutation/copies.js";
import { contains } from "../../source/position.js";
import type { Obstacle } from "../contract/obstacle.js";
import type { Reason } from "../contract/options.js";
import { isUsedAtRunTime, type MemberUse } from "./members.js";

/** The reasons for which a member cannot become a copy. */
export const copyReasons = {
  "may-change": {
    message: "`{name}.{member}` may change after it is loaded, and destructuring would keep the old value",
    wayOut: "Keep the object, or stop replacing the member",
  },
  "may-be-unset": {
    message: "`{name}` is a `var` that is used outside its block, where it may be undefined",
    wayOut: "Require the module before the condition",
  },
  "require-cycle": {
    message: "{specifier} loads this file in turn, so its exports may not be set yet",
    wayOut: "Break the cycle",
  },
  "needs-import-equals": {
    message: "This file's settings, or the module's `export =`, allow only `import {name} = require(…)`",
    wayOut: "Keep it, or move both files to ES module syntax",
  },
} satisfies Record<string, Reason>;

/** `import m = require("m")` becomes a named import, which keeps its types where destructuring would not. */
function canBeNamedImport(graph: Graph, module: Module, request: Request): boolean {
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

/** What speaks against taking these members out of a required or awaited module once, where its request stands. */
export function obstacleToCopying(
  graph: Graph,
  module: Module,
  request: Request,
  { local: name, uses }: Binding,
  members: ReadonlyMap<string, MemberUse>,
): Obstacle<keyof typeof copyReasons> | undefined {
  const specifier = JSON.stringify(request.specifier);
  if (request.kind === "import-equals" && (members.has("default") || !canBeNamedImport(graph, module, request))) {
    return { reason: "needs-import-equals", details: { name } };
  }
  const block = request.declarator?.block;
  const outside = block && uses.find((use) => !contains(block, use));
  if (outside) return { reason: "may-be-unset", cause: module.at(outside), details: { name } };
  const used = [...members.values()].filter(isUsedAtRunTime).map((member) => member.name);
  for (const member of used.length > 0 ? used : [NAMESPACE]) {
    const hazard = copyHazardOf(graph, module, request, [member]);
    if (hazard)
      return {
        reason: hazard.kind === "unset" ? "require-cycle" : "may-change",
        cause: hazard.cause,
        details: { name, member, specifier },
      };
  }
  return undefined;
}
