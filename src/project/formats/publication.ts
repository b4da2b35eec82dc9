import { join } from "node:path";
import { memoize } from "../../util/memoize.js";
import { pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { stringsOf } from "../files/json.js";
import type { Formats, Publication } from "../format-types.js";
import { goesToRegistry, isDevelopmentFile } from "../packages/dependencies.js";
import { hasExports } from "../packages/packages.js";
import { leavesOf, matchSubpath } from "../packages/subpath-map.js";
import { packedFiles, publishedFiles } from "../public-api/published.js";
import type { SubpathIndex } from "../specifiers/subpath-index.js";
import type { Package } from "../types.js";

export function publications(
  context: ProjectContext,
  subpathsOf: SubpathIndex,
): Pick<Formats, "publicationOf" | "isPacked"> {
  const { tree, packages, entries } = context;
  const packedBy = memoize((owner: Package) => packedFiles(tree, owner));
  const publishedBy = memoize((owner: Package) => publishedFiles(context, owner));
  const names = (owner: Package, written: readonly string[], path: string) =>
    written.some((each) => entries.sourceAt(owner, join(owner.dir, each))?.path === path);

  function isPacked(path: string): boolean {
    const owner = packages.of(path);
    return owner !== undefined && packedBy(owner)(pathFrom(owner.dir, path));
  }

  /** A package without `files` packs its tests and configs too, but nobody imports those. */
  const isForUsers = (owner: Package, path: string) =>
    !isDevelopmentFile(owner, path) && !/(?:^|\/)\.|^test\.\w+$/.test(pathFrom(owner.dir, path));

  function byExports(owner: Package, path: string): Publication | undefined {
    const matches = subpathsOf(owner, "exports", path).flatMap(
      (key) => matchSubpath(owner.manifest.exports, key) ?? [],
    );
    const exact = matches.filter(({ capture }) => capture === undefined);
    const isMatched =
      matches.length > exact.length && isForUsers(owner, path) && (isPacked(path) || !path.endsWith("js"));
    if (exact.length === 0 && !isMatched) return undefined;
    const isForRequire = matches.some(({ target }) =>
      leavesOf(target).some(({ conditions }) => conditions.includes("require")),
    );
    return { kind: isMatched ? "pattern" : "entry", isForRequire };
  }

  function publicationOf(path: string): Publication | undefined {
    const owner = packages.of(path);
    if (!owner || !goesToRegistry(owner)) return undefined;
    const { main = "index", browser, bin } = owner.manifest;
    const exported = hasExports(owner) ? byExports(owner, path) : undefined;
    if (exported) return exported;
    if (names(owner, stringsOf([main, browser]), path)) return { kind: "entry", isForRequire: false };
    const commands = leavesOf(bin).map((leaf) => leaf.path);
    if (names(owner, commands, path)) return { kind: "command" };
    return publishedBy(owner)(path) && isForUsers(owner, path) ? { kind: "file" } : undefined;
  }

  return { publicationOf: memoize(publicationOf), isPacked };
}
