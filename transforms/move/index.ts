import { defineTransform } from "../../src/sdk/index.js";
import { movesIn, options } from "./options.js";
import { planMoves } from "./plan.js";
import { reasons } from "./reasons.js";

export default defineTransform({
  name: "move",
  summary: "Move files and folders, and make every mention of them follow",
  unit: "file",
  job: "upgrade",
  options,
  operands: { usage: "FROM… TO", read: movesIn },
  examples: ["src/price.js src/shop/price.js", "src/ui src/design/ui --dry-run", "src/a.ts src/b.ts src/lib"],
  reasons,
  planProject: planMoves,
});
