// What the options of a tsconfig come to, with the defaults and implications that the compiler applies.
import { isScript, isTypeScript } from "../../source/kinds.js";
import { type JsonObject, stringsOf } from "../files/json.js";
import type { Settings } from "../types.js";
import { type Tsconfig, wordOf } from "./tsconfig.js";

type CompilerSettings = Omit<Settings, "interop" | "detectedInterop" | "format" | "lacksInteropHelpers">;

/** TypeScript 6 changed the defaults of `strict`, `target` and `moduleResolution`. */
const hasOldDefaults = (version: string): boolean => Number.parseInt(version, 10) < 6;

/** `version` is that of the project's TypeScript. Where it is not known, the current defaults are taken. */
export function compilerSettings(
  path: string,
  tsconfig: Tsconfig | undefined,
  version: string | undefined,
  stripsTypes: Settings["stripsTypes"],
): CompilerSettings {
  const options = tsconfig?.options ?? {};
  const isOld = version !== undefined && hasOldDefaults(version);
  const isStripped = stripsTypes === "yes";
  const isVerbatim = Boolean(options.verbatimModuleSyntax || options.preserveValueImports) || isStripped;
  const unusedImports = wordOf(options.importsNotUsedAsValues);
  // Marking types is right under any settings, so it is the answer where they cannot be seen or Node may run the file.
  const isUnknown = !tsconfig || tsconfig.isPartial;
  const mayBeStripped = Boolean(options.erasableSyntaxOnly || options.rewriteRelativeImportExtensions);
  const isIsolated = Boolean(options.verbatimModuleSyntax || options.isolatedModules) || isStripped;
  return {
    stripsTypes,
    markImportedTypes: isVerbatim || unusedImports === "error" || isUnknown || mayBeStripped,
    keepsImports: isVerbatim || /^(?:preserve|error)$/.test(unusedImports) || (isScript(path) && !isTypeScript(path)),
    isolatedModules: isIsolated || mayBeStripped || Boolean(options.isolatedModules ?? isUnknown),
    emitDecoratorMetadata: Boolean(options.emitDecoratorMetadata),
    experimentalDecorators: Boolean(options.experimentalDecorators),
    preserveConstEnums: Boolean(options.preserveConstEnums) || isIsolated,
    declaration: Boolean(options.declaration || options.composite),
    useDefineForClassFields: isStripped || Boolean(options.useDefineForClassFields ?? hasClassFields(options, isOld)),
    strictNullChecks: Boolean(options.strictNullChecks ?? options.strict ?? !isOld),
    checkJs: Boolean(options.checkJs),
    jsxFactories: jsxFactoriesOf(options),
  };
}

/** Whether the target is ES2022 or later. */
function hasClassFields({ target, module }: JsonObject, isOld: boolean): boolean {
  if (!target) return !isOld || wordOf(module).startsWith("node");
  return wordOf(target) === "esnext" || Number(wordOf(target).slice(2)) >= 2022;
}

/** The compiler's `moduleResolution`. Where that depends on a version that is not known, it is the one that finds less. */
export function moduleResolutionOf(
  { options }: Tsconfig,
  version: string | undefined,
): "node10" | "node16" | "bundler" {
  const [named, module] = [wordOf(options.moduleResolution), wordOf(options.module)];
  if (named === "bundler") return "bundler";
  if (named) return named === "node16" || named === "nodenext" ? "node16" : "node10";
  if (module.startsWith("node")) return "node16";
  if (version === undefined) return module === "" || module === "commonjs" ? "node10" : "bundler";
  return module !== "preserve" && hasOldDefaults(version) ? "node10" : "bundler";
}

function jsxFactoriesOf({
  jsx,
  jsxImportSource,
  jsxFactory,
  jsxFragmentFactory,
  reactNamespace,
}: JsonObject): string[] {
  if (wordOf(jsx).startsWith("react-jsx") || (jsxImportSource && wordOf(jsx) !== "react")) return [];
  const factories = stringsOf([jsxFactory ?? reactNamespace ?? "React", jsxFragmentFactory]);
  return [...new Set(factories.map((factory) => factory.replace(/\..*/, "")))];
}
