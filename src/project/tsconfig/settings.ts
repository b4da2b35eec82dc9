import { isComponent, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { stringsOf } from "../files/json.js";
import type { Dependencies } from "../packages/dependencies.js";
import type { Packages } from "../packages/packages.js";
import { PLAIN_PROBING, type Probing } from "../resolve/probe.js";
import { nodeScripts } from "../tool-configs/node-scripts.js";
import { BUNDLERS, COMPILERS, type Tooling, TYPESCRIPT_RUNNERS } from "../tool-configs/tooling.js";
import type { Interop, Loader, Package, Settings } from "../types.js";
import { compilerSettings, moduleResolutionOf } from "./compiler-settings.js";
import type { TsconfigLookup } from "./lookup.js";
import { emitsJavaScript, type Tsconfig, wordOf } from "./tsconfig.js";

/** How an importer resolves. Equal modes are one shared object. */
export interface Mode extends Probing {
  conditions: readonly string[];
  /** The type checker enters a package by file path, as under `moduleResolution: node10`. */
  checkerIgnoresExports: boolean;
}

/** What follows from a file's kind, package and tsconfig. */
export interface Environment {
  settings: Settings;
  tsconfig: Tsconfig | undefined;
  modes: Record<Loader, Mode>;
  /** Node or the compiler may reject `./a` for `./a.js` in an `import`. */
  needsExtensions: boolean;
  /** The file's package or the root uses a bundler, and no script hands the file to Node. */
  hasBundler: boolean;
}

interface Sources {
  root: string;
  packages: Packages;
  dependencies: Dependencies;
  tooling: Tooling;
  tsconfigOf: TsconfigLookup;
  interop: Interop | undefined;
}

const NODE_CONDITIONS = ["node", "node-addons", "module-sync"];

const shared = memoize((json: string): unknown => JSON.parse(json));
const share = <Value>(value: Value): Value => shared(JSON.stringify(value)) as Value;

export function environments(sources: Sources): (path: string) => Environment {
  const { root, packages, dependencies, tooling, tsconfigOf } = sources;
  const uses = (owner: Package | undefined, tools: readonly string[]) =>
    owner?.installed === false && tools.some((tool) => tooling(owner).has(tool));

  // A library for Next has it as a peer, and is built by some other tool.
  const isNextApp = (owner: Package | undefined) =>
    uses(owner, ["next"]) && !Object.hasOwn(owner?.manifest.peerDependencies ?? {}, "next");

  const scriptsOf = memoize(nodeScripts);

  function describe(
    path: string,
    scope: Package | undefined,
    tsconfig: Tsconfig | undefined,
    isRunByScript: boolean,
  ): Environment {
    const options = tsconfig?.options ?? {};
    const module = wordOf(options.module);
    const owner = packages.of(path);
    const top = owner?.installed ? undefined : packages.at(root);
    const isModuleForNode = /\.m[jt]s$/.test(path) || (scope?.manifest.type === "module" && !/\.c[jt]s$/.test(path));
    const isBundled =
      isComponent(path) ||
      uses(owner, BUNDLERS) ||
      wordOf(options.moduleResolution) === "bundler" ||
      module === "preserve";
    const mayBeBundled = isBundled || uses(top, BUNDLERS);
    const hasOtherLoader = mayBeBundled || [owner, top].some((user) => uses(user, TYPESCRIPT_RUNNERS));
    const stripsTypes = typeStrippingOf(path, tsconfig, isRunByScript, hasOtherLoader || owner?.installed === true);
    const format = formatOf(path, stripsTypes === "yes" ? "" : module, isModuleForNode);

    let interop: Settings["interop"] = "node";
    if (!isModuleForNode || format === "commonjs") interop = "bundler";
    // webpack and esbuild give `.mjs` files Node's interop, and scripts beside a bundled app run without it.
    else if (isBundled || uses(owner, COMPILERS))
      interop = isRunByScript || /\.m[jt]s$/.test(path) ? "unclear" : "bundler";
    else if (uses(top, BUNDLERS)) interop = "unclear";

    const isTypeless = owner?.installed === false && !scope?.manifest.type && /\.[jt]s$/.test(path);
    const hasTools = hasOtherLoader || [owner, top].some((user) => uses(user, COMPILERS));
    let detectedInterop: Settings["detectedInterop"];
    if (isTypeless && (isRunByScript || !hasTools))
      detectedInterop = sources.interop ?? (isRunByScript && !hasTools ? "node" : "unclear");

    // An extension is right under any loader, so it goes only where something is known to complete paths.
    const isCompleted = isBundled || (!isModuleForNode && (isTypeScript(path) || uses(owner, COMPILERS)));
    const isChecked =
      isModuleForNode &&
      (isRunByScript || module.startsWith("node") || (uses(owner, ["webpack"]) && !isTypeScript(path)));
    const needsExtensions = sources.interop === "node" || stripsTypes === "yes" || isChecked || !isCompleted;

    // An `import` in an installed file that is no ES module to Node is part of a build for bundlers.
    const prefersModule = sources.interop
      ? sources.interop === "bundler"
      : interop === "bundler" && (mayBeBundled || owner?.installed === true);
    const isForRequire = module === "" ? format === "commonjs" : /^(?:commonjs|amd|umd)$/.test(module);
    const lacksInteropHelpers = isTypeScript(path) && isForRequire && !options.esModuleInterop && stripsTypes !== "yes";
    const compiler = tsconfig && dependencies.versionOf("typescript", path);
    const checkerIgnoresExports =
      tsconfig !== undefined &&
      (moduleResolutionOf(tsconfig, compiler) === "node10" || options.resolvePackageJsonExports === false);
    const modeOf = (loader: Loader): Mode => {
      const forBundler = prefersModule && loader === "import";
      const ofNode = prefersModule && !owner?.installed ? ["node"] : NODE_CONDITIONS;
      return share({
        checkerIgnoresExports,
        prefersTypeScript: isTypeScript(path),
        suffixes: options.moduleSuffixes ? stringsOf(options.moduleSuffixes) : PLAIN_PROBING.suffixes,
        mainFields: forBundler ? ["module", "main"] : ["main"],
        conditions: [loader, ...(forBundler ? ["module"] : ofNode), ...stringsOf(options.customConditions)],
      });
    };
    return {
      settings: share({
        interop: sources.interop ?? interop,
        detectedInterop,
        format,
        lacksInteropHelpers,
        ...compilerSettings(path, tsconfig, compiler, stripsTypes),
        ...(isNextApp(owner) && leavesJsxAlone(tsconfig) && { jsxFactories: [] }),
      }),
      tsconfig,
      modes: { import: modeOf("import"), require: modeOf("require") },
      needsExtensions,
      hasBundler: mayBeBundled && !isRunByScript,
    };
  }

  const known = memoize((_: Package | undefined) =>
    memoize((_: Tsconfig | undefined) => new Map<string, Environment>()),
  );
  const environmentOf = (path: string): Environment => {
    const scope = packages.scopeOf(path);
    const tsconfig = tsconfigOf(path);
    const users = scope?.installed ? [] : [packages.of(path), packages.at(root)];
    const isRunByScript = users.some((user) => user && scriptsOf(user)(path));
    const byKind = known(scope)(tsconfig);
    const kind = path.slice(path.lastIndexOf(".")) + (isRunByScript ? " script" : "");
    const environment = byKind.get(kind) ?? describe(path, scope, tsconfig, isRunByScript);
    byKind.set(kind, environment);
    return environment;
  };
  return memoize(environmentOf);
}

/** Then the framework compiles the JSX. Next always does so with the automatic runtime. */
function leavesJsxAlone(tsconfig: Tsconfig | undefined): boolean {
  const { jsx, jsxFactory } = tsconfig?.options ?? {};
  return ["", "preserve"].includes(wordOf(jsx)) && jsxFactory === undefined;
}

function typeStrippingOf(
  path: string,
  tsconfig: Tsconfig | undefined,
  isRunByScript: boolean,
  hasOtherLoader: boolean,
): Settings["stripsTypes"] {
  if (!/\.[cm]?ts$/.test(path)) return "no";
  if (isRunByScript) return "yes";
  if (hasOtherLoader) return "no";
  if (!tsconfig) return "maybe";
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions, erasableSyntaxOnly } = tsconfig.options;
  const isMeantForNode = allowImportingTsExtensions || rewriteRelativeImportExtensions || erasableSyntaxOnly;
  return isMeantForNode && !emitsJavaScript(tsconfig) ? "yes" : "no";
}

function formatOf(path: string, module: string, isModuleForNode: boolean): Settings["format"] {
  if (isComponent(path)) return "esm";
  if (/\.tsx?$/.test(path)) {
    if (/^(?:commonjs|amd|umd)$/.test(module)) return "commonjs";
    if (/^(?:es|preserve)/.test(module)) return "esm";
  }
  return isModuleForNode ? "esm" : "commonjs";
}
