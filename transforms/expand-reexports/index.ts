import { defineTransform } from "../../src/sdk/index.js";
import { exceptionsOf } from "./exceptions.js";
import { expandObject } from "./object.js";
import { options } from "./options.js";
import { reasons } from "./reasons.js";
import { expandStars } from "./stars.js";

export default defineTransform({
  name: "expand-reexports",
  summary: "Spell out star and rest-style re-exports",
  unit: "re-export",
  job: "barrels",
  options,
  examples: ["src/", "src/ --except src/left.js:clash", "src/ --load lodash"],
  reasons,
  *plan(module, context) {
    // A mistyped `--except` is an error even where there is no star.
    exceptionsOf(context);
    yield* expandStars(module, context);
    yield* expandObject(module, context);
  },
});
