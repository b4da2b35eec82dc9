// Node imports JSON only `with { type: "json" }`. A bundler needs no attribute, and an older one rejects it.
import type { Edit, Module, Request } from "../../src/sdk/index.js";
import { jsonAttribute, membersReadBy, NAMESPACE } from "../../src/sdk/index.js";
import type { Rewriting } from "./options.js";
import { disagreement, quoted, type RewriteObstacle } from "./reasons.js";

function takesNames({ kind, bindings, use }: Request): boolean {
  const namespaces = bindings.filter(({ imported }) => imported === NAMESPACE);
  const members = membersReadBy([...namespaces.flatMap(({ uses }) => uses), ...(use ? [use] : [])]);
  const names = [...bindings.filter(({ typeOnly }) => !typeOnly).map(({ imported }) => imported), ...members];
  return kind === "star" || names.some((name) => name !== "default" && name !== NAMESPACE);
}

/** The edit that adds the attribute to a request for JSON, where it is needed. */
export function attributeFor(context: Rewriting, module: Module, request: Request): Edit | RewriteObstacle | undefined {
  const { graph } = context;
  const importer = module.asImporter(request);
  const isNeeded =
    graph.project.respell.isStrict(importer) && request.attributes === undefined && graph.loads(module, request);
  if (!isNeeded) return undefined;
  const details = { specifier: quoted(request.specifier) };
  if (takesNames(request)) return { reason: "json-names", details };
  const tool = graph.project.limits.againstAttribute(importer);
  const obstacle =
    tool &&
    disagreement(
      tool,
      'an import `with { type: "json" }`',
      "Use TypeScript 5.3 or later, with `module` set to nodenext",
    );
  return obstacle ? { ...obstacle, details: { ...obstacle.details, ...details } } : jsonAttribute(module, request);
}
