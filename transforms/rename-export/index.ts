import type { Change, Module, Report } from "../../src/sdk/index.js";
import { change, defineTransform, engineReasons } from "../../src/sdk/index.js";
import { placeOf } from "./module-rename.js";
import { options, type RenameContext, readOperands } from "./options.js";
import { RenamePlan } from "./plan.js";
import { type RenameObstacle, reasons } from "./reasons.js";
import { routeOf, type Subject, subjectOf } from "./subject.js";

/** A module that turns the rename down as its edits are worked out is left alone by the next try. */
function planFor(subject: Subject): RenamePlan {
  const refused = new Map<Module, RenameObstacle>();
  for (;;) {
    const plan = new RenamePlan(subject, refused);
    if (!plan.refusal) return plan;
    refused.set(plan.refusal.module, plan.refusal.obstacle);
  }
}

function* planProject(context: RenameContext): Iterable<Change | Report<RenameObstacle["reason"]>> {
  const subject = subjectOf(context);
  const { from, to, origins } = subject;
  const plan = planFor(subject);
  const edits = [...plan.renaming.edits(), ...plan.edits];
  yield* plan.findings;
  if (edits.length === 0) return;
  const origin = origins[0] as Module;
  const at = placeOf(context.graph, origin, routeOf(context.graph, origin, from) ? from : to);
  yield change(at, `\`${from}\` becomes \`${to}\``, edits, { altersInterface: true, alsoAlters: plan.altered });
  for (const remark of plan.remarks) yield remark.kind === "kept" ? { ...remark, keptBy: at } : remark;
}

export default defineTransform({
  name: "rename-export",
  summary: "Rename an export, its declaration and all its uses",
  unit: "export",
  job: "upgrade",
  options,
  operands: { usage: "FILE OLD NEW", read: readOperands },
  examples: [
    "src/db/find.js fetchOne findOne",
    "src/Button.tsx default Button --dry-run",
    "src/index.ts Dialog Modal --breaking",
  ],
  reasons: { ...engineReasons, ...reasons },
  planProject,
});
