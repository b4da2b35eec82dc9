// What keeps a file CommonJS whatever becomes of the others: its own code, or code that relies on how it is loaded.
import type { Explorer, Module, Place, Request } from "../../../src/sdk/index.js";
import { packageNameOf, perGraph } from "../../../src/sdk/index.js";
import { pathStringsIn } from "../facts/loader.js";
import { modulesUnder } from "./modules-under.js";
import type { ModuleObstacle } from "./reasons.js";
import { sloppinessOf } from "./sloppiness.js";
import { sourceOf } from "./source.js";

/** These load the module that they are given through `require`, and work from the module that required them. */
const LOADER_TOOLS =
  /^(?:proxyquire|rewire|mock-require|mockery|import-fresh|decache|clear-module|clear-require|require-uncached|require-reload|require-inject|stealthy-require|sandboxed-module)$/;

/** These change how each later `require` finds or compiles a file, and have no say in an import. */
const LOADER_HOOKS = /(?:^|[/-])register(?:\/|\.js$|$)|^(?:esm|module-alias|app-module-path|pirates|tsx\/cjs)$/;

const isLoaderTool = ({ specifier }: Request): boolean => LOADER_TOOLS.test(packageNameOf(specifier) ?? "");

const isLoaderHook = ({ kind, specifier }: Request): boolean =>
  kind === "require" && !specifier.startsWith(".") && LOADER_HOOKS.test(specifier);

/** The modules that a file, or one that imports it, names in a string. A function of the file may be given those. */
export function modulesNamedAround(graph: Explorer, loader: Module): Module[] {
  const callers = [loader, ...graph.importersOf(loader).map(({ module }) => module)];
  return callers.flatMap((caller) =>
    caller.read(pathStringsIn).flatMap((specifier) =>
      [caller, loader].flatMap(({ path }) => {
        const found = graph.project.resolve(specifier, { path, loader: "require" });
        return (found.kind === "file" && graph.modules.get(found.path)) || [];
      }),
    ),
  );
}

/** The modules that other files hold to CommonJS's loader, by what they do to it. */
const pinsOf = perGraph((graph: Explorer) => {
  const pins = new Map<Module, ModuleObstacle>();
  const pin = (modules: Iterable<Module>, cause: Place, why: string) => {
    for (const module of modules) pins.set(module, { reason: "loader-dependent", cause, details: { why } });
  };
  for (const module of graph.modules.values()) {
    const tool = module.facts.requests.find(isLoaderTool);
    const hook = module.facts.requests.find(isLoaderHook);
    if (tool) pin([module, ...modulesNamedAround(graph, module)], module.at(tool), `${tool.specifier} works on it`);
    if (hook) pin(modulesUnder(graph, module), module.at(hook), `${hook.specifier} hooks into that`);
    if (!/require\.(?:cache|main)|mainModule|nextTick/.test(module.text)) continue;
    const { editsCache, readsMain, racesTick } = sourceOf(module).loader;
    if (editsCache) {
      const named = modulesNamedAround(graph, module);
      const reloaded = editsCache.isWholesale
        ? [module, ...named].flatMap((each) => [...modulesUnder(graph, each)])
        : named;
      pin(reloaded, module.at(editsCache.start), "its entry in `require.cache` is changed");
    }
    if (racesTick !== undefined)
      pin(
        [...graph.modules.values()].filter((each) => modulesUnder(graph, each).has(module)),
        module.at(racesTick),
        "a tick would run after the promises instead of before them",
      );
    if (readsMain !== undefined)
      pin(graph.entriesAbove(module), module.at(readsMain), "`require.main` is read, which is undefined otherwise");
  }
  return pins;
});

/** A mock replaces what `require` gives. It reaches neither an import nor an ES module's variables. */
function obstacleInMocks(graph: Explorer, module: Module): ModuleObstacle | undefined {
  const because = (cause: Place, why: string): ModuleObstacle => ({
    reason: "loader-dependent",
    cause,
    details: { why },
  });
  const own = module.facts.mocks?.find(({ replaces }) => replaces !== "members");
  if (own) return because(module.at(own), "it replaces a module for a test");
  const mock = graph.mocksOf(module).find((each) => each.mock.replaces !== "members" && !each.subjects);
  if (mock) return because(mock.place, "a test replaces it, or its variables");
  for (const request of module.facts.requests) {
    const [standIn] = request.typeOnly ? [] : graph.standInsOf(graph.targetOf(module, request), module);
    if (standIn) return because(standIn.place, `a test replaces its ${JSON.stringify(request.specifier)}`);
  }
  return undefined;
}

function obstacleInOwnCode(module: Module): ModuleObstacle | undefined {
  const { loader, exports } = sourceOf(module);
  const { dynamicScope, ignored, requests } = module.facts;
  const usesLoader = (start: number, what: string): ModuleObstacle => ({
    reason: "commonjs-loader",
    cause: module.at(start),
    details: { what },
  });
  const isUnstable = (start: number, what: string): ModuleObstacle => ({
    reason: "unstable-exports",
    cause: module.at(start),
    details: { what },
  });
  const exported = requests.find(
    ({ kind, bindings }) =>
      kind === "import-equals" &&
      bindings[0]?.uses.some((use) => use.role === "export" && use.start === bindings[0]?.start),
  );
  if (ignored[0]) return { reason: "ignore-comment", cause: module.at(ignored[0]) };
  if (loader.unsupported) return usesLoader(loader.unsupported.start, loader.unsupported.what);
  // The code that it is given can name `require` and `module`.
  if (dynamicScope !== undefined) return usesLoader(dynamicScope, "eval");
  if (exported) return usesLoader(exported.start, "export import");
  if (exports.replacedLater !== undefined)
    return isUnstable(exports.replacedLater, "A function replaces `module.exports`");
  if (exports.split !== undefined)
    return isUnstable(exports.split, "`exports` is another object than `module.exports`");
  return undefined;
}

export function pinOf(graph: Explorer, module: Module): ModuleObstacle | undefined {
  return (
    sloppinessOf(graph, module) ??
    obstacleInOwnCode(module) ??
    pinsOf(graph).get(module) ??
    obstacleInMocks(graph, module)
  );
}
