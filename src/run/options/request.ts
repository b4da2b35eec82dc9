import type { Description, ReadingValues, Values } from "../../sdk/contract/options.js";
import { InputError } from "../../util/input-error.js";
import {
  catalog,
  type customOptions,
  DEFAULT_TRANSFORM_SECONDS,
  type reportingOptions,
  type selectingOptions,
  type writingOptions,
} from "../catalog.js";
import { isCustom } from "../custom/step.js";
import { definedOptionsOf, valuesIn } from "../defined/options.js";
import { isDefined } from "../defined/step.js";
import type { Progress } from "../result.js";
import type { Step } from "../rounds/schedule.js";
import { parseShard } from "../shards/shards.js";
import { checkOptions } from "./option-checks.js";
import { onlyKnown, Setting } from "./setting.js";
import type { TransformChoice } from "./steps.js";
import { stepsOf } from "./steps.js";

type RunValues = ReadingValues & Values<typeof writingOptions & typeof customOptions & typeof reportingOptions>;

/** The flags in camel case. They win over the config. */
export interface MigrateOptions extends RunValues {
  /** Names of transforms, paths of others' transforms, or those themselves; `"all"` stands for the standard ones. */
  transforms?: TransformChoice | readonly TransformChoice[];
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

const settingOf = ({ cwd, onProgress: _, onOutput: __, ...given }: MigrateOptions): Setting => new Setting(cwd, given);

/** The options that a run would have, after checking them and applying the config. No transform is loaded for this. */
export const resolveOptions = (given: MigrateOptions): ResolvedOptions => settingOf(given).beforeLoading();

function stepsIn(setting: Setting, onOutput: MigrateOptions["onOutput"]): Step[] {
  const { transformTimeout: seconds = DEFAULT_TRANSFORM_SECONDS }: ResolvedOptions = setting.beforeLoading();
  return stepsOf(setting.choices, setting.folderOf("transforms"), { seconds, onOutput });
}

export interface DescribedTransform extends Description {
  kind: "built-in" | "sdk" | "jscodeshift";
}

/** Describes the transforms that a run would have. Those that are written against the sdk are loaded for that. */
export function describeTransforms(options: MigrateOptions): DescribedTransform[] {
  return stepsIn(settingOf(options), undefined).map((step) => {
    const { name, summary, unit, options, operands, examples, reasons } = step;
    const kind = isCustom(step) ? "jscodeshift" : isDefined(step) ? "sdk" : "built-in";
    return { name, summary, unit, options, operands, examples, reasons, kind };
  });
}

/** For others' transforms, `transformOption` stands between the config's own keys and the caller's. */
function optionsFor(steps: readonly Step[], setting: Setting): ResolvedOptions {
  const defined = definedOptionsOf(steps);
  const files = steps.filter(isDefined).flatMap(({ definedIn }) => definedIn ?? []);
  const options: ResolvedOptions = setting.withOptions(defined, files);
  const passed = { ...valuesIn(options.transformOption ?? [], defined), ...onlyKnown(setting.given, defined) };
  return { ...options, ...checkOptions(passed, defined) };
}

export function resolveRequest(given: MigrateOptions): MigrationRequest {
  const { onProgress, onOutput } = given;
  const setting = settingOf(given);
  const { cwd, root, folderOf } = setting;
  const steps = stepsIn(setting, onOutput);
  const options = optionsFor(steps, setting);
  for (const step of steps) requireOptions(step, options);
  if (options.shard) parseShard(options.shard);
  // With the files after it, `prettier;` would run the first of them.
  if (/(?<!\\)[;&|]\s*$/.test(options.format ?? "")) {
    throw new InputError("--format must end in a command, as the files are added to it as arguments");
  }
  return { cwd, root, steps, options, folderOf, onProgress, onOutput };
}

function requireOptions(step: Step, values: ResolvedOptions): void {
  for (const [name, option] of Object.entries(catalog.ownOptionsOf([step]))) {
    if (!("required" in option) || !option.required || [values[name] || []].flat().length > 0) continue;
    if (step.operands) throw new InputError(`${step.name} needs ${step.operands.usage}`);
    throw new InputError(`${step.name} needs --${catalog.kebabCase(name)} ${option.placeholder}`);
  }
}
