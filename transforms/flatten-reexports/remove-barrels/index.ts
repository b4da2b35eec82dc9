// The migration for fewer loaded modules. It plans with flatten-reexports, and takes only the rewrites that pay.
import { defineTransform, engineReasons, perRound } from "../../../src/sdk/index.js";
import { mayHaveWork } from "../file.js";
import { moveMocks } from "../move-mocks.js";
import { planRewrites } from "../plan.js";
import { deletionOf } from "../prune.js";
import { BarrelLimits } from "./limits.js";
import { options, type Removal } from "./options.js";
import { type RemovalReason, reasons } from "./reasons.js";
import { review } from "./review.js";

const limitsOf = perRound((removal: Removal) => new BarrelLimits(removal));

export default defineTransform<typeof options, RemovalReason>({
  name: "remove-barrels",
  summary: "Load fewer modules: import past barrels, and delete those that this frees",
  unit: "import",
  job: "barrels",
  options,
  examples: [
    "src/ --format auto",
    "src/ --only src/ui/index.ts --dry-run",
    'src/ --allow load-effects --verify "npm test" --bisect',
  ],
  reasons: { ...reasons, ...engineReasons },
  readsAhead: ["loading"],
  *plan(module, removal) {
    const limits = limitsOf(removal);
    const { flattening } = limits;
    if (limits.maySkip(module)) {
      if (removal.graph.importersOf(module).length === 0 && limits.mayDelete(module)) return yield deletionOf(module);
      yield* moveMocks(flattening, module);
    }
    if (mayHaveWork(flattening, module)) yield* planRewrites(flattening, module);
  },
  review: (left, removal) => review(left, removal, limitsOf(removal)),
});
