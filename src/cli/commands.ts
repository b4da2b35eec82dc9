import { catalog, type Description, type Job, type Option, type Options } from "../index.js";

export interface Command {
  name: string;
  /** What follows the name in a usage line. */
  operands: string;
  summary: string;
  job: Job;
  /** Its options, under their headings in `--help`. */
  groups: Readonly<Record<string, Options>>;
  /** Arguments after the name. */
  examples: readonly string[];
}

const groupsFor = (steps: readonly Description[]): Command["groups"] => ({
  "Transform options:": catalog.ownOptionsOf(steps),
  "Writing:": catalog.writingOptions,
  "Reading the project:": catalog.readingOptions,
  "Reporting:": catalog.reportingOptions,
});

const analyze: Command = {
  name: "analyze",
  operands: "[paths…]",
  summary: "Show what a migration would gain and where to start; change nothing",
  job: "barrels",
  groups: {
    "Transform options:": {
      transforms: {
        type: "list",
        placeholder: "a,b,…",
        description: "Measure these instead of the config's, or `all`",
      },
      ...catalog.ownOptionsOf(catalog.transforms),
    },
    "Reading the project:": catalog.readingOptions,
    "Reporting:": {
      ...catalog.reportingOptions,
      reporter: { ...catalog.reportingOptions.reporter, placeholder: "text|json", choices: ["text", "json"] } as Option,
      html: { type: "text", placeholder: "FILE", required: false, description: "Also write one self-contained page" },
    },
  },
  examples: ["--html report.html", 'src --assume-pure "src/ui/**" --reporter json'],
};

export const commands: readonly Command[] = [
  analyze,
  ...catalog.transforms.map((transform) => ({
    ...transform,
    job: transform.job ?? "imports",
    operands: transform.operands?.usage ?? "[paths…]",
    groups: groupsFor([transform]),
  })),
  {
    name: "all",
    operands: "[paths…]",
    summary: `Run ${catalog.standardTransforms.map(({ name }) => name).join(", ")} until nothing changes`,
    job: "imports",
    groups: groupsFor(catalog.standardTransforms),
    examples: ["src --dry-run", 'src --verify "npm test"', "--check --reporter github"],
  },
  {
    name: "run",
    operands: "<a,b,…> [paths…]",
    summary: "Run a list of transforms, ours or your own, with one diff and one write",
    job: "upgrade",
    groups: { ...groupsFor(catalog.transforms), "Custom transforms:": catalog.customOptions },
    examples: ["flatten-reexports,namespace-to-named src", "namespace-to-named,./my-codemod.cjs src --from=old"],
  },
  { name: "list", operands: "", summary: "Describe the transforms", job: "imports", groups: {}, examples: [] },
];

export const optionsOf = ({ groups }: Command): Options => Object.assign({}, ...Object.values(groups));

const HEADINGS: Readonly<Record<Job, string>> = {
  barrels: "Remove barrels",
  esm: "Go to ES modules",
  upgrade: "Script an upgrade",
  imports: "Tidy imports and exports",
};

/** The commands that a job starts with come first, then the steps of `all`, then those that run or list others. */
function rankOf({ name }: Command): number {
  if (catalog.standardTransforms.some((each) => each.name === name)) return 1;
  return ["all", "run", "list"].includes(name) ? 2 : 0;
}

/** The commands under the heading of the job that each is for. */
export const commandsByJob: readonly [heading: string, Command[]][] = Object.entries(HEADINGS).map(([job, heading]) => [
  heading,
  commands.filter((command) => command.job === job).sort((a, b) => rankOf(a) - rankOf(b)),
]);

/** `run` with the flags that others' transforms bring. One of them hides a flag of ours that has its name. */
export function withOptionsOf(others: readonly Description[], command: Command): Command {
  const own = catalog.ownOptionsOf(others);
  const isShown = ([name]: [string, Option]) => !Object.hasOwn(own, name);
  const ours = Object.entries(command.groups).map(([heading, options]) => [
    heading,
    Object.fromEntries(Object.entries(options).filter(isShown)),
  ]);
  const theirs = others.map(({ name, options }) => [`Options of ${name}:`, options]);
  return { ...command, groups: Object.fromEntries([...theirs, ...ours]) };
}
