import { join, resolve } from "node:path";
import { pathFrom } from "../../util/paths.js";
import type { FileTree } from "../files/tree.js";
import type { Loader, Package } from "../types.js";

/** What a package's scripts and configs say about how it is built. */
export interface BuildRecipe {
  /** Undefined where they name neither a bundler nor a compiler that is told its output folder. */
  kind: "per-file" | "bundle" | undefined;
  /** The bundler that they name. */
  bundler: string | undefined;
  /** The tool that writes the manifest's `exports` at each build, and so would drop an entry that was added there. */
  exportsWriter: string | undefined;
  /** The configs that a build script hands to `tsc` by name. */
  tsconfigs: readonly string[];
  /** Whether a source is an entry of the bundler, and what it has in common with other entries is bundled only once. */
  sharesChunks(source: string, loader: Loader): boolean;
}

const BUNDLING =
  /\b(?:tsup|tsdown|rollup|rolldown|webpack|esbuild|vite build|bun build|microbundle|parcel|unbuild|bunchee|pkgroll|tsdx|ncc)\b/;
const BUNDLER_CONFIG = /^(?:tsup|tsdown|rollup|rolldown)\.config\./;
/** These names are also used for tests and for other tools, so they count only with their command. */
const CONFIG_OF_COMMAND: Readonly<Record<string, string>> = { "vite build": "vite.config.", unbuild: "build.config." };
const PER_FILE_COMMAND =
  /\b(?:babel|swc)\b.* (?:-d|--out-dir)\b|--no-bundle|--unbundle|--preserveModules|\b(?:svelte-package|[tz]shy)\b/;
const PER_FILE_OPTION = /\b(?:preserveModules|unbundle)\s*:\s*true|\bbundle\s*:\s*false/;

/** unbuild may also use mkdist for one folder, and bundle the rest. */
const usesOnlyMkdist = (text: string): boolean =>
  /\bmkdist\b/.test(text) && /\binput\s*:\s*["'](?:\.\/)?src\/?["']/.test(text) && !text.includes("src/index");

export function buildRecipeOf(tree: FileTree, { dir, manifest }: Package): BuildRecipe {
  const scripts = Object.entries(manifest.scripts ?? {}).filter(([name]) => /build|compile|bundle|pack/.test(name));
  const commands = scripts.flatMap(([, script]) => String(script).split(/[&|;]+/));
  const prefixes = commands.flatMap((command) => CONFIG_OF_COMMAND[BUNDLING.exec(command)?.[0] ?? ""] ?? []);
  const isConfig = (name: string) => BUNDLER_CONFIG.test(name) || prefixes.some((prefix) => name.startsWith(prefix));
  const configNames = tree.namesIn(dir).filter(isConfig);
  const configs = configNames.map((name) => tree.read(join(dir, name)) ?? "");
  const text = [...commands, ...configNames, ...configs].join("\n");
  const compilations = commands.filter((each) => /\btsc\b/.test(each) && !/--noEmit|--emitDeclarationOnly/.test(each));
  const isToldOutput = (command: string) => command.includes("--outDir") || !tree.fileAt(join(dir, "tsconfig.json"));

  let kind: BuildRecipe["kind"];
  if (commands.some((each) => PER_FILE_COMMAND.test(each)) || PER_FILE_OPTION.test(text) || usesOnlyMkdist(text))
    kind = "per-file";
  else if (BUNDLING.test(text)) kind = "bundle";
  else if (compilations.some(isToldOutput)) kind = "per-file";

  const bundler = BUNDLING.exec(text)?.[0].replace(" build", "");
  const tsdownWritesExports = bundler === "tsdown" && /--exports\b|\bexports\s*:\s*(?:true|\{)/.test(text);

  return {
    kind,
    bundler,
    exportsWriter: tsdownWritesExports ? bundler : ["tshy", "zshy"].find((tool) => tool in manifest),
    tsconfigs: compilations
      .flatMap((command) => command.split(/[\s"']+/))
      .flatMap((word) => (word.endsWith(".json") && tree.fileAt(resolve(dir, word))) || []),
    sharesChunks(source, loader) {
      if (!text.includes(pathFrom(dir, source)) || /--no-splitting|\bsplitting\s*:\s*false/.test(text)) return false;
      // tsup splits only its ES modules unless it is told to.
      const isTold = /--splitting|\bsplitting\s*:\s*true/.test(text);
      return isTold || /\btsdown\b/.test(text) || (/\btsup\b/.test(text) && loader === "import");
    },
  };
}
