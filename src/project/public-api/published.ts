import { join } from "node:path";
import { isWithin, outputExtensionOf, pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { type Matcher, matchGlobs } from "../files/glob.js";
import { gitPatterns } from "../files/ignore-rules.js";
import { stringsOf } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import { hasExports } from "../packages/packages.js";
import type { Package } from "../types.js";

/** The files that anyone may import by path from a package without `exports`, as they are or once built. */
export function publishedFiles({ tree, builds }: ProjectContext, owner: Package): Matcher {
  const { dir, name, manifest } = owner;
  // Such a package is private only so that its sources are not published in place of its build.
  const isPrivate = manifest.private && !manifest.publishConfig;
  if (isPrivate || !name || hasExports(owner)) return () => false;
  const globs = stringsOf(manifest.files);
  const isPacked = packedFiles(tree, owner);
  const outputs = stringsOf([manifest.main, manifest.module, manifest.types, manifest.typings]).map((path) =>
    join(dir, path),
  );
  const mirrors = [
    ...outputs.flatMap((output) => builds.sourceOf(owner, output)?.build ?? []),
    ...globs.flatMap((glob) =>
      builds
        .candidatesFor(owner, join(dir, glob, "*"))
        .filter((build) => build.isConfigured)
        .slice(0, 1),
    ),
  ];
  return (path) =>
    isPacked(pathFrom(dir, path)) ||
    mirrors.some(({ outDir, rootDir }) => {
      if (!isWithin(rootDir, path)) return false;
      return isPacked(pathFrom(dir, stemOf(join(outDir, pathFrom(rootDir, path))) + outputExtensionOf(path)));
    });
}

/** Matches the paths, from the package's folder, that `npm pack` takes. */
export function packedFiles(tree: FileTree, { dir, manifest }: Package): Matcher {
  if (Array.isArray(manifest.files)) return packedBy(stringsOf(manifest.files));
  const patterns = gitPatterns(tree.read(join(dir, ".npmignore")) ?? "");
  return (name) => !patterns.ignores(name);
}

function packedBy(globs: readonly string[]): Matcher {
  const rules = globs.map((written) => {
    const glob = written.replace(/^!?(?:\.?\/)?/, "").replace(/\/+$/, "");
    // As in an ignore file, `*.js` matches at any depth.
    const anchored = /^!?\*[^/]*$/.test(written) ? `**/${glob}` : glob;
    return {
      negated: written.startsWith("!"),
      matches: matchGlobs(/^\.?$/.test(glob) ? ["**"] : [anchored, `${anchored}/**`]),
    };
  });
  return (name) => rules.findLast(({ matches }) => matches(name))?.negated === false;
}
