// Removing barrels takes several rounds that each delete a few. A view that started afresh after each of them would
// resolve the whole project again, although only the answers that name a deleted file can have become wrong.
import { isSource } from "../source/kinds.js";
import { configLanguageOf } from "./tool-configs/config-files.js";
import type { Project, Resolution } from "./types.js";

/** Whether some edits do nothing but delete modules. A tool's config is a module too, but it says how others are run. */
export const onlyDeletesModules = (edits: ReadonlyMap<string, string | null>): boolean =>
  [...edits].every(([path, text]) => text === null && isSource(path) && !configLanguageOf(path));

/** The view `after` some modules were deleted, with the answers from `before` that still hold. */
export function keepingAnswers(before: Project, after: Project, isDeleted: (path: string) => boolean): Project {
  const isStale = (resolution: Resolution) =>
    resolution.kind === "file" &&
    (isDeleted(resolution.path) || isDeleted(resolution.declarations ?? "") || resolution.variants?.some(isDeleted));
  const { packageOf, settingsOf, inclusionOf, isDeclaredPure, exposureOf, whyUnreachable, sharesDependency } = before;
  return {
    ...after,
    packageOf,
    settingsOf,
    inclusionOf,
    isDeclaredPure,
    exposureOf,
    whyUnreachable,
    sharesDependency,
    resolve(specifier, importer) {
      const known = before.resolve(specifier, importer);
      return isStale(known) ? after.resolve(specifier, importer) : known;
    },
    specifierFor: (target, importer, like) => (isDeleted(target) ? after : before).specifierFor(target, importer, like),
  };
}
