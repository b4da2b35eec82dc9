import { basename, dirname, join, sep } from "node:path";
import { isDeclarationFile, isScript, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { isWithin, outputExtensionOf, pathFrom, stemOf } from "../../util/paths.js";
import { stringsOf } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import type { BuildFolders } from "../path-types.js";
import { emitsJavaScript, type Tsconfig, type TsconfigReader, wordOf } from "../tsconfig/tsconfig.js";
import type { Loader, Package } from "../types.js";
import { type BuildRecipe, buildRecipeOf } from "./build-recipe.js";

export interface Build extends BuildFolders {
  /** The tsconfig that names the folder. */
  tsconfig?: Tsconfig;
}

/** A file, and the build by way of which it was reached. */
export interface BuildSource {
  path: string;
  build?: Build;
}

export interface Builds {
  /** The builds that may have made a path, the likeliest first. */
  candidatesFor(owner: Package, output: string): Build[];
  /** The source of a path in a project's package, which need not have been built. */
  sourceOf(owner: Package, output: string): BuildSource | undefined;
  /** The source of a bundle that is named after the package. */
  entryOf(owner: Package): BuildSource | undefined;
  /** Where the build puts the output of one source. Undefined if it is not known to make one. */
  outputOf(owner: Package, source: string, build: Build, extension?: string): string | undefined;
  /**
   * Whether the build is known to make a file of this source that shares its modules with the other outputs. `isListed`
   * says that the manifest names that very file, which a pattern does not.
   */
  isEntry(owner: Package, source: string, build: Build, use: { isListed: boolean; loader: Loader }): boolean;
  /** Whether a build is known to make a file of each source. Folders that are named as usual do not show that. */
  mirrorsEach(owner: Package, build: Build): boolean;
  /** Whether a bundler builds the package, so that a source need not have an output of its own. */
  isBundled(owner: Package): boolean;
  recipeOf(owner: Package): BuildRecipe;
}

const SOURCE_FOLDERS = ["src", "source", "lib"];
const OUTPUT_FOLDER =
  /^(?:\.?(?:dist|build|out|output)(?:[-_.].+)?|lib|es|f?esm\d*|es\d+|[cm]js|commonjs|umd|types|typings|dts)$/;
const FORMAT_FOLDER = /^(?:node|browser|module|modern|legacy|dev|prod|development|production|import|require)$/;
const FORMAT_SUFFIX = /(?:\.(?:esm?|[cm]js|umd|min|module|modern|esm-bundler))+$/;
const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** The extension of the script that the compiler makes of a source: `a.tsx` gives `a.jsx` where JSX is preserved. */
export const emittedExtensionOf = (source: string, tsconfig: Tsconfig | undefined): string =>
  source.endsWith("sx") && tsconfig && emitsJavaScript(tsconfig) && wordOf(tsconfig.options.jsx) === "preserve"
    ? ".jsx"
    : outputExtensionOf(source);

export function openBuilds(tree: FileTree, readTsconfig: TsconfigReader): Builds {
  /** The folders that a build may mirror. With the package's own among them, `src/a.ts` would also pass for `dist/src/a.js`. */
  const sourceFoldersOf = memoize(({ dir, manifest }: Package): string[] => {
    const folders = SOURCE_FOLDERS.flatMap((name) => tree.folderAt(join(dir, name)) ?? []);
    const outputs = JSON.stringify([manifest.exports, manifest.main, manifest.bin]);
    const mirrorsAll =
      !tree.folderAt(join(dir, "src")) || listedSource(join(dir, "index")) || /\w\/src\//.test(outputs);
    return mirrorsAll ? [...folders, dir] : folders;
  });

  const recipeOf = memoize((owner: Package) => buildRecipeOf(tree, owner));

  function tsconfigsOf(owner: Package): string[] {
    const names = tree.namesIn(owner.dir).filter((name) => /^tsconfig(?:\..+)?\.json$/.test(name));
    return [...new Set([...names.map((name) => join(owner.dir, name)), ...recipeOf(owner).tsconfigs])];
  }

  const configuredFor = memoize((owner: Package): Build[] =>
    tsconfigsOf(owner)
      .flatMap((path) => {
        const tsconfig = readTsconfig(path);
        const { options, include = [] } = tsconfig;
        // Without `rootDir` the compiler takes the folder that all inputs share.
        const included = new Set(include.map((glob) => glob.replace(/[\\/][^\\/]*\*.*/, "")));
        const shared = included.size === 1 && !included.has(owner.dir) ? included : [];
        const guesses = [...shared, ...sourceFoldersOf(owner)];
        const roots = typeof options.rootDir === "string" ? [options.rootDir] : [...new Set(guesses)];
        const isConfigured = emitsJavaScript(tsconfig) && !options.outFile;
        return stringsOf([options.outDir, options.declarationDir]).flatMap((outDir) =>
          roots.map((rootDir) => ({ outDir, rootDir, isConfigured, tsconfig })),
        );
      })
      .sort((a, b) => b.outDir.length - a.outDir.length || Number(b.isConfigured) - Number(a.isConfigured)),
  );

  function candidatesFor(owner: Package, output: string): Build[] {
    if (owner.installed) return [];
    const builds = configuredFor(owner).filter(({ outDir }) => isWithin(outDir, output));
    const segments = pathFrom(owner.dir, dirname(output)).split("/");
    const outDirs: string[] = [];
    for (const [depth, segment] of segments.entries()) {
      if (!OUTPUT_FOLDER.test(segment) && !(depth > 0 && FORMAT_FOLDER.test(segment))) break;
      outDirs.push(join(outDirs.at(-1) ?? owner.dir, segment));
    }
    // Some packages are built into their own top folder: `./index.js` from `src/index.ts`.
    for (const rootDir of sourceFoldersOf(owner)) {
      for (const outDir of outDirs.length > 0 ? outDirs : basename(rootDir) === "src" ? [owner.dir] : []) {
        if (rootDir === owner.dir || !isWithin(rootDir, output)) builds.push({ outDir, rootDir, isConfigured: false });
      }
    }
    return builds;
  }

  function listedSource(mirrored: string): string | undefined {
    const stem = stemOf(mirrored);
    const sameFormat = /\.([cm])[jt]s$/.exec(mirrored)?.[1];
    const extensions = sameFormat ? [`.${sameFormat}ts`, `.${sameFormat}js`, ...SOURCE_EXTENSIONS] : SOURCE_EXTENSIONS;
    for (const base of new Set([stem, stem.replace(FORMAT_SUFFIX, ""), `${stem}${sep}index`])) {
      for (const extension of extensions) if (tree.isListed(base + extension)) return base + extension;
    }
    return tree.isListed(mirrored) ? mirrored : undefined;
  }

  function mirrorsEach(owner: Package, { isConfigured, tsconfig }: Build): boolean {
    const { kind, tsconfigs } = recipeOf(owner);
    if (isConfigured && tsconfig && tsconfigs.includes(tsconfig.path)) return true;
    return kind === "per-file" || (kind === undefined && isConfigured);
  }

  /** A committed file is output only under `dist`, or where a tsconfig says so. */
  const mayCommitOutput = memoize(
    (owner: Package) =>
      configuredFor(owner).length > 0 || tree.namesIn(owner.dir).some((name) => name.startsWith("dist")),
  );

  const outputOf: Builds["outputOf"] = (owner, source, build, extension) => {
    if (!isWithin(build.rootDir, dirname(source))) return undefined;
    const mirrored = join(build.outDir, pathFrom(build.rootDir, source));
    // The compiler copies neither assets nor declarations.
    if (!isScript(source) || isDeclarationFile(source)) return tree.fileAt(mirrored);
    const extensions = extension ? [extension] : [emittedExtensionOf(source, build.tsconfig), ".mjs", ".cjs"];
    const outputs = extensions.map((each) => stemOf(mirrored) + each);
    const isBuilt = build.outDir !== owner.dir && tree.namesIn(build.outDir).some(isScript);
    const isExpected = !isBuilt && mirrorsEach(owner, build);
    return outputs.find((output) => tree.fileAt(output)) ?? (isExpected ? outputs[0] : undefined);
  };

  return {
    candidatesFor,
    sourceOf(owner, output) {
      // A committed `lib/a.js` beside `src/a.js` may well be written by hand.
      const isCommitted =
        tree.isListed(output) || tree.isListed(`${output}.js`) || tree.isListed(join(output, "index.js"));
      if (isCommitted && isTypeScript(output) && !isDeclarationFile(output)) return undefined;
      if (isCommitted && !owner.installed && !mayCommitOutput(owner)) return undefined;
      for (const build of candidatesFor(owner, output)) {
        const isOutput = build.isConfigured
          ? build.outDir !== owner.dir
          : /^dist\b/.test(pathFrom(owner.dir, build.outDir));
        if (isCommitted && !isOutput) continue;
        const path = listedSource(join(build.rootDir, pathFrom(build.outDir, output)));
        if (path && path !== output) return { path, build };
      }
      return undefined;
    },
    entryOf({ dir, manifest }) {
      const entries = [...stringsOf(manifest.source), "src/index", "src/main", "source/index"];
      const path = entries.map((entry) => listedSource(join(dir, entry))).find(Boolean);
      return path ? { path, build: { outDir: join(dir, "dist"), rootDir: path, isConfigured: false } } : undefined;
    },
    outputOf,
    isEntry(owner, source, build, { isListed, loader }) {
      if (mirrorsEach(owner, build)) return isListed || outputOf(owner, source, build) !== undefined;
      const { kind, sharesChunks } = recipeOf(owner);
      if (kind === "bundle") return isListed && sharesChunks(source, loader);
      return outputOf(owner, source, build) !== undefined;
    },
    mirrorsEach,
    recipeOf,
    isBundled: (owner) => recipeOf(owner).kind === "bundle",
  };
}
