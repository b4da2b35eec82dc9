// The users of a default export, if all of them can be made to ask for a name.
import type {
  Binding,
  Edit,
  Explorer,
  ExportReference,
  ExportUsers,
  MemberAccess,
  Module,
  NewBinding,
  Request,
  WholeUse,
} from "../../src/sdk/index.js";
import type { DefaultObstacle } from "./reasons.js";

export const isReplacement = ({ use }: MemberAccess): boolean => use.member?.role === "write";

function obstacleByWhole({ module, request, use, kind }: WholeUse): DefaultObstacle {
  const cause = module.at(use);
  if (request.kind === "mock" || kind === "patch") return { reason: "mocked", cause };
  if (kind === "path")
    return { reason: "loaded-otherwise", cause, details: { specifier: JSON.stringify(request.specifier) } };
  return { reason: kind === "lazy-import" ? kind : "escapes", cause };
}

function obstacleAmong(graph: Explorer, target: Module, users: ExportUsers): DefaultObstacle | undefined {
  const [whole] = users.wholes;
  if (whole) return obstacleByWhole(whole);
  const [mock] = users.opaqueMocks;
  if (mock) return { reason: "mocked", cause: mock.place };
  // An entry hands the object to code outside the project.
  const entry = users.holders.find(
    ({ module }) => graph.unseenUserOf(module) || graph.importersOf(module).length === 0,
  );
  if (entry) return { reason: "escapes", cause: entry.source.module.at(entry.source.use) };
  const other = graph.otherDefaultOf(target);
  const details = { specifier: JSON.stringify(other?.request.specifier) };
  return other && { reason: "loaded-otherwise", cause: other.module.at(other.request), details };
}

export function usersOf(graph: Explorer, group: readonly Module[]): ExportUsers | DefaultObstacle {
  for (const target of group) {
    const obstacle = obstacleAmong(graph, target, graph.usersOfExport([target], "default"));
    if (obstacle) return obstacle;
  }
  return graph.usersOfExport(group, "default");
}

/** `import a, { default as b }` has two. */
export const defaultsOf = ({ bindings }: Request): Binding[] =>
  bindings.filter(({ imported }) => imported === "default");

/** Puts other bindings in the place of an imported default. */
export function reimport(graph: Explorer, { module, request }: ExportReference, bindings: readonly NewBinding[]): Edit {
  const { specifier, typeOnly } = request;
  const elided = module.runtime.elidesImports && !graph.loads(module, request);
  return {
    kind: "relink",
    module,
    request,
    drop: defaultsOf(request),
    add: [{ kind: "import", specifier, bindings, typeOnly, elided }],
  };
}
