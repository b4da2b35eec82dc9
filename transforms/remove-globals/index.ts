import { defineTransform } from "../../src/sdk/index.js";
import { planGlobal } from "./global/plan.js";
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
    yield* planLocal(module, context);
    yield* planGlobal(context).get(module) ?? [];
  },
});
