// Keeps the changes that fit together, makes them, and checks the result.
import { dirname, join } from "node:path";
import { fitTogether } from "../../edit/claims.js";
import { anchorGlob, globMatcher } from "../../project/files/glob.js";
import { addExports } from "../../project/packages/add-export.js";
import type { Project } from "../../project/types.js";
import type { Change, Module } from "../../sdk/contract/change.js";
import type { Obstacle, Report } from "../../sdk/contract/transform.js";
import { isMdx } from "../../source/kinds.js";
import { groupBy } from "../../util/collections.js";
import { memoize } from "../../util/memoize.js";
import { foldersUpFrom, isWithin, pathFrom } from "../../util/paths.js";
import type { Draft, Update } from "../draft.js";
import { reportsFor } from "./plan.js";
import { specifierProblemIn } from "./specifier-checks.js";
import type { Versions } from "./versions.js";

export interface Round {
  applied: Change[];
  updates: Update[];
  reports: Report[];
}

function manifestsAfter(changes: readonly Change[], draft: Draft): Update[] {
  const subpaths = changes.flatMap((change) => change.subpaths ?? []);
  return [...groupBy(subpaths, ({ manifest }) => manifest)].map(([path, added]) => ({
    path,
    text: addExports(draft.textOf(path), added),
  }));
}

/** The outermost folder of the nested repository that holds a file. */
function nestedRepositoryOf({ asideKindOf }: Project, path: string): string | undefined {
  return [...foldersUpFrom(dirname(path))].findLast((folder) => asideKindOf(join(folder, "_")) === "nested-repository");
}

/**
 * A manifest need not be in the given paths, since `--add-exports` is about other packages. But it must not be ignored,
 * nor be in a nested repository that the paths do not enter.
 */
function manifestGuard({ graph: { project }, options }: Draft): (change: Change) => Obstacle | undefined {
  const { cwd, paths = [], ignore = [] } = options;
  const isProtected = memoize((manifest: string) => {
    if (globMatcher(ignore, cwd)(manifest)) return true;
    const repository = nestedRepositoryOf(project, manifest);
    const starts = paths.length > 0 ? paths.map((path) => anchorGlob(path, cwd).folder) : [cwd];
    return repository !== undefined && !starts.some((start) => isWithin(repository, start));
  });
  return ({ subpaths }) => {
    const path = subpaths?.find(({ manifest }) => isProtected(manifest))?.manifest;
    if (!path) return undefined;
    return { reason: "outside-paths", cause: { path, start: 0 }, details: { file: pathFrom(cwd, path) } };
  };
}

/** How much of a component is markup, white space aside. */
function markupLengthOf({ text, facts }: Module): number {
  const count = (part: string) => part.replace(/\s+/g, "").length;
  return (facts.component?.scripts ?? []).reduce(
    (rest, { start, end }) => rest - count(text.slice(start, end)),
    count(text),
  );
}

/** In MDX, a block is code only if it starts with `import` or `export`. Without its first line it may become prose. */
function markupProblemIn(module: Module, update: Update | undefined): string | undefined {
  const isChanged = isMdx(module.path) && update?.module && markupLengthOf(update.module) !== markupLengthOf(module);
  return isChanged ? "MDX would take some of the code for text" : undefined;
}

/** A change whose new text fails the check is withdrawn whole, and the others are tried again without it. */
export async function apply(changes: readonly Change[], versions: Versions): Promise<Round> {
  const { draft } = versions;
  const withdrawn: Report[] = [];
  const obstacleFor = manifestGuard(draft);
  const allowed = changes.filter((change) => {
    const obstacle = obstacleFor(change);
    if (obstacle) withdrawn.push(...reportsFor(change, obstacle));
    return !obstacle;
  });
  for (let remaining = allowed; ; ) {
    const { fitting, claims } = fitTogether(remaining);
    await versions.make(claims);
    const updates = manifestsAfter(fitting, draft);
    const next = draft.graph.project.withEdits(new Map(updates.map(({ path, text }) => [path, text])));
    const problems = new Map<string, string>();
    for (const { module, edits } of claims) {
      const version = versions.of(module);
      const problem =
        specifierProblemIn(next, module, edits, version.update) ??
        version.problem ??
        markupProblemIn(module, version.update);
      if (problem) problems.set(module.path, problem);
      else updates.push(version.update as Update);
    }
    if (problems.size === 0) return { applied: fitting, updates, reports: withdrawn };
    remaining = remaining.filter((change) => {
      const problem = change.edits.map(({ module }) => problems.get(module.path)).find(Boolean);
      if (problem) withdrawn.push(...reportsFor(change, { reason: "failed-check", details: { problem } }));
      return !problem;
    });
  }
}
