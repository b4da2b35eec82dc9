import { defineTransform } from "../../src/sdk/index.js";
import { missingDependencies } from "./dependencies.js";
import { options } from "./options.js";
import { otherMentions } from "./other-mentions.js";
import { planReplacements } from "./plan.js";
import { reasons } from "./reasons.js";
import { ruleBookOf } from "./rule-book.js";
import { sourcesIn } from "./source.js";

export default defineTransform({
  name: "replace-imports",
  summary: "Replace a package, or move and rename the names that are imported from it",
  unit: "import",
  job: "upgrade",
  options,
  examples: [
    "src/ --replace lodash=lodash-es",
    "src/ --replace kit=kit2 --replace kit:Dialog=kit2/modal:Modal",
    'src/ --replace "lodash:*=lodash/*:default"',
    "src/ --map upgrade.json",
  ],
  reasons,
  *planProject(context) {
    // Bad rules are refused even where no file would meet them.
    ruleBookOf(context);
    const sources = sourcesIn(context);
    yield* planReplacements(sources);
    yield* missingDependencies(sources);
    yield* otherMentions(context, sources);
  },
});
