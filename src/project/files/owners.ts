import { join } from "node:path";
import { InputError } from "../../util/input-error.js";
import { pathFrom } from "../../util/paths.js";
import { gitPatterns } from "./ignore-rules.js";
import { readText } from "./text-file.js";

/** In the order in which GitHub looks. */
const PLACES = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"];

/** The owners of each absolute path, as CODEOWNERS spells them. The last line that matches wins. */
export function ownersOf(root: string): (path: string) => readonly string[] {
  const text = PLACES.map((place) => readText(join(root, place))).find((found) => found !== undefined);
  if (text === undefined) throw new InputError(`no CODEOWNERS file in .github/, docs/ or the root of ${root}`);
  const rules = text.split(/\r\n?|\n/).flatMap((line) => {
    const [pattern, ...owners] = line.replace(/(?:^|\s)#.*/, "").match(/(?:\\.|\S)+/g) ?? [];
    // GitHub has no negation.
    return pattern && !pattern.startsWith("!") ? { matches: matcherOf(pattern), owners } : [];
  });
  return (path) => {
    const name = pathFrom(root, path);
    return rules.findLast(({ matches }) => matches(name))?.owners ?? [];
  };
}

/** Git's syntax, but brackets are literal, and `docs/*` stops at the files directly in `docs`. */
function matcherOf(pattern: string): (name: string) => boolean {
  const patterns = gitPatterns(pattern.replace(/\\?([[\]])/g, "\\$1"));
  if (!pattern.endsWith("/*")) return (name) => patterns.ignores(name);
  const depth = pattern.includes("**") ? undefined : pattern.replace(/^\//, "").split("/").length;
  return (name) => patterns.ignores(name) && (depth === undefined || name.split("/").length === depth);
}
