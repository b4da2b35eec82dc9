// How a file is run. The project's settings and the file's own text both have a say: a tsconfig means nothing to a
// JavaScript file, and a component is compiled by its framework.
import type { Facts, Request } from "../facts/types.js";
import type { Settings } from "../project/types.js";
import { isScript, isTypeScript } from "../source/kinds.js";

/** How a file is compiled and loaded. */
export interface Runtime
  extends Pick<Settings, "interop" | "format" | "markImportedTypes" | "isolatedModules" | "lacksInteropHelpers"> {
  /** TypeScript turns each of its imports into a `require` at that place, so none is hoisted. */
  isCompiledToCommonJs: boolean;
  /** The compiler drops an import when none of its bindings is used as a value. */
  elidesImports: boolean;
  /** A `const enum` exists at run time. */
  preserveConstEnums: boolean;
  strictNullChecks: boolean;
  /** The compiler writes a declaration file for it. */
  declaration: boolean;
  /** Its decorators get the types of what they decorate, so a class that is only named as a type may be read. */
  emitsMetadata: boolean;
  /** The first names of the functions that its JSX is compiled to, such as `React`. */
  jsxFactories: readonly string[];
}

const NONE: readonly string[] = [];

const isRelativeImport = ({ kind, specifier, typeOnly }: Request): boolean =>
  (kind === "import" || kind === "reexport" || kind === "star") && !typeOnly && /^\.\.?(?:\/|$)/.test(specifier);

/** The settings that hold for this text. Where no tool is known to run a file, its specifiers show whether Node could. */
function settingsFor({ language, syntax, requests }: Facts, settings: Settings): Settings {
  const { stripsTypes, detectedInterop } = settings;
  if (stripsTypes !== "maybe" && !detectedInterop) return settings;
  const paths = requests.filter(isRelativeImport).map(({ specifier }) => specifier);
  const isStripped = stripsTypes === "yes" || (stripsTypes === "maybe" && paths.some(isTypeScript));
  const stripped = isStripped ? { ...settings, keepsImports: true, lacksInteropHelpers: false } : settings;
  if (!detectedInterop || syntax !== "esm" || (language === "ts" && !isStripped)) return stripped;
  // Node adds no extension, so `./a` is meant for another loader.
  if (!paths.every((path) => isScript(path) || path.endsWith(".json"))) return stripped;
  const isModule = isStripped || detectedInterop === "node";
  return { ...stripped, interop: detectedInterop, format: isModule ? "esm" : settings.format };
}

export function runtimeOf(facts: Facts, given: Settings): Runtime {
  const { language, component, hasDecorators, jsx } = facts;
  // Node runs neither JSX nor Flow.
  const settings = jsx || language === "flow" ? given : settingsFor(facts, given);
  const { interop, format, lacksInteropHelpers } = settings;
  // Whatever the tsconfig says, Vue exposes imports to the template by name, and Svelte drops only marked types.
  // Astro always drops unused imports, which is how it keeps a `client:only` component off the server.
  const keepsImports = component?.framework === "svelte" || (settings.keepsImports && component?.framework !== "astro");
  return {
    interop,
    format,
    lacksInteropHelpers,
    preserveConstEnums: settings.preserveConstEnums,
    strictNullChecks: settings.strictNullChecks,
    declaration: settings.declaration && language === "ts",
    markImportedTypes: settings.markImportedTypes || component !== undefined,
    isolatedModules: settings.isolatedModules || component !== undefined,
    isCompiledToCommonJs: language === "ts" && format === "commonjs",
    elidesImports: language === "ts" && !keepsImports,
    emitsMetadata: settings.emitDecoratorMetadata && hasDecorators,
    jsxFactories: jsx ? (jsx.factories ?? settings.jsxFactories) : NONE,
  };
}
