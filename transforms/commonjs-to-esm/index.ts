import { defineTransform } from "../../src/sdk/index.js";
import { moduleReasons } from "./modules/reasons.js";
import { options } from "./options.js";
import { planPackages } from "./package/plan.js";
import { packageReasons } from "./package/reasons.js";

export default defineTransform({
  name: "commonjs-to-esm",
  summary: "Convert a package's CommonJS files to ES modules",
  job: "esm",
  unit: "file",
  options,
  examples: ['. --verify "npm test"', "src/tools --mjs", ". --breaking"],
  reasons: { ...packageReasons, ...moduleReasons },
  readsAhead: ["loading", "innerScopes"],
  planProject: planPackages,
});
