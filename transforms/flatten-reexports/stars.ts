// `export * from` a module that holds nothing but one `export *`.
import type { Explorer, Module, Request } from "../../src/sdk/index.js";
import { perRound } from "../../src/sdk/index.js";
import { addressOfFile } from "./address.js";
import { dangerOfImporting } from "./destination.js";
import type { Flattening } from "./options.js";
import { hasOwnVariants } from "./reexport-chain.js";
import type { Rewrite } from "./rewrite.js";

function passedThrough({ graph, limits }: Flattening, module: Module): Module | undefined {
  if (limits?.maySkip(module) === false) return undefined;
  const { requests, exports } = module.facts;
  const [only] = requests;
  if (only?.kind !== "star" || only.typeOnly || requests.length > 1 || exports.length > 0 || !module.isOwn)
    return undefined;
  const isPlain = !graph.cycleOf(module) && !graph.boundaryOf(module) && graph.effectsOf(module).length === 0;
  const target = isPlain && isSimple(graph, module, only) ? graph.openTargetOf(module, only) : undefined;
  return target?.isOwn && target.facts.syntax === "esm" && target.package === module.package ? target : undefined;
}

const isSimple = (graph: Explorer, module: Module, request: Request): boolean =>
  !request.attributes && !hasOwnVariants(graph, module, request) && !graph.declarationsOf(module, request);

const endsOf = perRound((_context: Flattening) => new Map<Module, Module>());

function endOf(context: Flattening, start: Module): Module {
  const ends = endsOf(context);
  const passed: Module[] = [];
  let end = start;
  for (let next: Module | undefined = start; next; next = ends.has(next) ? undefined : passedThrough(context, next)) {
    passed.push(next);
    end = ends.get(next) ?? next;
  }
  for (const module of passed) ends.set(module, end);
  return end;
}

export function flattenStar(
  context: Flattening,
  module: Module,
  request: Request,
  barrel: Module,
): Rewrite | undefined {
  const { graph } = context;
  const end = endOf(context, barrel);
  if (end === barrel || !isSimple(graph, module, request) || dangerOfImporting(graph, module, end)) return undefined;
  const order = graph.loadOrderOf();
  const address = order.of(end) === order.of(barrel) ? addressOfFile(context, module, request, end.path) : undefined;
  if (!address || address.subpath) return undefined;
  // A mock that applies to this file's own requests does not reach it through the barrel.
  if (graph.standInsOf(end, module).some((mock) => mock.subjects || graph.isLoadedBeforeMock(mock, barrel)))
    return undefined;
  const { typeOnly } = request;
  return {
    module,
    request,
    message: `${JSON.stringify(request.specifier)} is skipped`,
    edits: () => [
      { kind: "relink", module, request, drop: [], add: [{ kind: "star", ...address, bindings: [], typeOnly }] },
    ],
    targets: typeOnly ? [] : [end],
    subpaths: [],
  };
}
