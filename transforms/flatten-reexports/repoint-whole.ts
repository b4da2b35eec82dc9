// `import("./screens").then((m) => m.Home)` and `import("./kinds").Note` cannot be split like a statement. They move if
// all the names that they take come from one module.
import type { Edit, Module, Request } from "../../src/sdk/index.js";
import { code, isObstacle, NAMESPACE, replace, repoint, repointAccess, repointItem } from "../../src/sdk/index.js";
import type { LoadContext } from "./effects.js";
import { flatten, trace } from "./flatten.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Rewrite } from "./rewrite.js";

export const isRepointed = ({ kind }: Request): boolean => kind === "dynamic" || kind === "type";

/** The edits that make a request take `imported` where it took `name`; undefined if some use cannot be renamed. */
function rename(module: Module, request: Request, name: string, imported: string): Edit[] | undefined {
  if (name === imported) return [];
  const { use, bindings } = request;
  const edits = bindings.flatMap((binding): (Edit | undefined)[] => {
    if (binding.imported !== NAMESPACE)
      return binding.imported === name ? [repointItem(module, request, binding, imported)] : [];
    if (imported === NAMESPACE || binding.uses.some(({ member }) => !member)) return [undefined];
    return binding.uses.flatMap(({ member, ...object }) =>
      member?.name === name ? replace(module, member, code.member(code.verbatim(module, object), imported)) : [],
    );
  });
  if (use) edits.push(use.member?.name === name ? repointAccess(module, request, [imported]) : undefined);
  return edits.every((edit) => edit !== undefined) ? edits : undefined;
}

export function* repointWhole(
  context: Flattening,
  module: Module,
  request: Request,
  barrel: Module,
  loadContext: LoadContext | undefined,
): Iterable<Rewrite | FlattenObstacle> {
  const tracing = trace(context, module, request, barrel);
  yield* tracing.obstacles;
  const [group, other] = tracing.groups;
  if (!group || other || tracing.staying.length > 0) return;
  // `import()` would take a module that exports `then` for a promise.
  const target = context.graph.modules.get(group.target ?? "");
  if (request.kind === "dynamic" && target && context.graph.lookUp(target, "then").kind !== "missing") return;
  const renames = group.moves.map(({ name, destination }) =>
    rename(module, request, name.binding.imported, destination.hop.imported),
  );
  if (!renames.every((edits) => edits !== undefined)) return;

  // There is no place for a bare import, and no later import makes up for a missing effect.
  const rewrite = flatten(
    context,
    { ...tracing, isCautious: true },
    loadContext && { ...loadContext, catchesUp: () => false },
  );
  const to = { specifier: group.specifier, target: group.target };
  yield isObstacle(rewrite) ? rewrite : { ...rewrite, edits: () => [repoint(module, request, to), ...renames.flat()] };
}
