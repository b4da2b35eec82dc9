import type { Binding, Change, Context, Explorer, Module, Report, Request } from "../../src/sdk/index.js";
import {
  append,
  defineTransform,
  InputError,
  isBindable,
  isRelinkable,
  leave,
  NAMESPACE,
  perRound,
} from "../../src/sdk/index.js";
import { matcherFor } from "./from.js";
import { gather } from "./gather.js";
import { obstacleOf, obstacleToErasure, obstacleToHook } from "./obstacles.js";
import { options } from "./options.js";
import type { GatherReason } from "./reasons.js";
import { reasons } from "./reasons.js";

const settle = perRound(({ graph, options: { from, as: name } }: Context<typeof options>) => {
  if (from === undefined || name === undefined)
    throw new InputError("named-to-namespace needs --from MODULE and --as NAME");
  if (!isBindable(name) || /^(?:undefined|require|module|exports)$/.test(name))
    throw new InputError(`--as ${JSON.stringify(name)} cannot be the name of a variable`);
  return { matches: matcherFor(graph, from), name };
});

/** A default stays a default, unless it is one key of a pattern. */
const isNamed = ({ kind }: Request, { imported }: Binding): boolean =>
  imported !== NAMESPACE && (imported !== "default" || kind !== "import");

/** The requests that can share one namespace: the imports, and the `require` statements that always run. */
function groupsOf(graph: Explorer, module: Module, requests: readonly Request[]): Iterable<Request[]> {
  const groups = new Map<unknown, Request[]>();
  for (const request of requests) {
    const { kind, topLevel, declarator, attributes = "" } = request;
    const resolution = graph.resolutionOf(module, request);
    const isShared = kind === "import" || (topLevel && declarator?.statement && declarator.scope.start === 0);
    const key = isShared ? `${kind} ${attributes} ${resolution.kind === "file" ? resolution.path : ""}` : request;
    append(groups, key, request);
  }
  return groups.values();
}

function* convert(
  graph: Explorer,
  module: Module,
  group: Request[],
  name: string,
): Iterable<Change | Report<GatherReason>> {
  const isTypeNamespace = group.every(
    (request) => !graph.loads(module, request) && request.bindings.every(({ typeOnly }) => typeOnly),
  );
  const converted = new Map<Request, Binding[]>();
  for (const request of group) {
    const named = request.bindings.filter((binding) => isNamed(request, binding));
    const free: Binding[] = [];
    for (const binding of named) {
      const obstacle =
        obstacleOf({ graph, module, request, binding }, isTypeNamespace) ??
        obstacleToHook(binding, name) ??
        obstacleToErasure({ graph, module, request, binding });
      const details = { name: binding.local, specifier: JSON.stringify(request.specifier) };
      if (obstacle) yield leave(module.at(binding), { ...obstacle, details });
      else free.push(binding);
    }
    // Splitting a pattern would call `require`, or await, a second time.
    if (free.length > 0 && (request.kind === "import" || free.length === named.length)) converted.set(request, free);
  }
  if (converted.size > 0) yield gather(graph, module, group, converted, { name, typeOnly: isTypeNamespace });
}

export default defineTransform({
  name: "named-to-namespace",
  summary: "Import one module as a namespace instead of by its members' names",
  unit: "import",
  options,
  examples: ["src/ --from src/numbers.js --as Numbers", "src/ --from node:path --as path"],
  reasons,
  readsAhead: ["innerScopes"],
  *plan(module, context) {
    const { graph } = context;
    const { matches, name } = settle(context);
    const requests = module.facts.requests.filter(
      (request) => /^(?:import|require|dynamic)$/.test(request.kind) && matches(module, request),
    );
    for (const request of requests.filter((each) => !isRelinkable(each))) {
      if (request.use?.pattern || request.bindings.some(({ braced }) => braced))
        yield leave(module.at(request), { reason: "complex-pattern" });
    }
    const open = requests.filter((request) => isRelinkable(request) && !module.isIgnored(request));
    for (const group of groupsOf(graph, module, open)) yield* convert(graph, module, group, name);
  },
});
