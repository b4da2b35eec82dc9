/** One declaration gives an option its flag, its config key, its schema and its type. */
export type Option =
  | { type: "flag"; description: string }
  | ({ type: "list"; required?: boolean } & TextualOption)
  | ({ type: "text"; required: boolean } & TextualOption)
  | { type: "count"; description: string; placeholder: string; minimum: number };

interface TextualOption {
  description: string;
  placeholder: string;
  choices?: readonly string[];
  /**
   * For a value with paths in it. Those of a config start at the config's folder, and `asPath` makes one start at the
   * working folder. The placeholders `PATH`, `FILE` and `GLOB` need none.
   */
  rebase?: (value: string, asPath: (path: string) => string) => string;
}

type Traits = Pick<TextualOption, "rebase"> & { required?: boolean };

/** Keyed by camel-case name: `keepPrefix` is `--keep-prefix`. */
export type Options = Readonly<Record<string, Option>>;

type ValueOf<O extends Option> = O extends { type: "flag" }
  ? boolean
  : O extends { type: "list" }
    ? readonly string[]
    : O extends { type: "count" }
      ? number
      : O extends { choices: readonly (infer Choice)[] }
        ? Choice
        : string;

export type Values<O extends Options> = { [Name in keyof O]?: ValueOf<O[Name]> };

/** An option without a value. */
export const flag = (description: string) => ({ type: "flag", description }) as const;

/** A repeatable option. */
export const list = (placeholder: string, description: string, traits: Traits = {}) =>
  ({ type: "list", placeholder, description, ...traits }) as const;

/** An option with one value. */
export const text = (placeholder: string, description: string, { required = false, ...traits }: Traits = {}) =>
  ({ type: "text", placeholder, description, required, ...traits }) as const;

/** An option whose value comes from a fixed set. */
export const choice = <const Choices extends readonly string[]>(choices: Choices, description: string) =>
  ({ ...text(choices.join("|"), description), choices }) as const;

/** A repeatable option whose values come from a fixed set. */
export const listOf = (choices: readonly string[], placeholder: string, description: string) =>
  ({ ...list(placeholder, description), choices }) as const;

/** A whole number. */
export const count = (placeholder: string, description: string, { minimum = 1 } = {}) =>
  ({ type: "count", placeholder, description, minimum }) as const;

/** What every transform takes: they say how to read the project. */
export const readingOptions = {
  ignore: list("GLOB", "Do not edit these files; they are still read"),
  alias: list("FROM=TO", "Resolve a bundler's alias, as in @=src", {
    rebase: (value, asPath) => value.replace(/(?<==).*/s, asPath),
  }),
  interop: choice(["node", "bundler"], "How CommonJS modules are imported, instead of detecting it"),
  trust: list("PKG", "Vouch that a package exports the members that are used, and that they do not read `this`"),
  load: list("PKG", "Run a package in a child process to learn its exports"),
  assumePure: list("GLOB|PKG", "Vouch that loading these files, or this package, has no effect"),
  public: list("GLOB", "These modules have users outside the project: keep their exports"),
  breaking: flag("Allow changes to what package.json exposes or publishes"),
  jobs: count("N", "Use at most this many threads"),
} satisfies Options;

export type ReadingValues = Values<typeof readingOptions>;

/** The arguments of a command that takes something else than paths. Such a command edits the whole project. */
export interface Operands<O extends Options = Options> {
  /** For the usage line, as in `FROM… TO`. */
  usage: string;
  /** The options that the arguments stand for, or undefined if they do not fit `usage`. */
  read(operands: readonly string[]): Values<O> | undefined;
}

/** The heading under which `--help` and the picker show a command. */
export type Job = "barrels" | "esm" | "upgrade" | "imports";

/** What the command line, the config and the docs know of a transform. */
export interface Description {
  name: string;
  summary: string;
  /** What it converts, in the singular, for "12 imports converted". */
  unit: string;
  options: Options;
  operands?: Operands;
  job?: Job;
  /** Arguments after the transform's name, for `--help`. */
  examples: readonly string[];
  reasons: Readonly<Record<string, Reason>>;
}

/** `{name}` in any of these texts is filled in from the finding. */
export interface Reason {
  message: string;
  wayOut: string;
  /** The flag that frees such an import, as in `--trust {package}`. */
  flag?: string;
  /** Stands in for `wayOut` where the flag is known. */
  flagWayOut?: string;
}
