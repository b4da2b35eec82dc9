// How an importer names the module that a rule leads to, and whether its tools can load that.
import { isAbsolute } from "node:path";
import type { Module, Request, Target } from "../../src/sdk/index.js";
import { isDeclarationFile, listsPackage, packageNameOf, redirected } from "../../src/sdk/index.js";
import type { ReplaceObstacle } from "./reasons.js";
import { quoted, type Source } from "./source.js";

export interface NewModule {
  specifier: string;
  /** The file, where the specifier can be checked against one. */
  target: string | undefined;
  /** The request as it would be. */
  request: Request;
}

export const isTrusted = ({ context }: Source, specifier: string): boolean =>
  listsPackage(context.graph.options.trust, specifier);

function specifierOf(source: Source, wanted: string, member: string): string | ReplaceObstacle {
  const { context, module, request } = source;
  const { project } = context.graph;
  const importer = module.asImporter(request);
  const like = { specifier: request.specifier, importer };
  const details = { specifier: quoted(isAbsolute(wanted) ? context.show(wanted) : wanted), member };
  if (isAbsolute(wanted)) {
    const resolution = project.resolve(wanted, importer);
    if (resolution.kind !== "file") return { reason: "missing-module", details };
    const specifier = project.specifierFor(resolution.path, importer, exampleIn(source));
    return specifier ?? { reason: "unreachable", details: { ...details, tool: "any specifier that its tools follow" } };
  }
  const usable = project.usableSpecifier(wanted, like);
  if (typeof usable === "string") return usable;
  const name = packageNameOf(wanted);
  if (name !== undefined && !project.isInstalled(name, module.path))
    return isTrusted(source, wanted) ? wanted : { reason: "not-installed", details: { package: name } };
  if (usable.tool) return { reason: "unreachable", details: { ...details, tool: usable.tool } };
  return isTrusted(source, wanted) && name === undefined ? wanted : { reason: "missing-module", details };
}

/** A specifier by which the file imports something of its own package. It shows the style to write a path in. */
function exampleIn({ context: { graph }, module, request }: Source) {
  const isOwn = (each: Request) => graph.openTargetOf(module, each)?.package === module.package;
  const example = [request, ...module.facts.requests].find(isOwn);
  return example && { specifier: example.specifier, importer: module.asImporter(example) };
}

const isEsm = (target: Target): boolean =>
  target.kind === "module" && target.facts.syntax === "esm" && !isDeclarationFile(target.path);

function isLoadedBy({ context: { graph }, module }: Source, start: Module): boolean {
  const reached = new Set([start]);
  for (const each of reached) {
    for (const request of each.facts.requests) {
      const target = request.kind !== "dynamic" && graph.loads(each, request) && graph.openTargetOf(each, request);
      if (target) reached.add(target);
    }
  }
  return reached.has(module);
}

function hasTypes({ context: { graph }, module }: Source, request: Request): boolean {
  const resolution = graph.resolutionOf(module, request);
  return resolution.kind === "file" && (resolution.declarations !== undefined || /\.[cm]?tsx?$/.test(resolution.path));
}

function obstacleAt(source: Source, moved: Request): ReplaceObstacle | undefined {
  const { context, module, request } = source;
  const { graph } = context;
  const details = { specifier: quoted(moved.specifier), package: packageNameOf(moved.specifier) };
  const rule = graph.ruleReplacing(module.asImporter(request), request.specifier, moved.specifier);
  if (rule) return { reason: "configured", cause: rule, details: { specifier: quoted(request.specifier) } };
  const target = graph.targetOf(module, moved);
  if (target.kind !== "module") return undefined;
  const loads = graph.loads(module, request);
  if (loads && isDeclarationFile(target.path) && !isTrusted(source, moved.specifier) && request.kind !== "star")
    return { reason: "missing-module", details: { ...details, member: request.specifier } };
  if (target.isOwn)
    return target === module || (loads && isLoadedBy(source, target)) ? { reason: "cycle", details } : undefined;
  if (details.package === undefined || isTrusted(source, moved.specifier)) return undefined;

  const isNewFormat = loads && isEsm(target) && !isEsm(graph.targetOf(module, request));
  const tool = isNewFormat && graph.project.limits.againstEsm(moved.specifier, module.asImporter(request));
  if (tool) return { reason: "esm-only", details: { ...details, tool } };
  const losesTypes =
    module.facts.language === "ts" &&
    request.bindings.length > 0 &&
    hasTypes(source, request) &&
    !hasTypes(source, moved);
  const isDeclared = () => graph.importersOf(target).some((each) => each.request.kind === "augment");
  return losesTypes && !isDeclared() ? { reason: "untyped", details } : undefined;
}

/** `member` is what is wanted there, for messages. */
export function addressOf(source: Source, wanted: string, member: string): NewModule | ReplaceObstacle {
  const { context, module, request } = source;
  const path = specifierOf(source, wanted, member);
  if (typeof path !== "string") return path;
  const query = /\?.*/s.exec(request.specifier)?.[0] ?? "";
  const moved = redirected(request, path + query);
  const resolution = context.graph.resolutionOf(module, moved);
  const target = resolution.kind === "file" ? resolution.path : undefined;
  return obstacleAt(source, moved) ?? { specifier: moved.specifier, target, request: moved };
}
