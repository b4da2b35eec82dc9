// Runs the engine with transforms that a test writes on the spot.
import path from "node:path";
import { formatPatch } from "../../dist/src/report/patch.js";
import { plannerFor } from "../../dist/src/run/planner.js";
import { writeAndVerify } from "../../dist/src/run/save.js";
import { defineTransform } from "../../dist/src/sdk/index.js";

/** A transform that calls one function in each round, with the context and a function that makes a path absolute. */
export function scripted(...rounds) {
  const plannedBy = new WeakMap();
  return defineTransform({
    name: "scripted",
    summary: "",
    unit: "file",
    options: {},
    examples: [],
    reasons: { seen: { message: "Seen", wayOut: "" } },
    planProject(context) {
      const round = plannedBy.get(context.options) ?? 0;
      plannedBy.set(context.options, round + 1);
      return [rounds[round]?.(context, (name) => path.join(context.graph.project.root, name)) ?? []].flat();
    },
  });
}

export async function planWith(cwd: string, transform, options = {}) {
  const request = { cwd, root: cwd, steps: [transform], options, folderOf: () => cwd };
  const outcome = await (await plannerFor(request))();
  return {
    ...outcome,
    patch: () => formatPatch({ ...outcome, base: cwd }),
    write: () => writeAndVerify(request, outcome),
  };
}
