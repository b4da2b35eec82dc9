// The modules and specifiers that a tool's config treats specially.
//
//   moduleNameMapper: { "/analytics$": "<rootDir>/test/stub.js", "^@/(.*)$": "<rootDir>/src/$1" }
//
// The first rule replaces a module, which an import of a file behind it would get past. The second leads where we
// resolve anyway, so it replaces nothing. It only requires that a new specifier works under it too.
import { HOLE } from "../../facts/imports/partial-strings.js";
import type { Request } from "../../facts/types.js";
import { isRelative } from "../../project/resolve/resolve.js";
import { isScript } from "../../source/kinds.js";
import { isWithin, stemOf, toPosix } from "../../util/paths.js";
import { type Graph, packageNameOf, perGraph, perKey } from "../graph.js";
import type { Module, Place } from "../module.js";
import { openTargetOf } from "../targets.js";
import type { RuleMatch } from "./config-index.js";
import { isFaithful, matchesOf, rulesOf } from "./config-index.js";
import { fileNamedIn } from "./config-matching.js";
import { type Import, importersOf } from "./importers.js";

/** The files that a rule names by their path, as `fileReplacements` does, and those that take their place. */
const namedByPath = perGraph((graph) => {
  const named = new Map<string, Place>();
  for (const { config, rule, place } of rulesOf(graph)) {
    const { subject, replacements = [] } = rule;
    if (
      subject.kind !== "text" ||
      !(/^[./]/.test(subject.text) || subject.text.includes(HOLE) || isScript(subject.text))
    )
      continue;
    const file = /\w/.test(subject.text) ? fileNamedIn(graph.project, config, subject.text) : undefined;
    const others = replacements.map((path) => fileNamedIn(graph.project, config, path));
    if (!file || (others.length > 0 && others.every((other) => other === file))) continue;
    for (const each of [file, ...others]) if (each && !named.has(each)) named.set(each, place);
  }
  return named;
});

const patternsOf = perGraph((graph) =>
  rulesOf(graph).filter(({ rule: { subject, replacements } }) => subject.kind === "regex" && replacements),
);

/** A pattern such as `analytics/track$` replaces the file for any specifier that spells enough of its path. */
const patternOnPath = perKey((graph, path: string): Place | undefined => {
  const stem = stemOf(toPosix(path));
  const spellings = [toPosix(path), stem, stem.replace(/\/index$/, "")];
  return patternsOf(graph).find(({ config, rewrite }) => {
    const results = isWithin(config.scope, path) ? spellings.flatMap((spelling) => rewrite(spelling) ?? []) : [];
    return results.some((result) => (fileNamedIn(graph.project, config, result) ?? path) !== path);
  })?.place;
});

/** The rule that sends a request to another file than the one that it resolves to. */
function ruleRedirecting(graph: Graph, module: Module, request: Request): Place | undefined {
  const resolution = graph.resolutionOf(module, request);
  if (resolution.kind !== "file") return undefined;
  const importer = module.asImporter(request);
  return matchesOf(graph, request.specifier, importer).find(
    (match) => match.results.length > 0 && !isFaithful(graph, match, importer, resolution.path),
  )?.place;
}

/** The rule under which some tool loads another file in this module's place, or this module in another's. */
export const replacingRuleOf = perKey((graph, module: Module): Place | undefined => {
  if (rulesOf(graph).length === 0) return undefined;
  let rule = namedByPath(graph).get(module.path) ?? patternOnPath(graph, module.path);
  for (const user of importersOf(graph, module)) rule ??= ruleRedirecting(graph, user.module, user.request);
  return rule;
});

/** The rule under which `specifier`, written in place of a request's own, would not load `target` as it is loaded today. */
function ruleAgainst(graph: Graph, { module, request }: Import, specifier: string, target: string): Place | undefined {
  const importer = module.asImporter(request);
  const before = matchesOf(graph, request.specifier, importer);
  const after = matchesOf(graph, specifier, importer);
  // `shared: ["@acme/session"]` is about that very specifier.
  const naming = before.find(({ results, rule }) => results.length === 0 && !after.some((each) => each.rule === rule));
  if (naming) return naming.place;
  const faithful = after.filter((match) => isFaithful(graph, match, importer, target));
  // The first alias that matches wins: `ui/button` may have its own, above that of `ui`.
  const misleading = after.find(
    ({ place, results }) =>
      results.length > 0 &&
      !faithful.some((other) => other.place.path === place.path && other.place.start <= place.start),
  );
  if (misleading || isRelative(specifier)) return misleading?.place;
  // A package's subpath needs an alias wherever the package has one, or it loads another copy.
  const isCovered = ({ place }: RuleMatch) => faithful.some((other) => other.place.path === place.path);
  return before.find((match) => match.results.length > 0 && !isCovered(match))?.place;
}

/** The files whose exports a module may pass on, at any depth. */
function filesBehind(graph: Graph, barrel: Module): Set<string> {
  const files = new Set<string>();
  const modules = new Set([barrel]);
  for (const module of modules) {
    const { requests, exports, commonjs } = module.facts;
    const passed = new Set(exports.map(({ link, value }) => link?.request ?? ("request" in value && value.request)));
    for (const [index, request] of requests.entries()) {
      const resolution = graph.resolutionOf(module, request);
      if (resolution.kind !== "file" || !(commonjs || request.kind === "star" || passed.has(index))) continue;
      files.add(resolution.path);
      const target = openTargetOf(graph, module, request);
      if (target) modules.add(target);
    }
  }
  return files;
}

/** One import for each alias or package name that leads to a module, and each set of tools that meets it. */
function importsByName(graph: Graph, module: Module): Import[] {
  const distinct = new Map<string, Import>();
  for (const entry of importersOf(graph, module)) {
    const { specifier } = entry.request;
    if (isRelative(specifier)) continue;
    const matches = matchesOf(graph, specifier, entry.module.asImporter(entry.request));
    distinct.set([specifier, entry.module.package?.dir, ...matches.map(({ place }) => place.path)].join("\0"), entry);
  }
  return [...distinct.values()];
}

function ruleAgainstPassing(graph: Graph, barrel: Module, addsSubpaths: boolean): Place | undefined {
  const { project } = graph;
  const imports = rulesOf(graph).length > 0 ? importsByName(graph, barrel) : [];
  for (const target of imports.length > 0 ? filesBehind(graph, barrel) : []) {
    for (const entry of imports) {
      const importer = entry.module.asImporter(entry.request);
      const specifier =
        project.specifierFor(target, importer, { specifier: entry.request.specifier, importer }) ??
        (addsSubpaths ? project.subpathFor(target)?.specifier : undefined);
      const rule = specifier === undefined ? undefined : ruleAgainst(graph, entry, specifier, target);
      if (rule) return rule;
    }
  }
  return undefined;
}

/** The rule because of which those who import a module by an alias or a package's name must keep going through it. */
export const ruleOnNameOf = perKey((graph, barrel: Module) => ruleAgainstPassing(graph, barrel, false));

/** The rule that the subpaths which `--add-exports` would give to a barrel's package would get past. */
export const ruleAgainstNewSubpaths = perKey((graph, barrel: Module) => ruleAgainstPassing(graph, barrel, true));

/** The rule that makes what a request loads depend on how it is spelled, so that no other file can take it over. */
export function ruleOnSpelling(graph: Graph, module: Module, request: Request): Place | undefined {
  const resolution = graph.resolutionOf(module, request);
  if (resolution.kind !== "file" || rulesOf(graph).length === 0) return undefined;
  // Every importer names a package alike.
  if (graph.project.packageOf(resolution.path)?.name === (packageNameOf(request.specifier) ?? "")) return undefined;
  return ruleRedirecting(graph, module, request) ?? patternOnPath(graph, resolution.path);
}
