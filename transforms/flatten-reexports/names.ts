// The names that a request takes from a barrel, however it spells them.
import { isCall, membersReadBy } from "../../src/facts/roles.js";
import { type Binding, NAMESPACE, type Request } from "../../src/facts/types.js";
import { loads, survives } from "../../src/graph/loads.js";
import { receiverNeedOf } from "../../src/graph/receiver.js";
import type { Edit, Module, NewBinding } from "../../src/plan/change.js";
import { membersUsedBy, obstacleToImport } from "../../src/plan/members.js";
import { rebind } from "../../src/plan/rebind.js";
import { isObstacle } from "../../src/plan/transform.js";
import type { Flattening, Hindrance } from "./contract.js";
import { copiedImportOf, routeOf } from "./trail.js";

export interface Name {
  /** The binding as it will be, still with the barrel's name for it. */
  binding: NewBinding;
  /** The item of the request that it comes from. */
  source: Binding | undefined;
  /** It exists at run time. */
  loads: boolean;
}

export interface Names {
  names: Name[];
  /** What turns a namespace's uses into uses of these names. */
  namespace?: { binding: Binding; edits: Edit[] };
  hindrance?: Hindrance;
}

function fromNamespace(
  { graph, options }: Flattening,
  module: Module,
  request: Request,
  barrel: Module,
  namespace: Binding,
): Names {
  const passesOn = (name: string) => {
    const route = routeOf(graph, barrel, name);
    return route !== undefined && (route.step ?? copiedImportOf(barrel, route.export)) !== undefined;
  };
  const used = membersReadBy(namespace.uses);
  // A module that declares most of what is used of it is no barrel to this file.
  if (used.filter(passesOn).length * 2 < Math.max(used.length, 1)) return { names: [] };

  const needed = (cause: Hindrance["cause"]): Names => ({
    names: [],
    hindrance: { reason: "namespace-needed", cause, details: { name: namespace.local } },
  });
  const members = membersUsedBy(module, namespace);
  if (isObstacle(members)) return needed(members.cause);
  for (const member of members.values()) {
    const obstacle = obstacleToImport(graph, module, request, namespace.local, member);
    if (obstacle) return needed(obstacle.cause);
  }
  const { bindings, edits } = rebind(graph, module, request, namespace, members, options);
  const names = bindings.map((binding) => {
    const roles = [...(members.get(binding.imported)?.roles ?? [])];
    const uses = roles.map((role) => ({ ...namespace, role }));
    const isKept = survives(graph, module, request, { ...namespace, imported: binding.imported, uses });
    return { binding, source: namespace, loads: !binding.typeOnly && isKept };
  });
  return { names, namespace: { binding: namespace, edits } };
}

export function namesOf(context: Flattening, module: Module, request: Request, barrel: Module): Names {
  const { graph } = context;
  const { kind, use, bindings } = request;
  if (kind === "require" && use?.member) {
    const { name, role } = use.member;
    const isTied = role === "write" || (isCall(role) && receiverNeedOf(graph, module, request, [name]));
    return { names: isTied ? [] : [{ binding: { imported: name }, source: undefined, loads: true }] };
  }
  if (kind !== "import" && kind !== "reexport" && !(kind === "require" && request.declarator)) return { names: [] };

  const isLoaded = loads(graph, module, request);
  const names = bindings
    // Flow's `typeof a` is a kind of item that cannot be written anew.
    .filter((binding) => binding.imported !== NAMESPACE && !module.text.startsWith("typeof ", binding.start))
    .map((source): Name => {
      const { imported, local, typeOnly } = source;
      const binding = { imported, local, typeOnly, replaces: source };
      return { binding, source, loads: isLoaded && (kind === "require" || survives(graph, module, request, source)) };
    });
  const namespace = kind === "import" ? bindings.find(({ imported }) => imported === NAMESPACE) : undefined;
  const members = namespace && fromNamespace(context, module, request, barrel, namespace);
  return members ? { ...members, names: [...names, ...members.names] } : { names };
}
