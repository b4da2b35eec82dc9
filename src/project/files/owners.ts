import { join } from "node:path";
import { groupBy } from "../../util/collections.js";
import { InputError } from "../../util/input-error.js";
import { once } from "../../util/memoize.js";
import { pathFrom } from "../../util/paths.js";
import { gitPatterns } from "./ignore-rules.js";
import { readText } from "./text-file.js";

/** In the order in which GitHub looks. */
const PLACES = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"];

interface Rule {
  /** Of its line. */
  number: number;
  owners: readonly string[];
  names: readonly string[];
  matcher(): (name: string) => boolean;
}

/** The owners of each absolute path, as CODEOWNERS spells them. The last line that matches wins. */
export function ownersOf(root: string): (path: string) => readonly string[] {
  const text = PLACES.map((place) => readText(join(root, place))).find((found) => found !== undefined);
  if (text === undefined) throw new InputError(`no CODEOWNERS file in .github/, docs/ or the root of ${root}`);
  const rules = text.split(/\r\n?|\n/).flatMap((line, number): Rule | [] => {
    const [pattern, ...owners] = line.replace(/(?:^|\s)#.*/, "").match(/(?:\\.|\S)+/g) ?? [];
    // GitHub has no negation.
    if (!pattern || pattern.startsWith("!")) return [];
    return { number, owners, names: literalNamesOf(pattern), matcher: once(() => matcherOf(pattern)) };
  });
  const rulesByName = indexByRarestName(rules);
  return (path) => {
    const name = pathFrom(root, path);
    const candidates = [undefined, ...name.split("/")].flatMap((segment) => rulesByName.get(segment) ?? []);
    return candidates.sort((a, b) => b.number - a.number).find(({ matcher }) => matcher()(name))?.owners ?? [];
  };
}

/** The file and folder names that every path which matches must hold: `src` and `ui` for `/src/ui/*.js`. */
const literalNamesOf = (pattern: string): string[] =>
  pattern.split("/").filter((segment) => segment !== "" && !/[*?\\]/.test(segment));

/**
 * A large file has thousands of lines, and a path is tried only against those that could match it. Each rule is filed
 * under the one of its names that the fewest rules have, or under `undefined` if it has none, as with `*.ts`.
 */
function indexByRarestName(rules: readonly Rule[]): Map<string | undefined, Rule[]> {
  const counts = new Map<string, number>();
  for (const { names } of rules) for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const byRarity = (a: string, b: string) => (counts.get(a) as number) - (counts.get(b) as number);
  return groupBy(rules, ({ names }) => names.toSorted(byRarity)[0]);
}

/** Git's syntax, but brackets are literal, and `docs/*` stops at the files directly in `docs`. */
function matcherOf(pattern: string): (name: string) => boolean {
  const patterns = gitPatterns(pattern.replace(/\\?([[\]])/g, "\\$1"));
  if (!pattern.endsWith("/*")) return (name) => patterns.ignores(name);
  const depth = pattern.includes("**") ? undefined : pattern.replace(/^\//, "").split("/").length;
  return (name) => patterns.ignores(name) && (depth === undefined || name.split("/").length === depth);
}
