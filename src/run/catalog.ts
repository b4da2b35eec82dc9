import { standardTransforms, transforms } from "../../transforms/index.js";
import {
  choice,
  count,
  type Description,
  flag,
  list,
  type Options,
  readingOptions,
  text,
} from "../sdk/contract/options.js";
import { editDistance } from "../util/edit-distance.js";
import { namesFile } from "./custom/step.js";

/** What to run, and on what. On the command line these are the command and its arguments. */
export const selectingOptions = {
  transforms: list("NAME", "The transforms to run when none are named; `all` stands for the standard ones"),
  paths: list("PATH", "The files, folders and globs to edit when none are given"),
} satisfies Options;

/** Enough to find two culprits among a thousand changes. */
export const DEFAULT_BISECT_RUNS = 40;

export const writingOptions = {
  dryRun: flag("Write nothing; print the changes as a patch"),
  check: flag("Write nothing; list the files that would change, and exit with 1 if there are any"),
  force: flag("Overwrite files that have uncommitted edits"),
  format: text(
    "CMD",
    "Run this formatter on the changed files (auto: the installed fixers); if it fails, put every file back",
  ),
  verify: text("CMD", "Run this command after writing; if it fails, put every file back"),
  bisect: flag("If --verify fails, find the changes at fault by halving, and keep the rest"),
  bisectRuns: count("N", `How often --bisect may run --verify (default ${DEFAULT_BISECT_RUNS})`, { minimum: 3 }),
  shard: text("I/N", "Make only the Ith of N parts of the changes; the parts apply in any order"),
  owner: text("TEAM", "Make only the changes that CODEOWNERS gives to this team"),
} satisfies Options;

export const DEFAULT_TRANSFORM_SECONDS = 10;

/** For the transforms that a run names by their paths. */
export const customOptions = {
  transformOption: list("NAME=VALUE", "Pass an option to custom transforms; an unknown flag is passed too"),
  transformTimeout: count(
    "SECONDS",
    `How long a custom transform may take for one file (default ${DEFAULT_TRANSFORM_SECONDS})`,
  ),
} satisfies Options;

export const reportingOptions = {
  reporter: choice(["text", "json", "sarif", "github"], "What to print on standard output"),
  verbose: flag("Show long lists whole"),
} satisfies Options;

/** What every run takes, whatever its transforms. */
export const runOptions: Options = {
  ...selectingOptions,
  ...writingOptions,
  ...customOptions,
  ...reportingOptions,
  ...readingOptions,
};

/** The options that these transforms bring. Two transforms may share one. */
const ownOptionsOf = (steps: readonly Description[]): Options =>
  Object.fromEntries(steps.flatMap(({ options }) => Object.entries(options)));

const kebabCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** " Did you mean x?" for the name that is nearest to a mistyped one, or nothing if none is near. */
function didYouMean(typed: string, names: readonly string[], spell = (name: string) => `"${name}"`): string {
  const plain = (name: string) => name.toLowerCase().replace(/[-_]/g, "");
  const word = plain(typed);
  // `flatten` is far from `flatten-reexports` by edits alone.
  const editsTo = (name: string) =>
    Math.min(editDistance(word, name), word.length > 2 && name.includes(word) ? 2 : Infinity);
  const [nearest] = names.map((name) => ({ name, edits: editsTo(plain(name)) })).sort((a, b) => a.edits - b.edits);
  return nearest && nearest.edits <= Math.max(2, word.length / 3) ? ` Did you mean ${spell(nearest.name)}?` : "";
}

/** The transforms and options as data: what a command line, a picker or a schema is generated from. */
export const catalog = {
  transforms: transforms as readonly Description[],
  /** Those of `all`, in their order. */
  standardTransforms: standardTransforms as readonly Description[],
  writingOptions: writingOptions as Options,
  customOptions: customOptions as Options,
  reportingOptions: reportingOptions as Options,
  readingOptions: readingOptions as Options,
  /** Every key of the config. */
  options: { ...runOptions, ...ownOptionsOf(transforms) } as Options,
  ownOptionsOf,
  namesFile,
  kebabCase,
  didYouMean,
};
