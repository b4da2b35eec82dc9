import { join } from "node:path";
import { memoize } from "../../util/memoize.js";
import { outputExtensionOf, pathFrom, stemOf, toPosix } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { captureOf, fill, leavesOf, matchSubpath, subpathMapOf } from "../packages/subpath-map.js";
import type { Package } from "../types.js";

export type MapField = "exports" | "imports" | "publishConfig.exports";

/** The keys of a manifest's map, with their `*` filled in, that lead to a file under some condition. */
export type SubpathIndex = (owner: Package, field: MapField, file: string) => readonly string[];

export function fieldOf({ manifest }: Package, field: MapField): unknown {
  if (field !== "publishConfig.exports") return manifest[field];
  return (manifest.publishConfig as { exports?: unknown } | null | undefined)?.exports;
}

export function subpathIndex({ builds, entries }: ProjectContext): SubpathIndex {
  function index(owner: Package, field: unknown): (file: string) => string[] {
    const exact = new Map<string, Set<string>>();
    const patterns: { key: string; written: string; mirrors: string[] }[] = [];
    for (const [key, target] of Object.entries(subpathMapOf(field))) {
      for (const written of new Set(leavesOf(target).map(({ path }) => path))) {
        if (!written.startsWith("./")) continue;
        const output = join(owner.dir, written);
        if (key.includes("*")) {
          const mirrors = builds
            .candidatesFor(owner, output)
            .map(({ outDir, rootDir }) => join(rootDir, pathFrom(outDir, output)));
          patterns.push({ key, written, mirrors: [output, ...mirrors].map(toPosix) });
        } else {
          const file = (key === "." ? entries.mainAt(owner, output) : entries.sourceAt(owner, output))?.path;
          // A committed build is as public as its source.
          for (const each of file ? [file, output] : []) exact.set(each, (exact.get(each) ?? new Set()).add(key));
        }
      }
    }

    return (file) => {
      const subpaths = new Set(exact.get(file));
      const path = toPosix(file);
      const stem = stemOf(path);
      const spelled = [stem + outputExtensionOf(path), path, ...(path.endsWith(".tsx") ? [`${stem}.jsx`] : [])];
      for (const { key, written, mirrors } of patterns) {
        for (const mirror of mirrors) {
          // In `"./*": "./dist/*"` the specifier supplies the extension.
          const captures = mirror.endsWith("*")
            ? spelled.map((each) => captureOf(mirror, each))
            : [captureOf(stemOf(mirror), stem)];
          for (const capture of captures) {
            const subpath = fill(key, capture);
            if (capture === undefined || subpaths.has(subpath) || matchSubpath(field, subpath)?.key !== key) continue;
            const output = join(owner.dir, fill(written, capture));
            if (output === file || entries.sourceAt(owner, output)?.path === file) subpaths.add(subpath);
          }
        }
      }
      return [...subpaths].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    };
  }

  const indexes = memoize((owner: Package) =>
    memoize((field: MapField) => memoize(index(owner, fieldOf(owner, field)))),
  );
  return (owner, field, file) => indexes(owner)(field)(file);
}
