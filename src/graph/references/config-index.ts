// The rules of all configs, by the specifiers that they match.
import { join } from "node:path";
import type { ConfigRule } from "../../facts/imports/config-rules.js";
import { rangeOf } from "../../project/packages/packages.js";
import { isRelative } from "../../project/resolve/resolve.js";
import type { Importer } from "../../project/types.js";
import { groupBy } from "../../util/collections.js";
import { isWithin } from "../../util/paths.js";
import { type Graph, perGraph, perKey } from "../graph.js";
import type { Place } from "../module.js";
import { type ToolConfig, toolConfigsOf } from "./config-files.js";
import { fileBehind, leadsTo, rewriterOf } from "./config-matching.js";

export interface RuleMatch {
  config: ToolConfig;
  rule: ConfigRule;
  place: Place;
  /** What the specifier may become. */
  results: string[];
}

export const rulesOf = perGraph((graph) =>
  toolConfigsOf(graph).flatMap((config) =>
    config.rules.map((rule) => ({
      config,
      rule,
      place: { path: config.path, start: rule.start },
      rewrite: rewriterOf(rule),
    })),
  ),
);

/** The first word of a specifier. A rule for a fixed text can match only those that share its own. */
const headOf = (text: string): string => /^[^/]*/.exec(text)?.[0].replace(/\$$/, "") ?? "";

const PATTERNS = "*";

const rulesByHead = perGraph((graph) =>
  groupBy(rulesOf(graph), ({ rule: { subject } }) =>
    subject.kind === "text" && !subject.text.includes("*") ? headOf(subject.text) : PATTERNS,
  ),
);

const matchesAnywhere = perKey((graph, specifier: string): RuleMatch[] =>
  [headOf(specifier), PATTERNS]
    .flatMap((head) => rulesByHead(graph).get(head) ?? [])
    .flatMap(({ rewrite, ...match }) => {
      const results = rewrite(specifier);
      return results ? { ...match, results } : [];
    }),
);

/** A tool also meets the libraries that its app imports. But `@/a` may mean another file in each package. */
function governs({ project }: Graph, { scope }: ToolConfig, specifier: string, importer: Importer): boolean {
  if (isWithin(scope, importer.path)) return true;
  const inScope = { ...importer, path: join(scope, "package.json") };
  const [app, library] = [project.packageOf(inScope.path), project.packageOf(importer.path)];
  const isUsed = app === library || (app && library?.name && rangeOf(app, library.name) !== undefined);
  if (!isUsed || isRelative(specifier)) return Boolean(isUsed) && app !== library;
  return fileBehind(project, specifier, inScope) === fileBehind(project, specifier, importer);
}

export const matchesOf = (graph: Graph, specifier: string, importer: Importer): RuleMatch[] =>
  matchesAnywhere(graph, specifier).filter(({ config }) => governs(graph, config, specifier, importer));

/** The rule is an alias that leads to the file which the specifier means anyway. */
export const isFaithful = (
  { project }: Graph,
  { config, results }: RuleMatch,
  importer: Importer,
  file: string,
): boolean => results.length > 0 && results.every((result) => leadsTo(project, config, result, importer, file));
