// Finds the configs of formatters and linters, and reads them in any of their languages.
import { dirname, extname, join } from "node:path";
import type Ignore from "ignore";
import { isScript } from "../../../source/kinds.js";
import { parseScript } from "../../../source/parse-script.js";
import { library } from "../../../util/library.js";
import { memoize } from "../../../util/memoize.js";
import { foldersUpFrom, isWithin, pathFrom } from "../../../util/paths.js";
import type { Matcher } from "../../files/glob.js";
import { parseObject, skimObject } from "../../files/json.js";
import type { FileTree } from "../../files/tree.js";
import { ConfigEvaluator } from "./evaluator.js";
import { lazy, valueAt } from "./partial-values.js";
import { defaultExportOf, exportsOfScript } from "./script-config.js";

type Parser = { parse(text: string, options?: object): unknown };

const yaml = library<Parser>("yaml");
const toml = library<Parser>("smol-toml");
const ignore = library<typeof Ignore>("ignore");

/** A larger script is the bundle of a plug-in, and not worth the time to parse. */
const MAX_SCRIPT_LENGTH = 200_000;

export interface FoundConfig {
  file: string;
  folder: string;
  /** Undefined if the file is broken, or cannot be read without running it. */
  value: unknown;
}

/** Matches strings as the lines of a `.gitignore` do. */
export function matchIgnoreLines(lines: string | readonly string[], ignorecase = false): Matcher {
  const rules = ignore()({ allowRelativePaths: true, ignorecase }).add(lines as string[]);
  return (text) => text !== "" && rules.ignores(text);
}

/** Makes a matcher of relative paths match the absolute paths in a folder. */
export const within =
  (folder: string, matches: Matcher): Matcher =>
  (path) =>
    isWithin(folder, path) && matches(pathFrom(folder, path));

export class ConfigReader {
  constructor(
    readonly tree: FileTree,
    /** The file that a specifier in a config means. */
    readonly resolve: (specifier: string, from: string) => string | undefined,
  ) {}

  /** The config in a file. */
  valueOf(file: string): unknown {
    return defaultExportOf(this.#exportsOf(file)());
  }

  /** The config that another one names, as in `extends`. */
  follow(specifier: string, from: string): FoundConfig | undefined {
    const file = this.tree.fileAt(join(dirname(from), specifier)) ?? this.resolve(specifier, from);
    return file === undefined ? undefined : { file, folder: dirname(file), value: this.valueOf(file) };
  }

  /**
   * For a folder, the configs in it and above it, nearest first and one for each folder. `names` are in the tool's
   * order of precedence, and `package.json#key` stands for a field.
   */
  finder(names: readonly string[]): (folder: string) => readonly FoundConfig[] {
    const configIn = (folder: string): FoundConfig[] => {
      for (const [name = "", ...keys] of names.map((each) => each.split("#"))) {
        if (!this.tree.namesIn(folder).includes(name)) continue;
        const file = join(folder, name);
        const value = valueAt(this.valueOf(file), ...keys);
        if (keys.length === 0 || value !== undefined) return [{ file, folder, value }];
      }
      return [];
    };
    const find = memoize((folder: string): readonly FoundConfig[] => {
      if (!isWithin(this.tree.root, folder)) return [];
      return [...configIn(folder), ...(folder === this.tree.root ? [] : find(dirname(folder)))];
    });
    return find;
  }

  /** For a folder, the nearest file of this name, such as `.prettierignore`, and what it ignores. */
  ignoreFinder(name: string): (folder: string) => { folder: string; ignores: Matcher } | undefined {
    const rulesIn = memoize((folder: string) => ({
      folder,
      ignores: within(folder, matchIgnoreLines(this.tree.read(join(folder, name)) ?? "")),
    }));
    return memoize((start: string) => {
      const folder = [...foldersUpFrom(start, this.tree.root)].find((each) => this.tree.namesIn(each).includes(name));
      return folder === undefined ? undefined : rulesIn(folder);
    });
  }

  readonly #exportsOf = memoize((file: string) =>
    lazy(() => {
      try {
        return this.#parse(file, this.tree.read(file) ?? "");
      } catch {
        // A broken config is for its own tool to report. The file's text still shows a style to follow.
        return undefined;
      }
    }),
  );

  #parse(file: string, text: string): unknown {
    const extension = extname(file);
    if (file.endsWith("package.json")) return skimObject(text);
    if (isScript(file)) return this.#evaluate(file, text);
    if (extension === ".json5") return this.#evaluate(`${file}.js`, `module.exports = ${text}`);
    if (extension === ".toml") return toml().parse(text);
    try {
      return parseObject(text, file, "jsonc");
    } catch {
      // A file such as `.prettierrc` may hold either language.
      return yaml().parse(text, { logLevel: "error" });
    }
  }

  #evaluate(file: string, text: string): unknown {
    if (text.length > MAX_SCRIPT_LENGTH) return undefined;
    const resolve = (specifier: string) => this.resolve(specifier, file);
    const load = (specifier: string) => {
      const target = resolve(specifier);
      return target === undefined ? undefined : this.#exportsOf(target)();
    };
    return exportsOfScript(file, parseScript(file, text).program, new ConfigEvaluator(load, resolve));
  }
}
