import { join, resolve } from "node:path";
import { isScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { globMatcher } from "../files/glob.js";
import { isObject } from "../files/json.js";
import type { Exposure } from "../inventory-types.js";
import { manifestPathOf } from "../packages/packages.js";
import { leavesOf } from "../packages/subpath-map.js";
import { declarationPathOf, PLAIN_PROBING } from "../resolve/probe.js";
import type { SubpathIndex } from "../specifiers/subpath-index.js";
import type { Package, Project, ProjectOptions } from "../types.js";
import { conventionFinder } from "./convention-finder.js";
import { publishedFiles } from "./published.js";

const MAIN_FIELDS = ["main", "module", "types", "typings", "jsnext:main", "source", "svelte", "unpkg", "jsdelivr"];
export const ENTRY_FIELDS = [...MAIN_FIELDS, "browser", "react-native", "bin"];

export function exposures(
  context: ProjectContext,
  subpathsOf: SubpathIndex,
  options: ProjectOptions,
): Project["exposureOf"] {
  const { tree, packages, entries, variants } = context;
  const conventionOf = conventionFinder(context);
  const isFlagged = globMatcher(options.public ?? [], options.cwd);
  const isPublishedBy = memoize((owner: Package) => publishedFiles(context, owner));
  const manifestName = (owner: Package) => pathFrom(tree.root, manifestPathOf(owner));

  /** The field that names each file. */
  const namedBy = memoize((owner: Package) => {
    const fields = new Map<string, string>();
    for (const manifest of [owner.manifest, owner.manifest.publishConfig].filter(isObject)) {
      for (const field of ENTRY_FIELDS) {
        const value = manifest[field];
        const replaced =
          field !== "bin" && isObject(value) ? Object.keys(value).filter((key) => key.startsWith(".")) : [];
        for (const written of [...leavesOf(value).map(({ path }) => path), ...replaced]) {
          const path = join(owner.dir, written);
          const file = (MAIN_FIELDS.includes(field) ? entries.mainAt(owner, path) : entries.sourceAt(owner, path))
            ?.path;
          if (!file) continue;
          const reached = [
            file,
            path,
            declarationPathOf(file),
            ...variants.ofFile(file, written, PLAIN_PROBING.suffixes),
          ];
          for (const each of reached) if (!fields.has(each)) fields.set(each, field);
        }
      }
    }
    return fields;
  });

  /** The script that names each file, as in `"start": "node --import ./setup.js server"`. */
  const runBy = memoize((owner: Package) => {
    const scripts = new Map<string, string>();
    for (const [name, command] of Object.entries(owner.manifest.scripts ?? {})) {
      for (const word of String(command).split(/[\s=;&|"']+/)) {
        const path = resolve(owner.dir, word);
        // `eslint src` names a folder, not its index file.
        if (!word || word.startsWith("-") || tree.folderAt(path) || !(isScript(word) || word.includes("/"))) continue;
        const file = entries.sourceAt(owner, path)?.path;
        if (file) scripts.set(file, name);
      }
    }
    return scripts;
  });

  /** A manifest may reach into the packages that are nested in it. */
  const ownersAround = memoize((owner: Package | undefined) => {
    const owners = owner ? [owner] : [];
    for (let last = owner; last && last.dir !== tree.root; ) {
      last = packages.of(last.dir);
      if (last) owners.push(last);
    }
    return owners;
  });

  function byConvention(path: string, owner: Package | undefined): Exposure | undefined {
    const convention = conventionOf(path, owner);
    if (convention) return { kind: "convention", detail: convention.detail };
    for (const around of ownersAround(owner)) {
      const script = runBy(around).get(path);
      if (script)
        return { kind: "convention", detail: `the script \`${script}\` of ${manifestName(around)}`, isInScript: true };
    }
    return undefined;
  }

  function byManifest(path: string, owner: Package): Exposure | undefined {
    // The declarations beside a public JavaScript file are public with it.
    const files = [path, path.replace(/\.d\.([cm]?)ts$/, ".$1js")];
    const isExported = (["exports", "publishConfig.exports"] as const).some((field) =>
      files.some((file) => subpathsOf(owner, field, file).length > 0),
    );
    const field = isExported ? "exports" : namedBy(owner).get(path);
    return field ? { kind: "manifest", detail: `\`${field}\` of ${manifestName(owner)}` } : undefined;
  }

  return memoize((path: string): Exposure | undefined => {
    if (isFlagged(path)) return { kind: "flag", detail: "named by `--public`" };
    const owner = packages.of(path);
    if (owner?.installed) return { kind: "published", detail: "a file of an installed package" };
    const conventional = byConvention(path, owner);
    if (conventional || options.breaking || !owner) return conventional;
    for (const around of new Set([packages.scopeOf(path) ?? owner, ...ownersAround(owner)])) {
      const exposure = byManifest(path, around);
      if (exposure) return exposure;
    }
    if (!isPublishedBy(owner)(path)) return undefined;
    return { kind: "published", detail: `a published file of ${owner.name}, which has no \`exports\`` };
  });
}
