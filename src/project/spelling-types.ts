// Other ways to write a specifier, and the tools that would not follow them.
import type { Example, Importer } from "./types.js";

/** Why a specifier cannot be written in the style that was asked for. */
export interface Refusal {
  cause: "unresolved" | "needs-extension" | "conditions" | "other-package" | "resolver" | "spelling";
  tool?: string | undefined;
}

export interface AliasedSpecifier {
  specifier: string;
  /** The key in `paths`, or `*` for `baseUrl`. Absent for `imports` and `--alias`, which the project's loaders read. */
  key?: string | undefined;
}

/** Each gives the specifier back if there is nothing to change. */
export interface Respeller {
  /** Without its extension, and without `/index`. */
  shortened(specifier: string, importer: Importer): string | Refusal;
  /** As a relative path, if it is an alias for a file of the project, a path from `baseUrl` or an entry of `imports`. */
  relative(specifier: string, importer: Importer): string | Refusal;
  /** The aliases for what a relative specifier leads to, the shortest first. */
  aliased(specifier: string, importer: Importer): AliasedSpecifier[];
  /** Whether Node's own resolver for ES modules is taken to follow this importer, and no bundler. */
  isStrict(importer: Importer): boolean;
}

export interface ReplacementNeeds {
  /** A package's specifier or an alias with the ending that the tools need which follow `like`. */
  usableSpecifier(wanted: string, like: Example): string | Refusal;
  /** Whether a package's name leads anywhere from a file. */
  isInstalled(name: string, importer: string): boolean;
  /** The manifest that must ask for the package of `wanted`, and the field in which it has that of `like`. */
  lackOfDependency(wanted: string, like: Example): { manifest: string; field: string } | undefined;
}

export interface ToolLimits {
  /** For `specifier`, which names a TypeScript file by its output: `./a.js` for `a.ts`. */
  againstOutputName(specifier: string, importer: Importer): string | undefined;
  /** For any extension on a package's subpath. */
  againstCompleting(specifier: string, importer: Importer): string | undefined;
  /** Whether the tools that apply a tsconfig's aliases do so in this file. They do not in their own configs. */
  readsAliases(path: string): boolean;
  /** For leaving out an extension other than `.js`. */
  againstGuessing(extension: string, importer: Importer): string | undefined;
  /** For a key of `paths`, or `*` for `baseUrl`. */
  againstAlias(key: string, importer: Importer): string | undefined;
  /** For `node:` before the name of a built-in. */
  againstPrefix(importer: Importer): string | undefined;
  /** For the same in code that may be bundled for a browser, where `path` means a stand-in and `node:path` nothing. */
  againstPrefixInBrowser(name: string, importer: Importer, isServerCode: () => boolean): string | undefined;
  /** For `with { type: "json" }`. */
  againstAttribute(importer: Importer): string | undefined;
  /** For an installed package that has only ES modules. */
  againstEsm(specifier: string, importer: Importer): string | undefined;
}
