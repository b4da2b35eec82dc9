import type {
  Binding,
  Change,
  Context,
  Explorer,
  Module,
  NewBinding,
  NewRequest,
  Obstacle,
  Request,
} from "../../src/sdk/index.js";
import {
  change,
  defineTransform,
  isObstacle,
  isSkipped,
  leave,
  membersReadBy,
  membersUsedBy,
  NAMESPACE,
  picksMembers,
  rebind,
} from "../../src/sdk/index.js";
import { listerOfNewNames } from "./new-names.js";
import { options } from "./options.js";
import { reasons } from "./reasons.js";

/** Whether a compiler drops the statement with these names, as it may although it kept the namespace. */
function isDropped(
  graph: Explorer,
  module: Module,
  request: Request,
  namespace: Binding,
  bindings: readonly NewBinding[],
): boolean {
  const { facts, runtime } = module;
  // Flow and Svelte drop `import { type A }` whole.
  const dropsTypes = runtime.elidesImports || facts.language === "flow" || facts.component?.framework === "svelte";
  const isErased = ({ imported, typeOnly }: NewBinding) =>
    typeOnly || !graph.survivesByName(module, request, namespace, imported);
  return dropsTypes && request.declarator === undefined && bindings.every(isErased);
}

function convert(
  module: Module,
  request: Request,
  namespace: Binding,
  context: Context<typeof options>,
): Change | Obstacle<keyof typeof reasons> {
  const { graph } = context;
  const { specifier, typeOnly } = request;
  const details = { name: namespace.local, specifier: JSON.stringify(specifier) };
  const members = membersUsedBy(module, namespace);
  if (isObstacle(members)) return members;
  if (request.attributes || graph.targetOf(module, request).kind === "asset") return { reason: "not-code", details };
  for (const member of members.values()) {
    const obstacle = graph.obstacleToImport(module, request, namespace.local, member);
    if (obstacle) return obstacle;
  }
  const obstacle = request.kind === "import" ? undefined : graph.obstacleToCopying(module, request, namespace, members);
  if (obstacle) return obstacle;
  const lister = listerOfNewNames(graph, module, namespace);
  if (lister) return { reason: "new-names", cause: lister, details };
  const { bindings, edits } = rebind(graph, module, request, namespace, members, context.options);
  const isAlone = request.bindings.length === 1;
  const isElided = !graph.loads(module, request);
  const mustLoad = () => !isElided && graph.isLoadNeeded(module, request);
  if (bindings.length === 0 && isAlone && (request.kind !== "import" || !mustLoad()))
    return { reason: "unused", details };

  const kind = request.kind === "import-equals" ? "import" : (request.kind as NewRequest["kind"]);
  const add: NewRequest[] =
    bindings.length > 0 || isAlone
      ? [{ kind, specifier, bindings, typeOnly, elided: isElided && module.runtime.elidesImports }]
      : [];
  if (isAlone && bindings.length > 0 && isDropped(graph, module, request, namespace, bindings) && mustLoad())
    add.push({ kind, specifier, bindings: [] });
  const message = `\`${namespace.local}\` becomes named imports`;
  return change(module.at(request.declarator ?? request), message, [
    { kind: "relink", module, request, drop: [namespace], add },
    ...edits,
  ]);
}

/**
 * A whole module bound to one name. A required class, function or array is no namespace if it is only called, or asked
 * for what all such values have, as in `sizes.length`.
 */
function namespaceOf(graph: Explorer, module: Module, request: Request): Binding | undefined {
  const namespace = request.bindings.find(({ imported }) => imported === NAMESPACE);
  if (request.kind === "import") return namespace;
  const isBound = request.kind === "import-equals" || request.declarator !== undefined;
  if (!isBound || !namespace?.uses.some(picksMembers)) return undefined;
  const target = graph.openTargetOf(module, request);
  const isValue = target?.facts.commonjs?.bases.every(
    ({ kind }) => kind !== "object" && kind !== "imported" && kind !== "unknown",
  );
  const isBuiltIn = (name: string) =>
    name in Function.prototype ||
    name in Array.prototype ||
    name in String.prototype ||
    name in RegExp.prototype ||
    name === "prototype";
  const isInherited = (name: string) => isBuiltIn(name) && graph.memberOf(module, request, name).status !== "present";
  return isValue && membersReadBy(namespace.uses).every(isInherited) ? undefined : namespace;
}

export default defineTransform({
  name: "namespace-to-named",
  summary: "Import the members that are used instead of the whole namespace",
  unit: "import",
  options,
  examples: ["src/", 'src/ --dry-run --skip react --skip "node:*"', "src/ --keep-prefix --trust lodash"],
  reasons,
  readsAhead: ["innerScopes"],
  sharesRounds: true,
  *plan(module, context) {
    for (const request of module.facts.requests) {
      const namespace = namespaceOf(context.graph, module, request);
      if (!namespace || isSkipped(context, request.specifier)) continue;
      const result = convert(module, request, namespace, context);
      yield isObstacle(result) ? leave(module.at(request.declarator ?? request), result) : result;
    }
  },
});
