// Where a run takes place, and what it is told there by its caller and by the config.
//
// Options are checked in two steps, because the transform of someone else may bring some, and only its code can tell
// which. That code must not run unless a run is to use it.
import fs from "node:fs";
import path from "node:path";
import { type Config, findConfig } from "../../project/config.js";
import { isObject } from "../../project/files/json.js";
import { findRoot } from "../../project/files/root.js";
import type { Options } from "../../sdk/contract/options.js";
import { InputError } from "../../util/input-error.js";
import { catalog, runOptions } from "../catalog.js";
import { findTransformFile } from "../custom/step.js";
import { rebaseConfig } from "./config-paths.js";
import { checkOptions } from "./option-checks.js";
import { mayBringOptions, type TransformChoice } from "./steps.js";

type Given = Record<string, unknown>;

export const onlyKnown = (values: Given, known: Options): Given =>
  Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(known, name)));

function realFolder(folder: unknown): string {
  if (typeof folder !== "string" || !fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`Option "cwd" must be a folder, not ${JSON.stringify(folder)}.`);
  }
  return fs.realpathSync.native(folder);
}

export class Setting {
  readonly cwd: string;
  readonly root: string;
  /** The transforms to run. */
  readonly choices: readonly TransformChoice[];
  readonly given: Given;
  readonly #config: Config | undefined;

  constructor(folder: unknown, given: Given) {
    this.cwd = realFolder(folder ?? process.cwd());
    this.root = findRoot(this.cwd);
    this.#config = findConfig(this.cwd, this.root);
    const chosen = [given.transforms].flat();
    // Among the options, a transform that is handed over whole goes by its name.
    const names = chosen.map((each) => (isObject(each) ? String(each.name) : each));
    this.given = chosen.some(isObject) ? { ...given, transforms: names } : given;
    const listed = this.ofEveryRun().transforms as string[] | undefined;
    this.choices = chosen.some(isObject) ? (chosen as TransformChoice[]) : (listed ?? []);
  }

  /** Where an option's command runs or its file is looked for: beside the config, if it comes from there. */
  readonly folderOf = (name: string): string =>
    this.given[name] !== undefined || !this.#config ? this.cwd : path.dirname(this.#config.path);

  /** The options that belong to no transform. */
  ofEveryRun(): Given {
    return this.#merged(
      onlyKnown(this.given, runOptions),
      onlyKnown(this.#config?.values ?? {}, runOptions),
      runOptions,
    );
  }

  /** All options. Those of transforms stay unchecked if one that is not loaded yet may have a say in them. */
  beforeLoading(): Given {
    if (!mayBringOptions(this.choices, this.folderOf("transforms"))) return this.withOptions({}, []);
    return { ...this.#config?.values, ...this.given, ...this.ofEveryRun() };
  }

  /** All options, checked. `defined` are those of others' transforms, which were loaded from `files`. */
  withOptions(defined: Options, files: readonly string[]): Given {
    const known = { ...catalog.options, ...defined };
    const { values = {}, path: file = "" } = this.#config ?? {};
    const folder = path.dirname(file);
    const listed = [values.transforms ?? []].flat() as string[];
    const unloaded = listed.filter((name) => !files.includes(findTransformFile(name, folder) ?? name));
    return this.#merged(this.given, mayBringOptions(unloaded, folder) ? onlyKnown(values, known) : values, known);
  }

  #merged(given: Given, configured: Given, known: Options): Given {
    const own = checkOptions(given, known);
    const file = this.#config?.path;
    return file
      ? { ...rebaseConfig(checkOptions(configured, known, file), known, path.dirname(file), this.cwd), ...own }
      : own;
  }
}
