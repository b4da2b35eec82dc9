import fs from "node:fs";
import path from "node:path";
import { standardTransforms, transforms } from "../../../transforms/index.js";
import { findConfig } from "../../project/config.js";
import { findRoot } from "../../project/files/root.js";
import type { ReadingValues, Values } from "../../sdk/contract/options.js";
import { InputError } from "../../util/input-error.js";
import {
  catalog,
  type customOptions,
  type reportingOptions,
  type selectingOptions,
  type writingOptions,
} from "../catalog.js";
import { customStep, isCustom, namesFile } from "../custom/step.js";
import type { Progress } from "../result.js";
import type { Step } from "../rounds/schedule.js";
import { parseShard } from "../shards/shards.js";
import { rebaseConfig } from "./config-paths.js";
import { checkOptions } from "./option-checks.js";

type RunValues = ReadingValues & Values<typeof writingOptions & typeof customOptions & typeof reportingOptions>;

/** The flags in camel case. They win over the config. */
export interface MigrateOptions extends RunValues {
  /** Names of transforms, or paths of jscodeshift transforms; `"all"` stands for the standard ones. */
  transforms?: string | readonly string[];
  /** Files, folders and globs; by default the working folder. */
  paths?: readonly string[];
  cwd?: string;
  onProgress?: (progress: Progress) => void;
  /** Gets what the `format` and `verify` commands and custom transforms print. */
  onOutput?: (text: string) => void;
  /** The transforms' own options, such as `keepPrefix`. */
  [option: string]: unknown;
}

/** The options of a run, checked and merged with the config's. */
export type ResolvedOptions = RunValues & Values<typeof selectingOptions> & Record<string, unknown>;

export interface MigrationRequest extends Pick<MigrateOptions, "onProgress" | "onOutput"> {
  cwd: string;
  root: string;
  steps: readonly Step[];
  options: ResolvedOptions;
  /** Where an option's command runs or its file is looked for: beside the config, if it comes from there. */
  folderOf(option: string): string;
}

/** The options that a run would have, after checking them and applying the config. */
export const resolveOptions = (given: MigrateOptions): ResolvedOptions => withConfig(given).options;

function withConfig({ cwd: folder, onProgress, onOutput, ...rest }: MigrateOptions): Omit<MigrationRequest, "steps"> {
  const given = checkOptions(rest);
  const cwd = realFolder(folder ?? process.cwd());
  const root = findRoot(cwd);
  const config = findConfig(cwd, root);
  const configDir = config ? path.dirname(config.path) : cwd;
  const configured = config && rebaseConfig(checkOptions(config.values, config.path), configDir, cwd);
  const folderOf = (name: string) => (name in given ? cwd : configDir);
  return { cwd, root, options: { ...configured, ...given }, onProgress, onOutput, folderOf };
}

export function resolveRequest(given: MigrateOptions): MigrationRequest {
  const request = withConfig(given);
  const { options } = request;
  const steps = stepsOf(options.transforms ?? [], request.folderOf("transforms"));
  for (const step of steps) requireOptions(step, options);
  if (options.shard) parseShard(options.shard);
  // With the files after it, `prettier;` would run the first of them.
  if (/(?<!\\)[;&|]\s*$/.test(options.format ?? "")) {
    throw new InputError("--format must end in a command, as the files are added to it as arguments");
  }
  return { ...request, steps };
}

function realFolder(folder: string): string {
  if (typeof folder !== "string" || !fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`Option "cwd" must be a folder, not ${JSON.stringify(folder)}.`);
  }
  return fs.realpathSync.native(folder);
}

function stepsOf(names: readonly string[], folder: string): Step[] {
  const known = transforms.map(({ name }) => name);
  if (names.length === 0) throw new InputError(`Name a transform to run: ${[...known, "all"].join(", ")}`);
  const steps = names.flatMap((name): Step | readonly Step[] => {
    if (namesFile(name)) return customStep(name, folder);
    const found = name === "all" ? standardTransforms : transforms.find((transform) => transform.name === name);
    if (!found) throw new InputError(`Unknown transform "${name}".${catalog.didYouMean(name, [...known, "all"])}`);
    return found;
  });
  return [...new Map(steps.map((step) => [isCustom(step) ? step.file : step.name, step])).values()];
}

function requireOptions(step: Step, values: ResolvedOptions): void {
  for (const [name, option] of Object.entries(catalog.ownOptionsOf([step]))) {
    if (!("required" in option) || !option.required || [values[name] || []].flat().length > 0) continue;
    if (step.operands) throw new InputError(`${step.name} needs ${step.operands.usage}`);
    throw new InputError(`${step.name} needs --${catalog.kebabCase(name)} ${option.placeholder}`);
  }
}
