import { defineTransform, InputError } from "../../src/sdk/index.js";
import { options } from "./options.js";
import { reasons } from "./reasons.js";
import { stepsOf } from "./restyle.js";
import { rewrite, unlocatedPatterns } from "./rewrite.js";

const PAGE_OR_STYLESHEET = /\.(?:html?|css|pcss|s[ac]ss|less|styl)$/;

export default defineTransform({
  name: "rewrite-specifiers",
  summary: "Add or remove extensions, switch between aliases and relative paths, or add node:",
  unit: "specifier",
  job: "esm",
  options,
  examples: ["src/ --extensions add --node-prefix", "src/ --style relative", "src/ --style alias --extensions remove"],
  reasons,
  *planProject(context) {
    const { graph, canEditFile } = context;
    if (stepsOf(context.options).length === 0)
      throw new InputError("rewrite-specifiers needs --extensions add|remove, --style relative|alias or --node-prefix");
    for (const path of graph.project.files) {
      if (!PAGE_OR_STYLESHEET.test(path) || !canEditFile(path) || graph.project.asideKindOf(path)) continue;
      for (const mention of graph.mentionsIn(path)) yield* rewrite(context, mention);
    }
  },
  *plan(module, context) {
    const { mocks = [], requests } = module.facts;
    // A mock that has no request names its module by an expression, which takes a second parse to find.
    const hasComputedMock = mocks.some(
      ({ end, replaces }) => replaces === "module" && !requests.some((request) => request.end === end),
    );
    const mentions = context.graph.mentionsIn(module.path, () => hasComputedMock);
    for (const mention of mentions) yield* rewrite(context, mention, module);
    yield* unlocatedPatterns(context, module, mentions);
  },
});
