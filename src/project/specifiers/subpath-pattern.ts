// A private package has no users outside the repository, so it may open all its files with a few patterns.
//
//   "./*": "./src/*.tsx"        the commonest kind of script is named without an extension
//   "./*.js": "./src/*.ts"      another kind is named as its output would be
//   "./*.vue": "./src/*.vue"
//
// A list of fallbacks cannot do this with one key: Node and most bundlers take its first path without looking for the file.
import { basename, extname } from "node:path";
import { isDeclarationFile, isScript } from "../../source/kinds.js";
import { groupBy } from "../../util/collections.js";
import { memoize } from "../../util/memoize.js";
import { outputExtensionOf, pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { filesUnder } from "../files/listing.js";
import { isDevelopmentFile } from "../packages/dependencies.js";
import { bySpecificity, captureOf, fill, matchSubpath, subpathMapOf } from "../packages/subpath-map.js";
import type { NewSubpath, Package } from "../types.js";
import type { SubpathIndex } from "./subpath-index.js";

/** The entry that would expose one file, and the folder from which its name is taken. */
export interface SingleEntry {
  proposal: NewSubpath;
  base: string;
  /** How many of its paths are outputs of a build, which are named alike for `a.ts` and `a.tsx`. */
  outputs: "none" | "some" | "all";
}

const captureFor = (base: string, file: string): string => pathFrom(base, file).slice(0, -extname(file).length);

/** The entry's paths, with `*` in place of the file's name. Undefined if one of them is named in another way. */
function templateOf({ proposal, base }: SingleEntry, file: string): Map<string, string> | undefined {
  const name = `/${captureFor(base, file)}.`;
  const template = new Map<string, string>();
  for (const [model, path] of proposal.models[0]?.paths ?? []) {
    const start = path.lastIndexOf(name);
    if (start < 0) return undefined;
    template.set(model, `${path.slice(0, start)}/*.${path.slice(start + name.length)}`);
  }
  return template;
}

/** What a subpath ends in to tell this kind of file from the commonest. */
function endingOf(file: string): string {
  if (!isScript(file)) return extname(file);
  return file.endsWith("sx") ? ".jsx" : outputExtensionOf(file);
}

/** Proposes the pattern that would expose a file. Files of one kind get the same, in whatever order they are asked for. */
export function patternProposer(
  { tree, packages }: ProjectContext,
  subpathsOf: SubpathIndex,
  singleEntryFor: (file: string) => SingleEntry | undefined,
): (target: string, owner: Package, entry: SingleEntry) => NewSubpath | undefined {
  const filesOf = memoize((owner: Package) =>
    [...filesUnder(tree.files, owner.dir)].filter((file) => packages.of(file) === owner && !isDeclarationFile(file)),
  );

  /** For each extension in a folder, the commonest first, one file that has no subpath yet. */
  const samplesIn = memoize((owner: Package) =>
    memoize((base: string) => {
      const files = filesOf(owner).filter((file) => !pathFrom(base, file).startsWith("../") && extname(file));
      // Barrels and tests are seldom what an importer wants.
      const weightOf = (kind: readonly string[]) =>
        kind.filter((file) => !basename(file).startsWith("index.") && !isDevelopmentFile(owner, file)).length;
      const kinds = [...groupBy(files, extname).values()].sort((a, b) => weightOf(b) - weightOf(a));
      return kinds.flatMap((kind) => kind.find((file) => singleEntryFor(file)?.base === base) ?? []);
    }),
  );

  /** Whether a new key would take over a subpath that leads to a file today. */
  function takesOver(owner: Package, key: string): boolean {
    const { exports } = owner.manifest;
    const loses = (subpath: string) => {
      const match = matchSubpath(exports, subpath);
      return (
        match?.capture !== undefined && captureOf(key, subpath) !== undefined && bySpecificity(key, match.key) <= 0
      );
    };
    return filesOf(owner).some((file) => subpathsOf(owner, "exports", file).some(loses));
  }

  const identityOf = (template: ReadonlyMap<string, string>): string => JSON.stringify([...template]);

  /** The key for each template. */
  const keysIn = memoize((owner: Package) =>
    memoize((base: string) => {
      const taken = Object.keys(subpathMapOf(owner.manifest.exports));
      const named = taken.filter((key) => !/^\.(?:\/package\.json)?$/.test(key));
      const spellsExtensions = named.length > 0 && named.every((key) => isScript(key) && !key.includes("*"));
      const keys = new Map<string, string>();
      for (const file of samplesIn(owner)(base)) {
        const entry = singleEntryFor(file) as SingleEntry;
        const template = templateOf(entry, file);
        if (!template || keys.has(identityOf(template))) continue;
        const ending = entry.outputs === "all" && isScript(file) ? outputExtensionOf(file) : endingOf(file);
        const choices = [...(isScript(file) && !spellsExtensions ? ["./*"] : []), `./*${ending}`];
        const key = choices.find((each) => !taken.includes(each) && !takesOver(owner, each));
        if (key === undefined) continue;
        taken.push(key);
        keys.set(identityOf(template), key);
      }
      return keys;
    }),
  );

  return (target, owner, entry) => {
    const { proposal, base } = entry;
    const [model] = proposal.models;
    const paths = extname(target) && !isDeclarationFile(target) ? templateOf(entry, target) : undefined;
    const key = paths && keysIn(owner)(base).get(identityOf(paths));
    if (!model || !paths || !key) return undefined;
    const subpath = fill(key, captureFor(base, target));
    // `./*` loses `./a.vue` to `./*.vue`, and any pattern loses to a key that is more specific.
    const rivals = Object.fromEntries([...keysIn(owner)(base).values()].map((each) => [each, null]));
    if (matchSubpath({ ...rivals, ...subpathMapOf(owner.manifest.exports) }, subpath)?.key !== key) return undefined;
    return { ...proposal, subpath: key, specifier: owner.name + subpath.slice(1), models: [{ ...model, paths }] };
  };
}

/** Leaves out the subpaths of the patterns that a run has added. They serve the repository's own imports, which it sees. */
export function withoutNewPatterns(subpathsOf: SubpathIndex, original: ProjectContext): SubpathIndex {
  return (owner, field, file) => {
    const subpaths = subpathsOf(owner, field, file);
    const before = original.packages.at(owner.dir);
    if (field !== "exports" || !before || before === owner) return subpaths;
    return subpaths.filter((subpath) => {
      const match = matchSubpath(owner.manifest.exports, subpath);
      return match?.capture === undefined || Object.hasOwn(subpathMapOf(before.manifest.exports), match.key);
    });
  };
}
