import type { Binding, Change, Context, Module, NewRequest, Obstacle, Request } from "../../src/sdk/index.js";
import {
  change,
  defineTransform,
  isObstacle,
  isSkipped,
  leave,
  membersUsedBy,
  NAMESPACE,
  picksMembers,
  rebind,
} from "../../src/sdk/index.js";
import { options } from "./options.js";
import { reasons } from "./reasons.js";
import { obstacleToCopying } from "./snapshot.js";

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
  const obstacle =
    request.kind === "import" ? undefined : obstacleToCopying(graph, module, request, namespace, members);
  if (obstacle) return obstacle;

  const { bindings, edits } = rebind(graph, module, request, namespace, members, context.options);
  const isAlone = request.bindings.length === 1;
  const isElided = !graph.loads(module, request);
  if (bindings.length === 0 && isAlone && (isElided || request.kind !== "import")) return { reason: "unused", details };

  const kind = request.kind === "import-equals" ? "import" : (request.kind as NewRequest["kind"]);
  const add: NewRequest[] =
    bindings.length > 0 || isAlone
      ? [{ kind, specifier, bindings, typeOnly, elided: isElided && module.runtime.elidesImports }]
      : [];
  // Flow and Svelte drop `import { type A }` whole, but load a namespace that is only used for its types.
  const dropsTypes = module.facts.language === "flow" || module.facts.component?.framework === "svelte";
  const isDropped =
    dropsTypes && !isElided && isAlone && bindings.length > 0 && bindings.every((each) => each.typeOnly);
  const target = isDropped ? graph.openTargetOf(module, request) : undefined;
  if (target && graph.loadOrderOf().hasEffects([target])) add.push({ kind, specifier, bindings: [] });
  const message = `\`${namespace.local}\` becomes named imports`;
  return change(module.at(request.declarator ?? request), message, [
    { kind: "relink", module, request, drop: [namespace], add },
    ...edits,
  ]);
}

/** A whole module bound to one name. `const Thing = require("./thing")` that is called or extended is not a namespace. */
function namespaceOf(request: Request): Binding | undefined {
  const namespace = request.bindings.find(({ imported }) => imported === NAMESPACE);
  if (request.kind === "import") return namespace;
  const isBound = request.kind === "import-equals" || request.declarator !== undefined;
  return isBound && namespace?.uses.some(picksMembers) ? namespace : undefined;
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
      const namespace = namespaceOf(request);
      if (!namespace || isSkipped(context, request.specifier)) continue;
      const result = convert(module, request, namespace, context);
      yield isObstacle(result) ? leave(module.at(request.declarator ?? request), result) : result;
    }
  },
});
