import { defineTransform, leave } from "../../src/sdk/index.js";
import { planGlobal } from "./global/plan.js";
import { searchOf } from "./injections/find.js";
import { planLocal } from "./local.js";
import { options } from "./options.js";
import { reasons } from "./reasons.js";

export default defineTransform({
  name: "remove-globals",
  summary: "Replace importAll, eval and with hacks by imports where the names are used",
  unit: "injection",
  options,
  examples: ["src/", "src/ --keep-global debug", "scripts/ --load lodash"],
  reasons,
  *plan(module, context) {
    const { stoppedAt, includes } = searchOf(context.graph, module);
    if (stoppedAt !== undefined) yield leave(module.at(stoppedAt), { reason: "step-budget" });
    for (const include of includes) yield leave(module.at(include), { reason: "included-text" });
    yield* planLocal(module, context);
    yield* planGlobal(context).get(module) ?? [];
  },
});
