import {
  catalog,
  type DescribedTransform,
  type Description,
  describeTransforms,
  InputError,
  type MigrateOptions,
  type Option,
  type Options,
} from "../index.js";
import { type Command, commands, optionsOf, withOptionsOf } from "./commands.js";
import { parserFor } from "./parser.js";

export type Invocation =
  | { action: "help"; command: Command | undefined }
  | { action: "version" | "list" }
  | { action: "analyze"; options: MigrateOptions; page: string | undefined }
  | { action: "migrate"; options: MigrateOptions };

const flagOf = (name: string): string => `--${catalog.kebabCase(name)}`;

/** Flags may come before the command, so the line is read with every flag known. `own` are those of others' transforms. */
function parse(args: readonly string[], own: Options = {}) {
  const every: Options = Object.assign({}, ...commands.map(optionsOf), own);
  const widest: Command = { ...commandNamed("run"), groups: { every } };
  const {
    _: operands,
    $0: _,
    help,
    h: _h,
    d: _d,
    version,
    ...flags
  } = parserFor(widest).parseSync(keepingOperands(args));
  const [name, ...rest] = operands.map((operand) => String(operand).replace(MARK, ""));
  return { name, rest, help, version, flags, widest };
}

const listIn = (operand: string | undefined): string[] | undefined => operand?.split(",").filter(Boolean);

/** The transforms of `run` that are not ours. What is wrong with them is left to the run, which reports it as the flags ask. */
function othersIn({ name, rest, flags }: ReturnType<typeof parse>): DescribedTransform[] | undefined {
  if (name !== "run") return [];
  const limit = [flags["transform-timeout"]].flat().at(-1);
  try {
    const steps = describeTransforms({
      transforms: listIn(rest[0]),
      transformTimeout: limit ? Number(limit) : undefined,
    });
    return steps.filter(({ kind }) => kind !== "built-in");
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function readArguments(args: readonly string[]): Invocation {
  const others = othersIn(parse(args));
  const own = catalog.ownOptionsOf(others ?? []);
  const { name, rest, help, version, flags, widest } = parse(args, own);
  if (version) return { action: "version" };
  if (name === "help") return { action: "help", command: rest[0] === undefined ? undefined : commandNamed(rest[0]) };

  const command = name === undefined ? undefined : withOptionsOf(others ?? [], commandNamed(name));
  if (help) return { action: "help", command };
  const takesAnyFlag = others
    ? others.some(({ kind }) => kind === "jscodeshift")
    : listIn(rest[0])?.some(catalog.namesFile);
  const values = readFlags(takesAnyFlag && command ? passingOn(flags, command) : flags, command ?? widest);
  rejectValuesOfFlags(args, values);
  if (!command) throw new InputError("Name a transform to run; `import-codemods list` describes them");
  if (command.name === "list") return { action: "list" };
  if (command.name === "analyze") return analysisOf(values, rest);

  const transform = catalog.transforms.find((each) => each.name === command.name);
  if (transform?.operands) {
    return { action: "migrate", options: { ...withOperands(values, transform, rest), transforms: [command.name] } };
  }
  const transforms = command.name === "run" ? listIn(rest.shift()) : [command.name];
  const [other] = transforms?.length === 1 ? (others ?? []) : [];
  if (other?.operands) return { action: "migrate", options: { ...withOperands(values, other, rest), transforms } };
  return { action: "migrate", options: { ...values, transforms, paths: rest.length > 0 ? rest : undefined } };
}

/** Without operands, the flags or the config say what to do. */
function withOperands(values: Record<string, unknown>, { name, operands }: Description, given: string[]) {
  const read = given.length > 0 ? operands?.read(given) : {};
  if (!read) throw new InputError(`${name} needs ${operands?.usage}`);
  const twice = Object.keys(read).find((option) => option in values);
  if (twice) throw new InputError(`${name} takes ${operands?.usage} or ${flagOf(twice)}, not both`);
  return { ...values, ...read };
}

function analysisOf({ html, transforms, ...values }: Record<string, unknown>, paths: string[]): Invocation {
  if (values.reporter !== undefined && values.reporter !== "text" && values.reporter !== "json") {
    throw new InputError(
      `analyze takes --reporter text or json, not ${JSON.stringify(values.reporter)}; for a page, pass --html FILE`,
    );
  }
  const names = (transforms as string[] | undefined)?.flatMap((list) => list.split(",").filter(Boolean));
  const options = { ...values, transforms: names, paths: paths.length > 0 ? paths : undefined };
  return { action: "analyze", options, page: (html as string | undefined) || undefined };
}

/** No argument can hold this character. */
const MARK = "\0";

/** yargs reads `--check true` as a flag with its value, and strips the quotes from `--verify='"a" "b"'`. */
function keepingOperands(args: readonly string[]): string[] {
  return args.map((arg) => {
    // yargs keeps its options in plain objects, and trips over `--constructor`.
    if (arg.startsWith("--") && arg.slice(2) in Object.prototype) throw new InputError(`Unknown option ${arg}.`);
    if (arg === "true" || arg === "false" || /^["']/.test(arg)) return MARK + arg;
    return arg.replace(/^(--[\w-]+=)(?=["'])/, `$1${MARK}`);
  });
}

function commandNamed(name: string): Command {
  const command = commands.find((candidate) => candidate.name === name);
  if (command) return command;
  const names = commands.map((candidate) => candidate.name);
  const hint = name.includes(",") ? ` Did you mean "run ${name}"?` : catalog.didYouMean(name, names);
  throw new InputError(`Unknown transform "${name}".${hint || " `import-codemods list` describes them."}`);
}

/** Flags that we do not know are a custom transform's. Not so `--dry`: whoever types that must not get a write. */
function passingOn(flags: Record<string, unknown>, command: Command): Record<string, unknown> {
  const known = Object.keys(optionsOf(command)).map(catalog.kebabCase);
  const foreign = Object.keys(flags).filter((key) => !known.includes(key) && !/^dry/i.test(key));
  if (foreign.length === 0) return flags;
  const pairs = foreign.flatMap((key) => [flags[key]].flat().map((value) => `${key}=${value}`));
  const ours = Object.fromEntries(Object.entries(flags).filter(([key]) => !foreign.includes(key)));
  return { ...ours, "transform-option": [ours["transform-option"] ?? [], pairs].flat() };
}

function readFlags(flags: Record<string, unknown>, command: Command): Record<string, unknown> {
  const options = Object.entries(optionsOf(command));
  const values: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(flags)) {
    const known = options.find(([name]) => catalog.kebabCase(name) === key);
    if (!known) throw unknownFlag(key, command);
    values[known[0]] = readValue(known[0], known[1], [value].flat());
  }
  return values;
}

/** yargs reads `--dry-run=yes` as false, and the run would write. */
function rejectValuesOfFlags(args: readonly string[], values: Record<string, unknown>): void {
  for (const name of Object.keys(values).filter((key) => values[key] === false)) {
    const prefixes = name === "dryRun" ? ["-d=", "--dry-run="] : [`${flagOf(name)}=`];
    if (args.some((arg) => prefixes.some((prefix) => arg.startsWith(prefix) && arg !== `${prefix}false`))) {
      throw new InputError(`${flagOf(name)} takes no value`);
    }
  }
}

function unknownFlag(key: string, command: Command): InputError {
  const flag = key.length > 1 ? `--${key}` : `-${key}`;
  const owners = commands.filter((other) => Object.keys(optionsOf(other)).some((name) => flagOf(name) === flag));
  if (command.name === "analyze" && owners.length > 0)
    return new InputError(`analyze changes nothing, and takes no ${flag}.`);
  // `analyze` borrows the transforms' options.
  const owner = owners.find(({ name }) => name !== "analyze") ?? owners[0];
  if (owner) return new InputError(`${flag} is an option of ${owner.name}, not of ${command.name}.`);
  const hint =
    key.length > 1 && catalog.didYouMean(key, [...Object.keys(optionsOf(command)), "help", "version"], flagOf);
  return new InputError(`Unknown option ${flag}.${hint || " --help lists the options."}`);
}

/** `given` has an element for each time that the flag stands on the line; `--no-x` gives false. */
function readValue(name: string, option: Option, given: unknown[]): unknown {
  if (option.type === "flag") return given.at(-1);
  if (given.includes("")) throw new InputError(`${flagOf(name)} needs a value: ${flagOf(name)} ${option.placeholder}`);
  const texts = given.slice(given.lastIndexOf(false) + 1).map((text) => String(text).replace(MARK, ""));
  if (option.type === "list") return texts;
  const text = texts.at(-1) ?? "";
  return option.type === "count" && /^\d+$/.test(text) ? Number(text) : text;
}
