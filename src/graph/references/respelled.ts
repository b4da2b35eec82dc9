// The rules of tools' configs that a request would get past, or run into, if it had another specifier.
import { isBuiltin } from "node:module";
import type { Importer } from "../../project/types.js";
import type { Graph } from "../graph.js";
import type { Place } from "../module.js";
import { isFaithful, matchesOf, type RuleMatch } from "./config-index.js";
import { fileBehind } from "./config-matching.js";

/** Most built-ins are named by a common word. A config's own imports are not subject to its rules. */
const rulesAbout = (graph: Graph, specifier: string, importer: Importer): RuleMatch[] =>
  matchesOf(graph, specifier, importer).filter(
    ({ config, rule }) =>
      config.path !== importer.path && (rule.isListed || rule.subject.kind === "regex" || !isBuiltin(specifier)),
  );

/** The rules that match a specifier, but for the aliases that only repeat where it leads anyway. */
function rulesOn(graph: Graph, specifier: string, importer: Importer): RuleMatch[] {
  const matches = rulesAbout(graph, specifier, importer);
  const file = matches.length > 0 ? fileBehind(graph.project, specifier, importer) : undefined;
  const faithful = matches.filter((match) => file !== undefined && isFaithful(graph, match, importer, file));
  // The first alias that matches wins.
  const isOverruled = ({ place, results }: RuleMatch) =>
    results.length > 0 && faithful.some((other) => other.place.path === place.path && other.place.start <= place.start);
  return matches.filter((match) => !isOverruled(match));
}

/** Those of `matches` that no rule of the same config does the same for among `others`. */
const unmatched = (matches: readonly RuleMatch[], others: readonly RuleMatch[]): RuleMatch[] =>
  matches.filter(
    ({ rule, config, results }) =>
      !others.some(
        (other) => other.rule === rule || (other.config === config && String(other.results) === String(results)),
      ),
  );

/** The rule that treats two spellings of one module differently. */
export function ruleAgainstRespelling(
  graph: Graph,
  importer: Importer,
  before: string,
  after: string,
): Place | undefined {
  const [today, then] = [rulesOn(graph, before, importer), rulesOn(graph, after, importer)];
  return [...unmatched(today, then), ...unmatched(then, today)][0]?.place;
}

/** The rule that puts something else in the place of `before`, unless it or another does so for `after` too. */
export function ruleReplacing(graph: Graph, importer: Importer, before: string, after: string): Place | undefined {
  const then = rulesOn(graph, after, importer).filter(({ results }) => results.length > 0);
  const isLost = ({ results, config }: RuleMatch) =>
    results.length > 0 && !results.includes(after) && !then.some((other) => other.config === config);
  return rulesOn(graph, before, importer).find(isLost)?.place;
}

/** Where configs list a specifier without replacing it, as `external` and `optimizeDeps` do. */
export const rulesNaming = (graph: Graph, importer: Importer, specifier: string): Place[] =>
  rulesAbout(graph, specifier, importer).flatMap(({ results, place }) => (results.length === 0 ? place : []));
