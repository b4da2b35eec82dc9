import { isComponent, isScript, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { type JsonObject, stringsOf } from "../files/json.js";
import type { Packages } from "../packages/packages.js";
import { PLAIN_PROBING, type Probing } from "../resolve/probe.js";
import { BUNDLERS, COMPILERS, type Tooling } from "../tool-configs/tooling.js";
import type { Interop, Loader, Package, Settings } from "../types.js";
import type { TsconfigLookup } from "./lookup.js";
import type { Tsconfig } from "./tsconfig.js";

/** How an importer resolves. Equal modes are one shared object. */
export interface Mode extends Probing {
  conditions: readonly string[];
}

/** What follows from a file's kind, package and tsconfig. */
export interface Environment {
  settings: Settings;
  tsconfig: Tsconfig | undefined;
  modes: Record<Loader, Mode>;
  /** Node or the compiler may reject `./a` for `./a.js` in an `import`. */
  needsExtensions: boolean;
}

interface Sources {
  root: string;
  packages: Packages;
  tooling: Tooling;
  tsconfigOf: TsconfigLookup;
  interop: Interop | undefined;
}

const shared = memoize((json: string): unknown => JSON.parse(json));
const share = <Value>(value: Value): Value => shared(JSON.stringify(value)) as Value;
const wordOf = (option: unknown): string => (typeof option === "string" ? option.toLowerCase() : "");

export function environments(sources: Sources): (path: string) => Environment {
  const { root, packages, tooling, tsconfigOf } = sources;
  const uses = (owner: Package | undefined, tools: readonly string[]) =>
    owner?.installed === false && tools.some((tool) => tooling(owner).has(tool));

  function describe(path: string, scope: Package | undefined, tsconfig: Tsconfig | undefined): Environment {
    const options = tsconfig?.options ?? {};
    const module = wordOf(options.module);
    const owner = packages.of(path);
    const top = owner?.installed ? undefined : packages.at(root);
    const isModuleForNode = /\.m[jt]s$/.test(path) || (scope?.manifest.type === "module" && !/\.c[jt]s$/.test(path));
    const format = formatOf(path, module, isModuleForNode);
    const isBundled =
      isComponent(path) ||
      uses(owner, BUNDLERS) ||
      wordOf(options.moduleResolution) === "bundler" ||
      module === "preserve";

    let interop: Settings["interop"] = "node";
    if (!isModuleForNode || format === "commonjs") interop = "bundler";
    // webpack and esbuild give `.mjs` files Node's interop, and scripts beside a bundled app run without it.
    else if (isBundled || uses(owner, COMPILERS)) interop = /\.m[jt]s$/.test(path) ? "unclear" : "bundler";
    else if (uses(top, BUNDLERS)) interop = "unclear";
    // An extension is right under any loader, so it goes only where something is known to complete paths.
    const isCompleted = isBundled || (!isModuleForNode && (isTypeScript(path) || uses(owner, COMPILERS)));
    const isChecked =
      isModuleForNode && (module.startsWith("node") || (uses(owner, ["webpack"]) && !isTypeScript(path)));
    const needsExtensions = sources.interop === "node" || isChecked || !isCompleted;

    const prefersModule = sources.interop
      ? sources.interop === "bundler"
      : interop === "bundler" && (isBundled || uses(top, BUNDLERS));
    const isForRequire = module === "" ? format === "commonjs" : /^(?:commonjs|amd|umd)$/.test(module);
    const lacksInteropHelpers = isTypeScript(path) && isForRequire && !options.esModuleInterop;
    const modeOf = (loader: Loader): Mode => {
      const forBundler = prefersModule && loader === "import";
      return share({
        prefersTypeScript: isTypeScript(path),
        suffixes: options.moduleSuffixes ? stringsOf(options.moduleSuffixes) : PLAIN_PROBING.suffixes,
        mainFields: forBundler ? ["module", "main"] : ["main"],
        conditions: [loader, forBundler ? "module" : "node", ...stringsOf(options.customConditions)],
      });
    };
    return {
      settings: share({
        interop: sources.interop ?? interop,
        format,
        lacksInteropHelpers,
        ...compilerSettings(path, tsconfig),
      }),
      tsconfig,
      modes: { import: modeOf("import"), require: modeOf("require") },
      needsExtensions,
    };
  }

  const known = memoize((_: Package | undefined) =>
    memoize((_: Tsconfig | undefined) => new Map<string, Environment>()),
  );
  const environmentOf = (path: string): Environment => {
    const scope = packages.scopeOf(path);
    const tsconfig = tsconfigOf(path);
    const byExtension = known(scope)(tsconfig);
    const extension = path.slice(path.lastIndexOf("."));
    const environment = byExtension.get(extension) ?? describe(path, scope, tsconfig);
    byExtension.set(extension, environment);
    return environment;
  };
  return memoize(environmentOf);
}

function formatOf(path: string, module: string, isModuleForNode: boolean): Settings["format"] {
  if (isComponent(path)) return "esm";
  if (/\.tsx?$/.test(path)) {
    if (/^(?:commonjs|amd|umd)$/.test(module)) return "commonjs";
    if (/^(?:es|preserve)/.test(module)) return "esm";
  }
  return isModuleForNode ? "esm" : "commonjs";
}

function compilerSettings(
  path: string,
  tsconfig: Tsconfig | undefined,
): Omit<Settings, "interop" | "format" | "lacksInteropHelpers"> {
  const options = tsconfig?.options ?? {};
  const isVerbatim = Boolean(options.verbatimModuleSyntax || options.preserveValueImports);
  const unusedImports = wordOf(options.importsNotUsedAsValues);
  // Marking types is right under any settings, so it is the answer where they cannot be seen.
  const isUnknown = !tsconfig || tsconfig.isPartial;
  return {
    markImportedTypes: isVerbatim || unusedImports === "error" || isUnknown,
    keepsImports: isVerbatim || /^(?:preserve|error)$/.test(unusedImports) || (isScript(path) && !isTypeScript(path)),
    isolatedModules: Boolean(options.verbatimModuleSyntax || (options.isolatedModules ?? isUnknown)),
    emitDecoratorMetadata: Boolean(options.emitDecoratorMetadata),
    jsxFactories: jsxFactoriesOf(options),
  };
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
