// Aliases also stand in paths that are no imports: in a stylesheet, a page, a glob or a `new URL`. So do those that only
// a bundler's config declares. Under `--style relative` they go too, so that the alias itself can.
import { dirname } from "node:path";
import type { LocatedPath } from "../../src/sdk/index.js";
import { isRelative, packageNameOf, pathFrom } from "../../src/sdk/index.js";
import { computed } from "./computed.js";
import type { Rewriting } from "./options.js";
import { disagreement, quoted, type RewriteObstacle } from "./reasons.js";

/** Undefined if the path does not start with an alias for a folder of the project. */
export function relativePathFor(
  { graph: { project } }: Rewriting,
  mention: LocatedPath,
): string | RewriteObstacle | undefined {
  const { holder, written, start, path, file, wildcards } = mention;
  const owner = project.packageOf(file ?? `${path}/_`);
  const exists = file !== undefined || project.kindAt(path) === "folder";
  if (start.lead === "" || !exists || owner?.installed || (owner?.name ?? "") === packageNameOf(written.text))
    return undefined;
  if (owner !== project.packageOf(holder)) return { reason: "other-package" };
  if (wildcards !== undefined) return computed("the keys of its result follow its spelling");
  const way = pathFrom(dirname(holder), path) + (written.text.endsWith("/") ? "/" : "");
  const relative = isRelative(way) ? way : `./${way}`;
  if (written.lookup === "stylesheet" || !/\.(?:s[ac]ss|less|styl)$/.test(holder)) return relative;
  return disagreement(
    "a preprocessor",
    quoted(relative),
    "Keep the alias: a `url()` is read from the file that includes this one",
  );
}
