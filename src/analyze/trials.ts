// What a flag would gain is found out by a run with it: a finding names only the first obstacle, and others may follow.
import { largestFirst } from "../report/ranking.js";
import { formatLocation } from "../report/text.js";
import { catalog } from "../run/catalog.js";
import { transform } from "../run/migrate.js";
import { type MigrateOptions, type ResolvedOptions, resolveRequest } from "../run/options/request.js";
import type { Finding } from "../run/result.js";
import type { RankedCause } from "./causes.js";
import { dependenciesOf, loadMapOf, underOldPaths } from "./load-map.js";
import { meanModules, weigh } from "./weigh.js";

/** Each costs as much as the analysis itself. */
const MAX_TRIALS = 3;

/** A flag is worth a run if its cause costs this share of the modules, or if this share of the findings suggests it. */
const MIN_SHARE = 0.05;

/** Not `--load`, which runs a package's code, nor `--alias`, whose value only the user knows. */
const TRIABLE = ["assumePure", "trust", "moveMocks", "addExports", "bareImports", "allow", "breaking"];

export const REMOVE_BARRELS = "--transforms remove-barrels";

export interface TriedFlag {
  flag: string;
  /** One finding for each place that is no longer left. */
  freed?: Finding[];
  modules: number;
}

/** The run that the trials are compared with. */
export interface FirstRun {
  given: MigrateOptions;
  options: ResolvedOptions;
  findings: readonly Finding[];
  judged: readonly string[];
}

/** The options that a finding's flag stands for, added to the run's own. Undefined if it is not to be tried. */
function optionsFor(flag: string, current: ResolvedOptions): MigrateOptions | undefined {
  if (flag === REMOVE_BARRELS) return { transforms: "remove-barrels" };
  const options: MigrateOptions = {};
  const words = flag.match(/"(?:[^"\\]|\\.)*"(?= |$)|\S+/g) ?? [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const name = TRIABLE.find((each) => `--${catalog.kebabCase(each)}` === word);
    if (!name) return undefined;
    const { type } = catalog.options[name] ?? {};
    const value = type === "flag" ? "" : unquoted(words.shift());
    if (value === undefined) return undefined;
    if (type === "list") options[name] = [...((options[name] ?? current[name] ?? []) as string[]), value];
    else options[name] = type === "flag" || Number(value);
  }
  return options;
}

function unquoted(word: string | undefined): string | undefined {
  try {
    return word?.startsWith('"') ? JSON.parse(word) : word;
  } catch {
    return undefined;
  }
}

/** The flags of the costly causes, then those that many findings suggest. */
export function flagsThatMatter(
  causes: readonly RankedCause[],
  before: number,
  findings: readonly Finding[],
): string[] {
  const costly = causes.filter(({ modules }) => modules >= MIN_SHARE * before).flatMap(({ flag }) => flag ?? []);
  const common = largestFirst(findings, ({ flag }) => flag).filter(
    ([, { length }]) => length >= MIN_SHARE * findings.length,
  );
  return [...new Set([...costly, ...common.map(([flag]) => flag)])];
}

export async function tryFlags(flags: readonly string[], first: FirstRun): Promise<TriedFlag[]> {
  const tried: TriedFlag[] = [];
  for (const flag of flags) {
    const options = tried.length < MAX_TRIALS && optionsFor(flag, first.options);
    if (options) tried.push(await runWith(flag, options, first));
  }
  return tried;
}

const placeOf = (finding: Finding): string => `${finding.transform} ${formatLocation(finding)}`;

async function runWith(
  flag: string,
  options: MigrateOptions,
  { given, findings, judged }: FirstRun,
): Promise<TriedFlag> {
  // What a custom transform prints has been shown by the first run.
  const { result, graph, renames } = await transform(resolveRequest({ ...given, ...options, onOutput: () => {} }));
  const map = underOldPaths(loadMapOf(graph), renames);
  const modules = meanModules(weigh(map, dependenciesOf(map), judged), judged);
  if (flag === REMOVE_BARRELS) return { flag, modules };
  const places = new Map(findings.map((finding) => [placeOf(finding), finding]));
  for (const finding of result.findings) places.delete(placeOf(finding));
  return { flag, freed: [...places.values()], modules };
}
