import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { InputError } from "../../util/input-error.js";
import { memoize } from "../../util/memoize.js";
import { isObject, type JsonObject, parseObject, stringsOf } from "../files/json.js";
import type { FileTree } from "../files/tree.js";
import { type Dependencies, splitSpecifier } from "../packages/dependencies.js";
import type { Packages } from "../packages/packages.js";
import { matchSubpath, selectTarget } from "../packages/subpath-map.js";

/** A tsconfig or jsconfig with what it extends merged in, and its paths made absolute. */
export interface Tsconfig {
  path: string;
  options: JsonObject;
  /** The folder of the file that declares `paths`. */
  pathsFolder: string;
  files?: readonly string[];
  include?: readonly string[];
  exclude?: readonly string[];
  references: readonly string[];
  /** It extends something that is not installed or generated yet, so an absent option may be set after all. */
  isPartial: boolean;
}

export type TsconfigReader = (path: string) => Tsconfig;

const FOLDER_OPTIONS = ["baseUrl", "rootDir", "outDir", "declarationDir"];
const FILE_LISTS = ["files", "include", "exclude"] as const;

/** The value of an option such as `module`, which may be written in any case. */
export const wordOf = (option: unknown): string => (typeof option === "string" ? option.toLowerCase() : "");

export const emitsJavaScript = ({ options }: Tsconfig): boolean => !options.noEmit && !options.emitDeclarationOnly;

/** `${configDir}` is the folder of the config that is compiled, wherever in the chain it is written. */
export const resolveIn = (folder: string, path: string, configPath: string): string =>
  resolve(folder, path.replace(/^\$\{configDir\}/, () => dirname(configPath)).replaceAll("\\", "/"));

export function tsconfigReader(tree: FileTree, packages: Packages, dependencies: Dependencies): TsconfigReader {
  const parse = memoize((path: string) => parseObject(tree.read(path) ?? "", path, "jsonc"));
  const configAt = (path: string) =>
    tree.fileAt(path) ?? tree.fileAt(`${path}.json`) ?? tree.fileAt(join(path, "tsconfig.json"));

  function findBase(specifier: string, from: string): string | undefined {
    if (specifier.startsWith(".") || isAbsolute(specifier)) return configAt(resolveIn(dirname(from), specifier, from));
    const { name, subpath } = splitSpecifier(specifier);
    const folder = dependencies.locate(name, from);
    if (!folder) return undefined;
    const { exports, tsconfig } = packages.at(folder)?.manifest ?? {};
    const match = matchSubpath(exports, subpath);
    const exported = match && selectTarget(match, new Set(["require", "node", "types"]));
    const named = exported?.endsWith(".json") ? exported : subpath === "." ? stringsOf(tsconfig)[0] : undefined;
    return configAt(join(folder, named ?? subpath));
  }

  function merge(config: Tsconfig, path: string, chain: readonly string[]): void {
    if (chain.includes(path)) throw new InputError("`extends` leads back to this file", path);
    const json = parse(path);
    for (const specifier of stringsOf(json.extends)) {
      const base = findBase(specifier, path);
      if (base) merge(config, base, [...chain, path]);
      else config.isPartial = true;
    }
    const absolute = (value: string) => resolveIn(dirname(path), value, config.path);
    const options = isObject(json.compilerOptions) ? { ...json.compilerOptions } : {};
    for (const name of FOLDER_OPTIONS) if (typeof options[name] === "string") options[name] = absolute(options[name]);
    if (options.rootDirs) options.rootDirs = stringsOf(options.rootDirs).map(absolute);
    if (options.paths) config.pathsFolder = dirname(path);
    config.options = { ...config.options, ...options };
    for (const list of FILE_LISTS) if (Array.isArray(json[list])) config[list] = stringsOf(json[list]).map(absolute);
  }

  return memoize((path) => {
    const references = [parse(path).references]
      .flat()
      .flatMap((reference) => (isObject(reference) ? stringsOf(reference.path) : []))
      .flatMap((reference) => {
        const named = resolveIn(dirname(path), reference, path);
        return tree.fileAt(named) ?? tree.fileAt(join(named, "tsconfig.json")) ?? [];
      });
    const options = basename(path) === "jsconfig.json" ? { allowJs: true, noEmit: true } : {};
    const config: Tsconfig = { path, options, pathsFolder: dirname(path), references, isPartial: false };
    merge(config, path, []);
    return config;
  });
}
