// What an import gets from a module that is not converted, compared with what `require` got from it.
import type { Explorer, Import, Module, Request } from "../../../src/sdk/index.js";
import {
  builtinMembers,
  isObstacle,
  listsPackage,
  memoize,
  NAMESPACE,
  perGraph,
  perKey,
  withNodePrefix,
} from "../../../src/sdk/index.js";
import { membersReadThrough } from "./object-uses.js";
import { exportsValue, isSettled, notImportable, type Offer } from "./offer.js";
import { offerOfOtherBuild } from "./other-build.js";
import type { ModuleObstacle } from "./reasons.js";
import { type RequireCall, sourceOf } from "./source.js";
import type { Terms } from "./terms.js";

/** The requests whose names Node's lexer takes for those of a CommonJS module. */
export function reexportedBy({ facts: { commonjs, requests } }: Module): Request[] {
  const whole =
    commonjs?.bases.flatMap((base) => (base.kind === "imported" && base.path.length === 0 ? base.request : [])) ?? [];
  const spread = commonjs?.entries.flatMap((entry) => (entry.kind === "spread" ? entry.request : [])) ?? [];
  return [...whole, ...spread].flatMap((index) => requests[index] ?? []);
}

function offerOfCommonJs(graph: Explorer, call: RequireCall, target: Module): Offer | ModuleObstacle {
  if (target.text.includes("module.parent") && sourceOf(target).loader.readsParent !== undefined)
    return notImportable(call, "it reads `module.parent`");
  if (target.isOwn && call.site.timing !== "always" && sourceOf(target).exports.replacedLater !== undefined)
    return notImportable(call, "it replaces `module.exports` later on");
  // The lexer follows `module.exports = require("./a")` only as long as that file is CommonJS too.
  const mayLoseNames = target.isOwn && reexportedBy(target).length > 0;
  const hasName = (name: string) =>
    name !== "default" && !mayLoseNames && graph.lexedNamesOf(target).has(name) && isSettled(graph, target, name);
  return { whole: "default", hasName };
}

function offerOfModule(graph: Explorer, call: RequireCall, target: Module): Offer | ModuleObstacle {
  if (target.overridesRequire) return { whole: "module.exports", hasName: () => false };
  // `require` adds `__esModule` to a namespace that has a default.
  const names = membersReadThrough(graph, call.module, call.request);
  if (exportsValue(graph, target, "default") && (names?.includes("__esModule") ?? true))
    return notImportable(call, "`require` marks its namespace with `__esModule`");
  return { whole: NAMESPACE, hasName: (name) => exportsValue(graph, target, name) && isSettled(graph, target, name) };
}

export const isEsModule = ({ facts, runtime }: Module): boolean =>
  facts.syntax === "esm" ? !runtime.isCompiledToCommonJs : runtime.format === "esm";

const completionsIn = perKey((graph: Explorer, module: Module) =>
  memoize((request: Request) => graph.nativeSpecifierOf(module, request)),
);

/** Remembered, since each decision about a request starts with it. */
export const completionOf = (graph: Explorer, { module, request }: Import) => completionsIn(graph, module)(request);

/** The file that an import of the call's specifier leads to. */
export function importedPathOf(graph: Explorer, { module, request }: Import): string | undefined {
  const completed = completionOf(graph, { module, request });
  const found =
    completed.kind === "complete" &&
    graph.project.resolve(completed.specifier, { path: module.path, loader: "import" });
  return found && found.kind === "file" ? found.path : undefined;
}

function hasTypes(graph: Explorer, { module, request, site }: RequireCall): boolean {
  const target = graph.targetOf(module, request);
  return (
    site.bare !== undefined ||
    graph.declarationsOf(module, request) !== undefined ||
    (target.kind === "module" && target.facts.language === "ts")
  );
}

/** Why the call cannot be written as an import of whatever it leads to. */
export function obstacleInSpecifier(graph: Explorer, call: RequireCall): ModuleObstacle | undefined {
  const { module, request } = call;
  const completed = completionOf(graph, call);
  const { kind } = graph.resolutionOf(module, request);
  if (kind === "unresolved" && !listsPackage(graph.options.trust, request.specifier))
    return notImportable(call, "it cannot be found", "Install the dependencies before converting");
  // To TypeScript a call gives `any`, while an import must have types.
  const isUntyped =
    kind === "file" &&
    module.facts.language === "ts" &&
    request.kind === "require" &&
    !request.typeOnly &&
    !hasTypes(graph, call);
  if (isUntyped) return notImportable(call, "the compiler has no types for it");
  if (completed.kind === "incomplete") return notImportable(call, "no full name is known for its file");
  return kind === "file" && !importedPathOf(graph, call)
    ? notImportable(call, "its package does not let `import` in")
    : undefined;
}

/** An import of a name that is missing stops the program, so one that the file tests for is taken from the whole. */
export function offerOf(graph: Explorer, terms: Terms, call: RequireCall): Offer | ModuleObstacle {
  const offer = offerOfTarget(graph, terms, call);
  const probed = call.site.declaration?.names.filter(({ isProbed }) => isProbed).map(({ imported }) => imported) ?? [];
  if (isObstacle(offer) || graph.openTargetOf(call.module, call.request)) return offer;
  return { ...offer, hasName: (name) => offer.hasName(name) && !probed.includes(name) };
}

/** The members of Node's modules, as `node:fs.stat`, that a package which is loaded for its effect is seen to replace. */
const patchedByPackagesOf = perGraph((graph: Explorer) => {
  const patchers = [...graph.modules.values()].flatMap((module) =>
    module.facts.requests
      .filter(({ bindings, use, topLevel }) => topLevel && !use && bindings.length === 0)
      .map((request) => graph.targetOf(module, request)),
  );
  const patchesBy = ({ facts }: Module) =>
    facts.writes.flatMap(({ root, path }) =>
      typeof root === "number" ? `${withNodePrefix(facts.requests[root]?.specifier ?? "")}.${path[0]}` : [],
    );
  return new Set(patchers.flatMap((patcher) => (patcher.kind === "module" ? patchesBy(patcher) : [])));
});

function offerOfTarget(graph: Explorer, terms: Terms, call: RequireCall): Offer | ModuleObstacle {
  const { module, request } = call;
  const resolution = graph.resolutionOf(module, request);
  if (resolution.kind === "unresolved") return { whole: "default", hasName: (name) => name !== "default" };
  if (resolution.kind === "builtin") {
    const hasName = (name: string) =>
      builtinMembers(resolution.name).get(name)?.enumerable === true &&
      !graph.mutationOf(module, request, name) &&
      !patchedByPackagesOf(graph).has(`${resolution.name}.${name}`);
    return { whole: "default", hasName };
  }
  const path = importedPathOf(graph, call) as string;
  const target = graph.fileAt(path);
  if (path.endsWith(".json")) {
    return terms.supports(module, "import-attributes")
      ? { whole: "default", hasName: () => false }
      : notImportable(
          call,
          "`engines` allows a Node that cannot import JSON",
          'Raise `engines.node` to "^18.20 || >=20.10" before converting',
        );
  }
  if (target.kind !== "module") return notImportable(call, "it is not JavaScript that can be read");
  if (!isEsModule(target)) return offerOfCommonJs(graph, call, target);
  return path === resolution.path
    ? offerOfModule(graph, call, target)
    : offerOfOtherBuild(graph, call, graph.fileAt(resolution.path), target);
}
