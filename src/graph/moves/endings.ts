// How the end of a path is written for a file that has moved: with the same things left out as before.
import { basename, dirname, extname, join } from "node:path";
import type { BuildFolders } from "../../project/path-types.js";
import { declarationPathOf } from "../../project/resolve/probe.js";
import { platformSuffixOf } from "../../project/resolve/variants.js";
import { isDeclarationFile, isScript, isTypeScript } from "../../source/kinds.js";
import { isWithin, outputExtensionOf, pathFrom, stemOf } from "../../util/paths.js";
import type { Relocation } from "./relocation.js";

/** Every resolver that adds extensions adds these. None adds `.mjs` or `.cjs` for certain. */
const ADDED_EXTENSION = /\.[jt]sx?$/;

const withoutExtension = (path: string): string =>
  isScript(path) ? stemOf(path) : path.slice(0, path.length - extname(path).length);

/** A file's path without what `spelled` leaves out of the name of `model`: a platform's suffix, the `_` of a partial. */
function stemLike(file: string, model: string, spelled: string): string {
  const suffix = platformSuffixOf(model, []);
  let name = basename(withoutExtension(file));
  if (suffix && !basename(spelled).includes(suffix) && name.endsWith(suffix)) name = name.slice(0, -suffix.length);
  if (/\.s[ac]ss$/.test(file) && !basename(spelled).startsWith("_")) name = name.replace(/^_/, "");
  return join(dirname(file), name);
}

/** The paths that may stand for `to` as `spelled` stands for `from`, the most alike first. */
function endingsOf(spelled: string, from: string, to: string, namesOutput: boolean): string[] {
  const [oldStem, newStem] = [stemLike(from, from, spelled), stemLike(to, from, spelled)];
  const explicit = isTypeScript(to) && (namesOutput || spelled !== from) ? newStem + outputExtensionOf(to) : to;
  if (spelled === from) return [isTypeScript(from) ? to : explicit];
  if (spelled.startsWith(`${oldStem}.`)) {
    const suffix = spelled.slice(oldStem.length);
    if (outputExtensionOf(from) === outputExtensionOf(to)) return [newStem + suffix, explicit];
    return [isDeclarationFile(spelled) ? declarationPathOf(explicit) : explicit];
  }
  if (extname(from) !== extname(to) && !ADDED_EXTENSION.test(to)) return [explicit];
  const namesIndex = basename(spelled) === "index";
  const folder = basename(newStem) === "index" && !namesIndex ? [dirname(newStem)] : [];
  return [...folder, newStem, explicit];
}

export interface SpelledFile {
  /** What a mention spells. */
  path: string;
  file: string;
  build?: BuildFolders | undefined;
}

/**
 * What to spell once the files have moved, the best first. Nothing if it names the output of a build that is not known
 * to follow. `namesOutput` says that `a.ts` is written as `a.js`.
 */
export function spellingsAfter(
  relocation: Relocation,
  { path, file, build }: SpelledFile,
  namesOutput = false,
): string[] {
  const { placeOf, project } = relocation;
  const moved = placeOf(file);
  if (build) {
    const [outDir, rootDir] = [placeOf(build.outDir), placeOf(build.rootDir)];
    const inner = pathFrom(build.outDir, path);
    if (pathFrom(build.rootDir, file) === pathFrom(rootDir, moved)) return [join(outDir, inner)];
    if (!project.paths.mirrorsEach(build) || !isWithin(rootDir, moved)) return [];
    const mirrored = endingsOf(join(build.rootDir, inner), file, moved, true);
    return mirrored.map((each) => join(outDir, pathFrom(rootDir, each)));
  }
  // A folder with a manifest has the entry that the manifest names, and that follows by itself.
  const manifest = project.formats.scopeOf(join(path, "_"));
  if (manifest?.dir === path && manifest.manifest.main !== undefined) return [placeOf(path)];
  return endingsOf(path, file, moved, namesOutput);
}

/** Where a folder is after the move, also one that a build makes of a folder of sources. */
export function folderAfter({ project, placeOf }: Relocation, folder: string): string {
  for (const build of project.paths.buildsOf(join(folder, "_"))) {
    const sources = join(build.rootDir, pathFrom(build.outDir, folder), ".");
    const [rootDir, moved] = [placeOf(build.rootDir), placeOf(sources)];
    if (project.kindAt(sources) !== "folder" || !project.paths.mirrorsEach(build) || !isWithin(rootDir, moved))
      continue;
    return join(placeOf(build.outDir), pathFrom(rootDir, moved), ".");
  }
  return placeOf(folder);
}
