// What a module's code reads as it loads that other code could have changed by then, and what it changes for others.
import type { Explorer, Module, Request, StateAccess, Target } from "../../../src/sdk/index.js";
import { isBuiltin, isGlobalIn, NAMESPACE, perGraph } from "../../../src/sdk/index.js";
import type { EnvironmentChange } from "../facts/environment.js";
import { sourceOf } from "./source.js";

const globalWritesOf = ({ facts }: Module) => facts.writes.filter(({ root }) => root === "global");

/** An installed file is not parsed again for this. The engine's writes show most of what it changes. */
export function environmentChangesOf(module: Module): EnvironmentChange[] {
  if (module.isOwn) return sourceOf(module).environmentChanges;
  return globalWritesOf(module).map(({ start, isLater }) => ({ start, end: start, isLater }));
}

const assignedGlobalsOf = perGraph(
  (graph: Explorer) => new Set([...graph.modules.values()].flatMap(globalWritesOf).map(({ path }) => path[0])),
);

const FIXED_STATE = /^(?:__dirname|__filename|process\.(?:platform|arch|versions?|execPath|release|pid))\b/;

/** Every Node has these, besides the language's own. Any other global may be missing, or be set by somebody. */
const NODE_GLOBALS =
  /^(?:Buffer|console|TextDecoder|TextEncoder|URL|URLSearchParams|(?:set|clear)(?:Immediate|Interval|Timeout))$/;

const requestOf = ({ facts }: Module, { root }: StateAccess): Request | undefined =>
  typeof root === "number" ? facts.requests[root] : undefined;

function readsEnvironment(graph: Explorer, module: Module, access: StateAccess): boolean {
  const { root, path, calls } = access;
  const [name = "*"] = path;
  const request = requestOf(module, access);
  if (request) {
    if (graph.openTargetOf(module, request) || (path.length === 0 && !calls)) return false;
    // A package's function may read the environment, even if it is known to change nothing.
    return (
      (calls && !isBuiltin(request.specifier)) ||
      graph.patchesOf(graph.targetOf(module, request)).some((patch) => (patch.name ?? name) === name)
    );
  }
  if (root !== "global" || FIXED_STATE.test(path.join("."))) return false;
  const isConstant = name !== "Date" && (isGlobalIn(["builtin"], name) || NODE_GLOBALS.test(name));
  return !isConstant || assignedGlobalsOf(graph).has(name);
}

export function environmentReadOf(graph: Explorer, module: Module, until: number): { start: number } | undefined {
  return module.loading.observed.find((access) => access.start < until && readsEnvironment(graph, module, access));
}

/** Whether the contents of an exported value can differ from one moment to the next. */
function hasContents(graph: Explorer, owner: Target, name: string): boolean {
  const kind = owner.kind === "module" ? graph.exportedValueOf(owner, name)?.kind : undefined;
  return kind !== "function" && kind !== "class" && kind !== "primitive" && kind !== "type";
}

/** The project's module, or the JSON file, behind a request. */
function ownerOf(graph: Explorer, module: Module, request: Request | undefined): Target | undefined {
  if (!request) return undefined;
  const resolution = graph.resolutionOf(module, request);
  const isJson = resolution.kind === "file" && resolution.path.endsWith(".json");
  return isJson ? graph.targetOf(module, request) : graph.openTargetOf(module, request);
}

function readsState(
  graph: Explorer,
  module: Module,
  request: Request,
  owner: Target,
  { path, calls }: StateAccess,
): boolean {
  const [name = NAMESPACE, inner] = path;
  // A call that reads changing state is an effect already.
  if (name === "prototype" || path.includes("()") || (calls && inner === undefined)) return false;
  if (owner.kind !== "module") return inner !== undefined || graph.patchesOf(owner).length > 0;
  if (name === "*" || (inner !== undefined && inner !== "prototype" && !calls)) return true;
  if (name !== NAMESPACE && graph.mutationOf(module, request, name)) return true;
  // What a variable holds is looked at where that is used, below.
  return request.use !== undefined && !calls && inner === undefined && hasContents(graph, owner, name);
}

/** The first read of a value that can change, among those of the modules that pass `isShared`. */
export function stateReadOf(
  graph: Explorer,
  module: Module,
  until: number,
  isShared: (owner: Target) => boolean,
): { start: number } | undefined {
  const { observed, reads } = module.loading;
  const byPath = observed.find((access) => {
    const request = access.start < until ? requestOf(module, access) : undefined;
    const owner = ownerOf(graph, module, request);
    return request && owner && isShared(owner) && readsState(graph, module, request, owner, access);
  });
  // `for (const item of items)` and `const [first] = items` read what is in the value, which no path shows.
  return (
    byPath ??
    reads.find(({ mention, start, isDeferred, called }) => {
      const imported = start < until && !isDeferred && !called ? graph.importBehind(module, mention) : undefined;
      const owner = imported && graph.openTargetOf(module, imported.request);
      return imported && owner && isShared(owner) && hasContents(graph, owner, imported.name);
    })
  );
}
