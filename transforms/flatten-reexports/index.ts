import { defineTransform } from "../../src/sdk/index.js";
import { mayHaveWork } from "./file.js";
import { moveMocks } from "./move-mocks.js";
import { options } from "./options.js";
import { planRewrites } from "./plan.js";
import { pruneWhole } from "./prune.js";
import { reasons } from "./reasons.js";

export default defineTransform({
  name: "flatten-reexports",
  summary: "Import each name from the module that declares it instead of a barrel",
  unit: "import",
  job: "barrels",
  options,
  examples: ["src/", "src/ --prune --dry-run", 'src/ --into @mui/icons-material --assume-pure "src/ui/**"'],
  reasons,
  readsAhead: ["loading"],
  *plan(module, context) {
    if (context.options.moveMocks) yield* moveMocks(context, module);
    if (!mayHaveWork(context, module)) return;
    const whole = context.options.prune ? pruneWhole(context, module) : undefined;
    if (whole && whole !== "wait") yield whole;
    if (whole === "wait" || whole?.kind === "change") return;

    yield* planRewrites(context, module);
  },
});
