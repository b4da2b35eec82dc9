// What a module's code reads as it loads that other code could have changed by then, and what it changes for others.
import type { Explorer, Module, Request, StateAccess, Target } from "../../../src/sdk/index.js";
import { isBuiltin, isGlobalIn, NAMESPACE, perGraph, perKey } from "../../../src/sdk/index.js";
import type { EnvironmentChange } from "../facts/environment.js";
import { sourceOf } from "./source.js";

const globalWritesOf = ({ facts }: Module) => facts.writes.filter(({ root }) => root === "global");

/** Whether a package's entry is seen to write to a global, or to patch another module. */
const changesEnvironment = (target: Target): boolean =>
  target.kind !== "module" ||
  target.facts.writes.some(({ root }) => root !== "own" && root !== "unknown") ||
  /process\.env\s*[,;)\r\n]/.test(target.text);

export const environmentChangesOf = perKey((graph: Explorer, module: Module): readonly EnvironmentChange[] =>
  sourceOf(module).environmentChanges.filter(({ calledRequest, isLater }) => {
    const called = calledRequest === undefined ? undefined : module.facts.requests[calledRequest];
    return !called || (!isLater && changesEnvironment(graph.targetOf(module, called)));
  }),
);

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
  return name !== NAMESPACE && graph.mutationOf(module, request, name) !== undefined;
}

/** The first read of a value that can change, among those of the modules that pass `isShared`. */
export function stateReadOf(
  graph: Explorer,
  module: Module,
  until: number,
  isShared: (owner: Target) => boolean,
): { start: number } | undefined {
  const { observed, reads } = module.loading;
  // The engine lists the target of `a.b = 1` among the reads.
  const isWritten = ({ start, path }: StateAccess) =>
    module.facts.writes.some(
      (write) =>
        write.start === start && write.path.length === 1 && write.path.join() === path.join() && path[0] !== "*",
    );
  const byPath = observed.find((access) => {
    const request = access.start < until && !isWritten(access) ? requestOf(module, access) : undefined;
    const owner = ownerOf(graph, module, request);
    return request && owner && isShared(owner) && readsState(graph, module, request, owner, access);
  });
  const runsFunctions = reads.some(({ start, runs }) => runs && start < until);
  const contentReads = byPath || observed.length === 0 ? [] : sourceOf(module).contentReads;
  return (
    byPath ??
    contentReads.find(({ start, request, isLater }) => {
      const owner = (isLater ? runsFunctions : start < until) && ownerOf(graph, module, module.facts.requests[request]);
      return owner && isShared(owner);
    })
  );
}
