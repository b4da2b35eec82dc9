import { isBuiltin } from "node:module";
import { withNodePrefix, withoutNodePrefix } from "../../util/paths.js";
import { list } from "./options.js";
import { perRound } from "./transform.js";

/** The option `--skip`, which `isSkipped` reads. */
export const skip = list("GLOB", "Leave imports of matching specifiers alone");

interface Skipping {
  options: { skip?: readonly string[] };
}

/** Specifiers are not paths: `*` runs across slashes, so that `node:*` covers `node:fs/promises` and `*.js` covers `../a.js`. */
function sourceOf(glob: string): string {
  return glob.replace(/\*\*\/|\*+|\{[^{}]*\}|[^\w]/g, (token) => {
    if (token === "**/") return "(?:.*/)?";
    if (token.startsWith("*")) return ".*";
    if (token === "?") return ".";
    return token.length > 1 ? `(?:${token.slice(1, -1).split(",").map(sourceOf).join("|")})` : `\\${token}`;
  });
}

const patternOf = perRound(
  ({ options }: Skipping) => options.skip?.length && new RegExp(`^(?:${options.skip.map(sourceOf).join("|")})$`),
);

/** Whether `--skip` covers a specifier. */
export function isSkipped(context: Skipping, specifier: string): boolean {
  const pattern = patternOf(context);
  if (!pattern) return false;
  const spellings = isBuiltin(specifier) ? [withNodePrefix(specifier), withoutNodePrefix(specifier)] : [specifier];
  return spellings.some((spelling) => pattern.test(spelling));
}
