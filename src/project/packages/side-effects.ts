import { join } from "node:path";
import { isScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { type Matcher, matchGlobs } from "../files/glob.js";
import { stringsOf } from "../files/json.js";
import type { Package } from "../types.js";

/** Whether the `sideEffects` of a file's own package declares it free of them. */
export function declaredPurity({ packages, builds }: ProjectContext): Matcher {
  const hasEffectsIn = memoize((owner: Package): Matcher => {
    // As in webpack, `*.css` matches at any depth.
    const globs = stringsOf(owner.manifest.sideEffects).map((glob) =>
      glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`,
    );
    const matches = matchGlobs(globs);
    // `./dist/polyfill.js` speaks of `src/polyfill.ts`.
    const sourceGlobs = globs.flatMap((glob) => {
      const output = join(owner.dir, glob);
      return builds
        .candidatesFor(owner, output)
        .map(({ outDir, rootDir }) => pathFrom(owner.dir, join(rootDir, pathFrom(outDir, output))));
    });
    const matchesSource = matchGlobs([...globs, ...sourceGlobs]);
    return (path) => {
      const name = pathFrom(owner.dir, path);
      if (owner.installed || !isScript(path)) return matches(name);
      return [name, ...[".js", ".mjs", ".cjs"].map((extension) => stemOf(name) + extension)].some((each) =>
        matchesSource(each),
      );
    };
  });

  return (path) => {
    const scope = packages.scopeOf(path);
    const owner = scope && "sideEffects" in scope.manifest ? scope : packages.of(path);
    const declared = owner?.manifest.sideEffects;
    return declared === false || (owner !== undefined && Array.isArray(declared) && !hasEffectsIn(owner)(path));
  };
}
