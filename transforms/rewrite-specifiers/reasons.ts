import type { Obstacle } from "../../src/sdk/index.js";
import { engineReasons } from "../../src/sdk/index.js";

export const reasons = {
  restricted: engineReasons.restricted,
  unresolved: {
    message: "{specifier} leads to no file that runs",
    wayOut: "Install or generate the module; if it starts with a bundler's alias, pass --alias FROM=TO",
  },
  "several-files": {
    message: "{specifier} means another file on some platform or under some condition, which a plain path would not",
    wayOut: "Keep it as it is",
  },
  "needs-extension": {
    message: "Node may load this file as an ES module, and would not find {specifier} without its extension",
    wayOut: "Keep the extension. It can go where a bundler or a compiler is known to complete paths",
  },
  "other-package": {
    message: "{specifier} leads into another package, which a path should not enter",
    wayOut: "Depend on that package, and import it by its name",
  },
  "no-alias": {
    message: "No alias that this file may use leads to {specifier}",
    wayOut: "Add one to `imports` in package.json, or to `paths` in a tsconfig that includes this file",
  },
  "tool-disagrees": {
    message: "{specifier} cannot become {result} under {tool}",
    wayOut: "{remedy}",
  },
  "no-spelling": {
    message: "No specifier in that style leads to the same file as {specifier}",
    wayOut: "Rename the file that gets in its way, or build the package that it leads into",
  },
  "json-names": {
    message: "Node gives JSON only a default export, and this takes more from {specifier}",
    wayOut: "Use a default import and read its members; `fix-default-imports` does that",
  },
  computed: {
    message: "{specifier} is put together or reused at run time, and {why}",
    wayOut: "Rewrite it by hand, together with the code that makes or reads it",
  },
  mocked: {
    message: "A mock knows {specifier} by this spelling, and would miss {result}",
    wayOut: "Rewrite the mock and the imports that it is for together, by hand",
  },
  configured: {
    message: "A rule in a tool's config treats {specifier} and {result} differently",
    wayOut: "Make that rule match both",
  },
  declared: {
    message: "A `declare module` gives types to {specifier}, and not to {result}",
    wayOut: "Declare the new spelling too",
  },
};

export type RewriteObstacle = Obstacle<keyof typeof reasons>;

export const quoted = (specifier: string): string => JSON.stringify(specifier);

export const disagreement = (tool: string, result: string, remedy: string): RewriteObstacle => ({
  reason: "tool-disagrees",
  details: { tool, result, remedy },
});
