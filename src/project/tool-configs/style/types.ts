// What a project's formatter and linter ask of the imports in one file.

/** A setting is missing where no config has it, or where its value cannot be told without running code. */
export interface LayoutSettings {
  quote?: "'" | '"';
  semicolon?: boolean;
  /** `{ a }` rather than `{a}`. */
  spaced?: boolean;
  trailingComma?: boolean;
  useTabs?: boolean;
  tabWidth?: number;
  width?: number;
}

export type FormatterName = "prettier" | "biome" | "oxfmt";

/** How the linter wants types to be imported, or re-exported. */
export interface TypeStyle {
  /** Whether a name that is only used as a type gets `type`. Undefined if no rule has a say. */
  isMarked?: boolean;
  /** `statement` is `import type { A }`, and `name` is `import { type A }`. */
  keywordOn?: "statement" | "name";
  /** The other place is an error. Without this, `keywordOn` is only what the linter's fixer would write. */
  isEnforced?: boolean;
  /** A statement that has only types says `type` once. */
  hoistsKeyword?: boolean;
}

/** One name that a file would import. */
export interface ImportUse {
  specifier: string;
  /** The file that it resolves to. */
  target?: string;
  /** `*` for a namespace or a star, and undefined for a bare import. */
  name?: string;
  isType?: boolean;
}

/** A lint rule, and where a config sets it. */
export interface RulePlace {
  rule: string;
  path: string;
  start: number;
}

export interface HouseStyle {
  /** The formatter that is configured for the file and does not ignore it. */
  formatter: FormatterName | undefined;
  layout: LayoutSettings;
  typeImports: TypeStyle;
  typeExports: TypeStyle;
  /** Without any, no import is restricted. */
  hasLintRules: boolean;
  /** The rule that forbids an import, if there is one. */
  restrictionOn(use: ImportUse): RulePlace | undefined;
}

/** A tool that is configured for a file, and the folder that its config expects it to run in. */
export interface StyleTool {
  name: FormatterName | "eslint" | "eslintrc" | "oxlint" | "biome-lint";
  folder: string;
}

export interface Formatting extends StyleTool {
  name: FormatterName;
  /** The folder of its config. */
  configFolder: string;
  /** Undefined if it is told to leave the file alone. */
  layout: LayoutSettings | undefined;
}

/** The `rules` of one part of a config, in ESLint's form. */
export interface RuleSet {
  rules: Readonly<Record<string, unknown>>;
  /** The config that has them. */
  file: string;
}

export interface Linting extends StyleTool {
  /** Those that apply to the file. A later one overrides an earlier one. */
  ruleSets: readonly RuleSet[];
}

export interface StyleLookup {
  /** Reads the configs above a file when it is first asked, so ask only about files that may be edited. */
  houseStyleOf(path: string): HouseStyle;
  /** @internal The linters of a file, and then its formatter. */
  styleToolsOf(path: string): StyleTool[];
}
