import { dirname, join } from "node:path";
import { isDeclarationFile } from "../../source/kinds.js";
import { append } from "../../util/collections.js";
import { memoize, once } from "../../util/memoize.js";
import { isWithin, stemOf } from "../../util/paths.js";
import { isObject } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import type { Build } from "../packages/builds.js";
import { isDevelopmentFile } from "../packages/dependencies.js";
import { manifestPathOf, type Packages } from "../packages/packages.js";
import type { Package } from "../types.js";
import type { PackageEntries } from "./package-entry.js";
import { PLATFORM_SUFFIXES } from "./probe.js";

export interface Variants {
  /** What a platform loads in place of a file: `a.ios.js`, or what a `browser` map says. */
  ofFile(path: string, specifier: string, suffixes: readonly string[]): string[];
  /** The files with other platform suffixes. */
  siblingsOf(path: string, specifier: string, suffixes: readonly string[]): string[];
  /** The replacements of a file's output that an importer never gets, since it is not built and names the source itself. */
  missedBy(path: string, importer: string): readonly string[];
  /** What the `browser` map of the importer's package loads in place of another package. */
  ofPackage(specifier: string, importer: string): readonly string[];
}

/** What a `browser` map puts in place of a file, or of what a build makes of that file. */
interface Replacement {
  path: string;
  build: Build | undefined;
}

const pathsOf = (replacements: readonly Replacement[] = []): string[] => replacements.map(({ path }) => path);

const EXTENSIONS = [".js", ".jsx", ".ts", ".tsx"];
const SUFFIXED = new RegExp(`(?:${PLATFORM_SUFFIXES.map((suffix) => `\\${suffix}`).join("|")})(?=\\.[jt]sx?$)`);

/** `.ios` for `a.ios.js`, and nothing for `a.js`. `configured` are TypeScript's `moduleSuffixes`. */
export const platformSuffixOf = (path: string, configured: readonly string[]): string =>
  [...configured, ...PLATFORM_SUFFIXES].find((suffix) => suffix && stemOf(path).endsWith(suffix)) ?? "";

export function openVariants(tree: FileTree, packages: Packages, entries: PackageEntries): Variants {
  const hasSuffixedFiles = memoize((folder: string) => tree.namesIn(folder).some((name) => SUFFIXED.test(name)));
  const suffixedFolders = once(() => new Set(tree.files.filter((path) => SUFFIXED.test(path)).map(dirname)));
  const isBesideSuffixed = (path: string) =>
    tree.isListed(path)
      ? suffixedFolders().size > 0 && suffixedFolders().has(dirname(path))
      : hasSuffixedFiles(dirname(path));

  const replacementsIn = memoize((owner: Package | undefined) => {
    const replacements = new Map<string, Replacement[]>();
    if (!owner) return replacements;
    const sourceAt = (path: string) => entries.sourceAt(owner, join(owner.dir, path));
    for (const map of [owner.manifest.browser, owner.manifest["react-native"]].filter(isObject)) {
      for (const [from, to] of Object.entries(map)) {
        const source = /^\.|\.[cm]?js$/.test(from) ? sourceAt(from) : undefined;
        const key = source?.path ?? from;
        const path = (typeof to === "string" && sourceAt(to)?.path) || manifestPathOf(owner);
        if (path !== key) append(replacements, key, { path, build: source?.build });
      }
    }
    return replacements;
  });

  function siblingsOf(path: string, specifier: string, configured: readonly string[]): string[] {
    const isPlain = configured.length === 1 && configured[0] === "";
    if (isPlain && !isBesideSuffixed(path)) return [];
    const suffix = platformSuffixOf(path, configured);
    // `./a.ios` asks for that one platform.
    if ((suffix && stemOf(specifier).endsWith(suffix)) || isDeclarationFile(path)) return [];
    const stem = stemOf(path).slice(0, -suffix.length || undefined);

    return [...new Set(["", ...configured, ...PLATFORM_SUFFIXES])]
      .filter((other) => other !== suffix)
      .flatMap((other) => EXTENSIONS.flatMap((extension) => tree.fileAt(stem + other + extension) ?? []));
  }

  return {
    ofFile: (path, specifier, suffixes) =>
      siblingsOf(path, specifier, suffixes).concat(pathsOf(replacementsIn(packages.of(path)).get(path))),
    siblingsOf,
    missedBy(path, importer) {
      const owner = packages.of(path);
      const replacements = replacementsIn(owner).get(path);
      if (!owner || !replacements) return [];
      // The compiler builds the tests among the sources too.
      const isBuiltBy = ({ rootDir, isConfigured }: Build) =>
        isWithin(rootDir, importer) && (isConfigured || !isDevelopmentFile(owner, importer));
      const met = pathsOf(replacements.filter(({ build }) => !build || isBuiltBy(build)));
      return pathsOf(replacements).filter((each) => !met.includes(each));
    },
    ofPackage: (specifier, importer) => pathsOf(replacementsIn(packages.of(importer)).get(specifier)),
  };
}
