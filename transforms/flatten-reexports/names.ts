// The names that a request takes from a barrel, however it spells them.
import type { Binding, Edit, Module, NewBinding, Request } from "../../src/sdk/index.js";
import { contains, isCall, isObstacle, membersReadBy, membersUsedBy, NAMESPACE, rebind } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle } from "./reasons.js";
import { copiedImportOf, routeOf } from "./reexport-chain.js";

export interface Name {
  /** The binding as it will be, still with the barrel's name for it. */
  binding: NewBinding;
  /** The item of the request that it comes from. */
  source: Binding | undefined;
  /** It exists at run time. */
  loads: boolean;
}

export interface BarrelNames {
  names: Name[];
  /** What turns a namespace's uses into uses of these names. */
  namespace?: { binding: Binding; edits: Edit[] };
  obstacle?: FlattenObstacle;
}

function fromNamespace(
  { graph, options }: Flattening,
  module: Module,
  request: Request,
  barrel: Module,
  namespace: Binding,
): BarrelNames {
  const passesOn = (name: string) => {
    const route = routeOf(graph, barrel, name);
    return route !== undefined && (route.step ?? copiedImportOf(barrel, route.export)) !== undefined;
  };
  const used = membersReadBy(namespace.uses);
  // A module that declares most of what is used of it is no barrel to this file.
  if (used.filter(passesOn).length * 2 < Math.max(used.length, 1)) return { names: [] };

  const needed = (cause: FlattenObstacle["cause"]): BarrelNames => ({
    names: [],
    obstacle: { reason: "namespace-needed", cause, details: { name: namespace.local } },
  });
  const members = membersUsedBy(module, namespace);
  if (isObstacle(members)) return needed(members.cause);
  for (const member of members.values()) {
    const obstacle = graph.obstacleToImport(module, request, namespace.local, member);
    if (obstacle) return needed(obstacle.cause);
  }
  if (request.kind === "require") {
    // Destructuring takes copies, and would show Node's lexer other names where the members are exported in turn.
    const hazard = used.map((name) => graph.copyHazardOf(module, request, [name])).find(Boolean);
    const isExported = module.facts.commonjs?.entries.some((entry) =>
      namespace.uses.some((use) => contains(entry, use) && entry.kind === "member" && entry.value.kind === "imported"),
    );
    if (hazard || isExported || request.declarator?.block) return needed(hazard?.cause);
  }
  const { bindings, edits } = rebind(graph, module, request, namespace, members, options);
  const names = bindings.map((binding) => {
    const isKept = graph.survivesByName(module, request, namespace, binding.imported);
    return { binding, source: namespace, loads: !binding.typeOnly && isKept };
  });
  return { names, namespace: { binding: namespace, edits } };
}

export function namesOf(context: Flattening, module: Module, request: Request, barrel: Module): BarrelNames {
  const { graph } = context;
  const { kind, use, bindings } = request;
  if (kind === "dynamic" || kind === "type") {
    const sourceOf = (name: string) => bindings.find(({ imported }) => imported === name || imported === NAMESPACE);
    const taken = graph.namesTakenBy(module, request) ?? [];
    return {
      names: taken.map((imported) => ({
        binding: { imported },
        source: sourceOf(imported),
        loads: kind === "dynamic",
      })),
    };
  }
  if (kind === "require" && use?.member) {
    const { name, role } = use.member;
    const isTied = role === "write" || (isCall(role) && graph.readsReceiver(module, request, [name]));
    return { names: isTied ? [] : [{ binding: { imported: name }, source: undefined, loads: true }] };
  }
  if (kind !== "import" && kind !== "reexport" && !(kind === "require" && request.declarator)) return { names: [] };

  const isLoaded = graph.loads(module, request);
  const names = bindings
    // Flow's `typeof a` is a kind of item that cannot be written anew.
    .filter((binding) => binding.imported !== NAMESPACE && !binding.isTypeof)
    .map((source): Name => {
      const { imported, local, typeOnly } = source;
      const binding = { imported, local, typeOnly, replaces: source };
      return { binding, source, loads: isLoaded && (kind === "require" || graph.survives(module, request, source)) };
    });
  const namespace = kind === "reexport" ? undefined : bindings.find(({ imported }) => imported === NAMESPACE);
  const members = namespace && fromNamespace(context, module, request, barrel, namespace);
  return members ? { ...members, names: [...names, ...members.names] } : { names };
}
