// The files that a manifest or tsconfig names one by one. Deleting one would leave that entry dangling.
import { dirname, resolve } from "node:path";
import { InputError } from "../../util/input-error.js";
import { once } from "../../util/memoize.js";
import { pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { isObject, type JsonObject, skimObject, stringsOf } from "../files/json.js";
import type { Listed } from "../inventory-types.js";
import { leavesOf } from "../packages/subpath-map.js";
import { PLAIN_PROBING } from "../resolve/probe.js";
import { ENTRY_FIELDS } from "./exposure.js";

const TSCONFIG = /[\\/][jt]sconfig[^\\/]*\.json$/;

/** The paths that each field names, from the file's folder. */
function pathsInTsconfig({ files, include, compilerOptions }: JsonObject): Record<string, string[]> {
  const { paths, types, baseUrl } = isObject(compilerOptions) ? compilerOptions : {};
  const [base = "."] = stringsOf(baseUrl);
  return {
    files: stringsOf(files),
    // Any other entry is a folder.
    include: stringsOf(include).filter((path) => /\.[cm]?[jt]sx?$/.test(path)),
    types: stringsOf(types).filter((path) => path.startsWith(".")),
    paths: leavesOf(paths).map(({ path }) => `${base}/${path}`),
  };
}

function pathsInManifest(manifest: JsonObject): Record<string, string[]> {
  const published = isObject(manifest.publishConfig) ? manifest.publishConfig : {};
  const pathsOf = (field: string) => leavesOf([manifest[field], published[field]]).map(({ path }) => path);
  return Object.fromEntries(["imports", "exports", "typesVersions", ...ENTRY_FIELDS].map((key) => [key, pathsOf(key)]));
}

export function listedFiles({ tree, packages, entries, probe }: ProjectContext): (path: string) => Listed | undefined {
  const index = once(() => {
    const listed = new Map<string, Listed>();
    for (const file of tree.files) {
      const isManifest = /[\\/]package\.json$/.test(file);
      if (!isManifest && !TSCONFIG.test(file)) continue;
      // Skimmed, since one that is broken must not fail a run that is about other files.
      const json = skimObject(tree.read(file));
      for (const [field, paths] of Object.entries(isManifest ? pathsInManifest(json) : pathsInTsconfig(json))) {
        for (const written of paths.filter((path) => !path.includes("*"))) {
          const target = sourceAt(resolve(dirname(file), written), isManifest ? dirname(file) : undefined);
          if (!target || listed.has(target)) continue;
          const detail = `\`${field}\` of ${pathFrom(tree.root, file)}`;
          listed.set(target, { file, detail });
        }
      }
    }
    return listed;
  });

  /** A manifest may name what is built from the file. */
  function sourceAt(path: string, packageFolder: string | undefined): string | undefined {
    try {
      const owner = packageFolder === undefined ? undefined : packages.at(packageFolder);
      return owner ? entries.sourceAt(owner, path)?.path : probe(path, PLAIN_PROBING);
    } catch (error) {
      if (error instanceof InputError) return tree.fileAt(path);
      throw error;
    }
  }

  return (path) => index().get(path);
}
