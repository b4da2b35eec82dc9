// Whether a lint rule forbids an import.
import { resolve } from "node:path";
import { memoize } from "../../../util/memoize.js";
import { isWithin, toPosix } from "../../../util/paths.js";
import { type JsonObject, stringsOf } from "../../files/json.js";
import { isListed, matchesGlob } from "./config-globs.js";
import { matchIgnoreLines } from "./config-reader.js";
import type { ActiveRule } from "./lint-rules.js";
import { isRecord, recordOf, recordsOf, valueAt } from "./partial-values.js";
import type { ImportUse } from "./types.js";

/** An expression that is not valid matches nothing: the linter reports that itself. */
function test(source: unknown, text: string, flags = "u"): boolean {
  try {
    return typeof source === "string" && new RegExp(source, flags).test(text);
  } catch {
    return false;
  }
}

/** Whether an entry whose module matches also covers this name. A namespace has every name. */
function coversName(entry: JsonObject, { name, isType }: ImportUse): boolean {
  const { importNames, importNamePattern, allowImportNames, allowImportNamePattern } = entry;
  if (isType && entry.allowTypeImports === true) return false;
  if (!importNames && !importNamePattern && !allowImportNames && !allowImportNamePattern) return true;
  if (name === undefined || name === "*") return name === "*";
  if (allowImportNames) return !stringsOf(allowImportNames).includes(name);
  if (allowImportNamePattern) return !test(allowImportNamePattern, name);
  const matchesPattern = test(importNamePattern, name) !== (entry.invertImportNamePattern === true);
  return stringsOf(importNames).includes(name) || matchesPattern;
}

const groupMatcherOf = memoize((entry: JsonObject) => matchIgnoreLines(stringsOf(entry.group), !entry.caseSensitive));

/** A list of strings is one group, in which a later `!pattern` takes specifiers back. */
const entriesOfPatterns = memoize((patterns: unknown) =>
  stringsOf(patterns).length > 0 ? [{ group: patterns }] : recordsOf(patterns),
);

function forbiddenByEslint(options: readonly unknown[], use: ImportUse): boolean {
  const { specifier } = use;
  const [first] = options;
  const { paths, patterns } = isRecord(first) && ("paths" in first || "patterns" in first) ? first : { paths: options };
  const byName = [paths].flat().map((entry) => (typeof entry === "string" ? { name: entry } : recordOf(entry)));
  const matches = (entry: JsonObject) =>
    entry.regex ? test(entry.regex, specifier, entry.caseSensitive ? "u" : "iu") : groupMatcherOf(entry)(specifier);
  const entries = [...byName.filter(({ name }) => name === specifier), ...entriesOfPatterns(patterns).filter(matches)];
  return entries.some((entry) => coversName(entry, use));
}

function forbiddenByBiome([options]: readonly unknown[], use: ImportUse): boolean {
  const { specifier } = use;
  const byName = valueAt(options, "paths", specifier);
  // A glob's `**` does not match the dots that a relative specifier starts with.
  const spellings = [specifier, specifier.replace(/^(?:\.\.?\/)+/, "_/")];
  const byPattern = recordsOf(valueAt(options, "patterns")).filter(({ group }) =>
    spellings.some((spelling) => isListed(spelling, group)),
  );
  return [...(byName === undefined ? [] : [recordOf(byName)]), ...byPattern].some((entry) => coversName(entry, use));
}

/** `import/no-restricted-paths`: the files in `target` may not import those in `from`. */
function crossesZone({ options: [options], folder }: ActiveRule, importer: string, imported: string): boolean {
  const base = resolve(folder, ...stringsOf(valueAt(options, "basePath")));
  const holds = (place: string, file: string) => isWithin(place, file) || matchesGlob(toPosix(place), toPosix(file));
  const placesOf = (paths: unknown, from = base) => stringsOf(paths).map((path) => resolve(from, path));
  return recordsOf(valueAt(options, "zones")).some(({ target, from, except }) => {
    const isExcepted = (source: string) =>
      [...placesOf(except, source), ...stringsOf(except)].some((place) => holds(place, imported));
    return (
      placesOf(target).some((place) => holds(place, importer)) &&
      placesOf(from).some((source) => holds(source, imported) && !isExcepted(source))
    );
  });
}

export function forbids(rule: ActiveRule, importer: string, use: ImportUse): boolean {
  if (rule.name === "no-restricted-imports") return forbiddenByEslint(rule.options, use);
  if (rule.name === "noRestrictedImports") return forbiddenByBiome(rule.options, use);
  return rule.name === "no-restricted-paths" && use.target !== undefined && crossesZone(rule, importer, use.target);
}
