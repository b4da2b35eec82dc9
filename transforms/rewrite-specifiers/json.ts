// Node imports JSON only `with { type: "json" }`. A bundler needs no attribute, and an older one rejects it.
import type { Edit, FileMention, Request } from "../../src/sdk/index.js";
import { jsonAttribute, membersReadBy, NAMESPACE } from "../../src/sdk/index.js";
import { disagreement, type RewriteObstacle } from "./reasons.js";
import type { SpecifierSite } from "./specifier.js";

function takesNames({ kind, bindings, use }: Request): boolean {
  const namespaces = bindings.filter(({ imported }) => imported === NAMESPACE);
  const members = membersReadBy([...namespaces.flatMap(({ uses }) => uses), ...(use ? [use] : [])]);
  const names = [...bindings.filter(({ typeOnly }) => !typeOnly).map(({ imported }) => imported), ...members];
  return kind === "star" || names.some((name) => name !== "default" && name !== NAMESPACE);
}

/** The edit that adds the attribute, if a mention is a request for JSON that needs one. */
export function attributeFor(site: SpecifierSite, mention: FileMention): Edit[] | RewriteObstacle {
  const { context, importer, module, request, isDecorated } = site;
  const { graph, options } = context;
  if (options.extensions !== "add" || mention.kind !== "specifier" || !mention.file.endsWith(".json")) return [];
  if (isDecorated || !graph.project.respell.isStrict(importer) || !module || !request) return [];
  if (request.attributes !== undefined || !graph.loads(module, request)) return [];
  if (takesNames(request)) return { reason: "json-names" };
  const tool = graph.project.limits.againstAttribute(importer);
  const remedy = "Use TypeScript 5.3 or later, with `module` set to nodenext";
  return tool ? disagreement(tool, 'an import `with { type: "json" }`', remedy) : [jsonAttribute(module, request)];
}
