// Which files a run may change.
import { basename, dirname, join } from "node:path";
import { anchorGlob, globMatcher } from "../../project/files/glob.js";
import type { Project } from "../../project/types.js";
import { memoize, once } from "../../util/memoize.js";
import { foldersUpFrom, isWithin } from "../../util/paths.js";
import type { Draft } from "../draft.js";

const MANIFEST = /^(?:package|[jt]sconfig(?:\..+)?)\.json$/;

/** The outermost folder of the nested repository that holds a file. */
function nestedRepositoryOf({ asideKindOf }: Project, path: string): string | undefined {
  return [...foldersUpFrom(dirname(path))].findLast((folder) => asideKindOf(join(folder, "_")) === "nested-repository");
}

/**
 * Tells whether a file may be edited, renamed or created. One of the project's files has to be among the `targets`. A
 * manifest or tsconfig need not, since `--add-exports` is about other packages and `type` about all the files below it.
 * But no file may be matched by `--ignore`, nor be in a nested repository that the paths do not enter.
 */
export function fileGuard(draft: Draft, targets: ReadonlySet<string>): (path: string) => boolean {
  const { project } = draft.graph;
  const { cwd, paths = [], ignore = [] } = draft.options;
  const isIgnored = once(() => globMatcher(ignore, cwd));
  return memoize((path: string) => {
    if (draft.isTarget(path, targets)) return true;
    if ((draft.holds(path) && !MANIFEST.test(basename(path))) || isIgnored()(path)) return false;
    const repository = nestedRepositoryOf(project, path);
    const starts = paths.length > 0 ? paths.map((each) => anchorGlob(each, cwd).folder) : [cwd];
    return repository === undefined || starts.some((start) => isWithin(repository, start));
  });
}
