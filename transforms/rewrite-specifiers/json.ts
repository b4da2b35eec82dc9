// Node imports JSON only `with { type: "json" }`. A bundler needs no attribute, and an older one rejects it.
import type { Edit, FileMention, Module, Request } from "../../src/sdk/index.js";
import { isObstacle, jsonAttribute, membersReadBy, NAMESPACE } from "../../src/sdk/index.js";
import { computed, loadAround } from "./computed.js";
import { disagreement, type RewriteObstacle } from "./reasons.js";
import type { SpecifierSite } from "./specifier.js";

function takesNames({ kind, bindings, use }: Request): boolean {
  const namespaces = bindings.filter(({ imported }) => imported === NAMESPACE);
  const members = membersReadBy([...namespaces.flatMap(({ uses }) => uses), ...(use ? [use] : [])]);
  const names = [...bindings.filter(({ typeOnly }) => !typeOnly).map(({ imported }) => imported), ...members];
  return kind === "star" || names.some((name) => name !== "default" && name !== NAMESPACE);
}

const namesJson = (mention: FileMention): boolean =>
  (mention.kind === "specifier" ? mention.file : (mention.written.tail ?? "")).endsWith(".json");

function forRequest({ context }: SpecifierSite, module: Module, request: Request): Edit[] | RewriteObstacle {
  if (request.attributes !== undefined || !context.graph.loads(module, request)) return [];
  return takesNames(request) ? { reason: "json-names" } : [jsonAttribute(module, request)];
}

function forComputed(module: Module, { written }: FileMention): Edit[] | RewriteObstacle {
  const load = loadAround(module, written);
  if (!load?.loneArgument) return [];
  if (load.isOneOfSeveral)
    return computed("its `import()` needs an attribute for JSON that may not suit the other files");
  return [jsonAttribute(module, { kind: "dynamic", literal: load.loneArgument })];
}

/** The edit that adds the attribute, if a mention is an import of JSON that needs one. */
export function attributeFor(site: SpecifierSite, mention: FileMention): Edit[] | RewriteObstacle {
  const { context, importer, module, request, isDecorated } = site;
  const { respell, limits } = context.graph.project;
  if (context.options.extensions !== "add" || !module || isDecorated) return [];
  if (!namesJson(mention) || !respell.isStrict(importer)) return [];
  const edits = request ? forRequest(site, module, request) : forComputed(module, mention);
  const tool = !isObstacle(edits) && edits.length > 0 && limits.againstAttribute(importer);
  const remedy = "Use TypeScript 5.3 or later, with `module` set to nodenext";
  return tool ? disagreement(tool, 'an import `with { type: "json" }`', remedy) : edits;
}
