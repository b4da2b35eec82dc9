import { picksMembers } from "../../src/facts/roles.js";
import { type Binding, NAMESPACE, type Request } from "../../src/facts/types.js";
import { loadOrderOf } from "../../src/graph/load-order.js";
import { elidesImports, loads, openTargetOf } from "../../src/graph/loads.js";
import { type Change, change, type Module, type NewRequest } from "../../src/plan/change.js";
import { memberReasons, membersUsedBy, obstacleToImport } from "../../src/plan/members.js";
import { keepPrefix, rebind } from "../../src/plan/rebind.js";
import { isSkipped, skip } from "../../src/plan/skip.js";
import { type Context, defineTransform, isObstacle, leave, type Obstacle } from "../../src/plan/transform.js";
import { obstacleToCopying, snapshotReasons } from "./snapshot.js";

const options = {
  keepPrefix,
  skip,
};

const reasons = {
  ...memberReasons,
  ...snapshotReasons,
  unused: {
    message: "`{name}` is not used, and the compiler drops its import",
    wayOut: "Delete the import",
  },
  "not-code": {
    message: "{specifier} is not imported as plain code",
    wayOut: "Keep it whole, as a default import or a `require`",
  },
};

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
    const obstacle = obstacleToImport(graph, module, request, namespace.local, member);
    if (obstacle) return obstacle;
  }
  const obstacle =
    request.kind === "import" ? undefined : obstacleToCopying(graph, module, request, namespace, members);
  if (obstacle) return obstacle;

  const { bindings, edits } = rebind(graph, module, request, namespace, members, context.options);
  const isAlone = request.bindings.length === 1;
  const isElided = !loads(graph, module, request);
  if (bindings.length === 0 && isAlone && (isElided || request.kind !== "import")) return { reason: "unused", details };

  const kind = request.kind === "import-equals" ? "import" : (request.kind as NewRequest["kind"]);
  const add: NewRequest[] =
    bindings.length > 0 || isAlone
      ? [{ kind, specifier, bindings, typeOnly, elided: isElided && elidesImports(module) }]
      : [];
  // Flow and Svelte drop `import { type A }` whole, but load a namespace that is only used for its types.
  const dropsTypes = module.facts.language === "flow" || module.facts.component?.framework === "svelte";
  const isDropped =
    dropsTypes && !isElided && isAlone && bindings.length > 0 && bindings.every((each) => each.typeOnly);
  const target = isDropped ? openTargetOf(graph, module, request) : undefined;
  if (target && loadOrderOf(graph).hasEffects([target])) add.push({ kind, specifier, bindings: [] });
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
