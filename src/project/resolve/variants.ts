import { dirname, join } from "node:path";
import { isDeclarationFile } from "../../source/kinds.js";
import { append } from "../../util/collections.js";
import { memoize, once } from "../../util/memoize.js";
import { stemOf } from "../../util/paths.js";
import { isObject } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import { manifestPathOf, type Packages } from "../packages/packages.js";
import type { Package } from "../types.js";
import type { PackageEntries } from "./package-entry.js";
import { PLATFORM_SUFFIXES } from "./probe.js";

export interface Variants {
  /** What a platform loads in place of a file: `a.ios.js`, or what a `browser` map says. */
  ofFile(path: string, specifier: string, suffixes: readonly string[]): string[];
  /** What the `browser` map of the importer's package loads in place of another package. */
  ofPackage(specifier: string, importer: string): readonly string[];
}

const EXTENSIONS = [".js", ".jsx", ".ts", ".tsx"];
const SUFFIXED = new RegExp(`(?:${PLATFORM_SUFFIXES.map((suffix) => `\\${suffix}`).join("|")})(?=\\.[jt]sx?$)`);

export function openVariants(tree: FileTree, packages: Packages, entries: PackageEntries): Variants {
  const hasSuffixedFiles = memoize((folder: string) => tree.namesIn(folder).some((name) => SUFFIXED.test(name)));
  const suffixedFolders = once(() => new Set(tree.files.filter((path) => SUFFIXED.test(path)).map(dirname)));
  const isBesideSuffixed = (path: string) =>
    tree.isListed(path)
      ? suffixedFolders().size > 0 && suffixedFolders().has(dirname(path))
      : hasSuffixedFiles(dirname(path));

  const replacementsIn = memoize((owner: Package | undefined) => {
    const replacements = new Map<string, string[]>();
    if (!owner) return replacements;
    const fileOf = (path: string) => entries.sourceAt(owner, join(owner.dir, path))?.path;
    for (const map of [owner.manifest.browser, owner.manifest["react-native"]].filter(isObject)) {
      for (const [from, to] of Object.entries(map)) {
        const key = (/^\.|\.[cm]?js$/.test(from) && fileOf(from)) || from;
        const replacement = (typeof to === "string" && fileOf(to)) || manifestPathOf(owner);
        if (replacement !== key) append(replacements, key, replacement);
      }
    }
    return replacements;
  });

  function siblingsOf(path: string, specifier: string, configured: readonly string[]): string[] {
    const isPlain = configured.length === 1 && configured[0] === "";
    if (isPlain && !isBesideSuffixed(path)) return [];
    const suffixes = [...new Set([...configured, ...PLATFORM_SUFFIXES])].filter(Boolean);
    const suffix = suffixes.find((each) => stemOf(path).endsWith(each)) ?? "";
    // `./a.ios` asks for that one platform.
    if ((suffix && stemOf(specifier).endsWith(suffix)) || isDeclarationFile(path)) return [];
    const stem = stemOf(path).slice(0, -suffix.length || undefined);

    return ["", ...suffixes]
      .filter((other) => other !== suffix)
      .flatMap((other) => EXTENSIONS.flatMap((extension) => tree.fileAt(stem + other + extension) ?? []));
  }

  return {
    ofFile: (path, specifier, suffixes) =>
      siblingsOf(path, specifier, suffixes).concat(replacementsIn(packages.of(path)).get(path) ?? []),
    ofPackage: (specifier, importer) => replacementsIn(packages.of(importer)).get(specifier) ?? [],
  };
}
