// Tells the user of the code under the given paths that the run did not take for the project's own.
import type { Graph } from "../graph/graph.js";
import { anchorGlob } from "../project/files/glob.js";
import type { AsideKind } from "../project/files/set-aside.js";
import { isSource } from "../source/kinds.js";
import { groupBy } from "../util/collections.js";
import { isWithin, pathFrom } from "../util/paths.js";
import type { RunRequest } from "./outcome.js";
import type { Finding } from "./result.js";

/** Nobody expects a package manager's files or a minified bundle to be edited, so those get no note. */
const DESCRIPTIONS: Partial<Record<AsideKind, string>> = {
  vendored: "Code that is marked `linguist-vendored`",
  generated: "Code that is marked `linguist-generated`",
  "test-data": "Test data that nothing imports",
  "nested-repository": "A nested repository",
};

/** One note for each kind, at its first file. `graph` is the project as it was read. */
export function setAsideNotes(
  { project, modules }: Graph,
  { cwd, targets, paths }: Pick<RunRequest, "cwd" | "targets"> & { paths: readonly string[] },
): Finding[] {
  const starts = paths.map((path) => anchorGlob(path, cwd).folder);
  const isNamed = project.namedBy(paths);
  const isPassedOver = (path: string) =>
    targets.has(path)
      ? !modules.has(path) && !isNamed(path)
      : project.asideKindOf(path) === "nested-repository" && starts.some((start) => isWithin(start, path));
  const byKind = groupBy(project.files.filter(isSource).filter(isPassedOver), project.asideKindOf);
  return [...byKind].flatMap(([kind, files]) => {
    const description = kind && DESCRIPTIONS[kind];
    if (!description) return [];
    return {
      transform: "import-codemods",
      reason: "set-aside",
      file: pathFrom(cwd, files[0] as string),
      line: 1,
      column: 1,
      message: `${description} is not edited (files: ${files.length})`,
      wayOut: "To edit such a file, name it or its folder in the paths",
    };
  });
}
