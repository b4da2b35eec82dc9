// How one file can get at an export that an injection gave it.

import type { Module, Request, Span } from "../../../src/sdk/index.js";
import { endOfImports, nextLineAfter, skipAt, statementOf } from "../../../src/sdk/index.js";
import { outlineOf } from "../facts/outline.js";
import type { InjectedCopy } from "../facts/types.js";
import type { Injection } from "../injections/injection.js";
import { requestOf, requestTo } from "../injections/injection.js";
import type { GlobalsContext } from "../options.js";
import type { Schedule } from "../schedule.js";

/** A new request, and where it goes if that is not after the file's other imports. */
export interface GlobalAccess {
  request: Request;
  target?: string;
  offset?: number;
  /** The statement `require("m");` for that very module, whose place it takes. */
  bare?: Span;
}

export type AccessResult = GlobalAccess | "cannot-import" | "load-order";

function kindFor({ graph }: GlobalsContext, module: Module): "import" | "require" {
  const { facts, runtime, path } = module;
  if (facts.syntax === "esm" || facts.component) return "import";
  if (facts.language === "ts") return runtime.isCompiledToCommonJs && !runtime.elidesImports ? "require" : "import";
  if (facts.syntax === "commonjs" || path.endsWith(".cjs")) return "require";
  const isImported = graph.importersOf(module).some(({ request }) => request.kind === "import");
  return runtime.format === "esm" || (runtime.interop !== "node" && isImported) ? "import" : "require";
}

/** A request in this file for the very module that the injection copies from, if one can be written. */
function requestFor(
  context: GlobalsContext,
  module: Module,
  injection: Injection,
  { source }: InjectedCopy,
): GlobalAccess | undefined {
  const { graph } = context;
  const { project } = graph;
  const kind = kindFor(context, module);
  const importer = module.asImporter({ kind });
  const original = requestOf(injection.module, source);
  const like = { specifier: source.specifier, importer: injection.module.asImporter(original) };
  const target = graph.targetOf(injection.module, original);
  if (target.kind === "builtin") return { request: requestTo(source.specifier, kind) };
  if (target.kind !== "module") return undefined;
  const isEsm = target.facts.syntax === "esm" && (target.runtime.format === "esm" || target.facts.language === "js");
  const isCompiled = module.runtime.interop === "bundler" && module.facts.syntax === "esm";
  const isRequiredToday = like.importer.loader === "require" && module.runtime.interop !== "node";
  if (importer.loader === "require" && isEsm && !isCompiled && !isRequiredToday) return undefined;

  const { requests } = module.facts;
  const habit = requests.find(({ specifier }) => specifier.startsWith("."));
  const isRelative = source.specifier.startsWith(".");
  const style = habit && isRelative ? { specifier: habit.specifier, importer } : like;
  const sharesPackage = () =>
    module.package === injection.module.package || project.sharesDependency(source.specifier, like.importer, importer);
  const candidates = [
    () => requests.find((request) => request.kind === kind && graph.targetOf(module, request) === target)?.specifier,
    () => (!isRelative && sharesPackage() ? source.specifier : undefined),
    () => project.specifierFor(target.path, importer, style),
  ];
  for (const candidate of candidates) {
    const specifier = candidate();
    const request = specifier === undefined ? undefined : requestTo(specifier, kind);
    if (request && graph.targetOf(module, request) === target) return { request, target: target.path };
  }
  return undefined;
}

/** Whether a request makes up a statement of the top level, alone or with its declaration. */
function isStatement(module: Module, request: Request): boolean {
  const { start, end } = request.declarator?.statement ?? request;
  return module.read(outlineOf).statements.some((each) => each.start === start && each.end === end);
}

function bareRequireOf({ graph }: GlobalsContext, module: Module, target: Module): Span | undefined {
  const bare = module.facts.requests
    .filter((each) => each.kind === "require" && !each.declarator && graph.openTargetOf(module, each) === target)
    .find((each) => !module.isIgnored(each) && isStatement(module, each));
  return bare && { start: bare.start, end: skipAt(/;/y, module.text, bare.end) };
}

export function findAccess(
  context: GlobalsContext,
  schedule: Schedule,
  module: Module,
  injection: Injection,
  copy: InjectedCopy,
): AccessResult {
  const access = requestFor(context, module, injection, copy);
  if (!access) return "cannot-import";
  const target = context.graph.openTargetOf(module, access.request);
  if (!target) return access;
  const copies = access.request.kind === "require";
  if (target === module && copies) return "cannot-import";
  const timing = copies || module.runtime.isCompiledToCommonJs ? "inline" : "hoisted";
  const usual = endOfImports(module) ?? module.facts.bodyStart;
  const bare = copies ? bareRequireOf(context, module, target) : undefined;
  if (bare && bare.end <= usual + 1 && schedule.tryLink(module, { target, offset: bare.end, timing }, copies))
    return { ...access, bare };
  if (schedule.tryLink(module, { target, offset: usual, timing }, copies)) return access;

  // `start(); require("./setup");` can take the new `require` on the line after that.
  const [after] = copies ? schedule.offsetsAfterLoading(module, target) : [];
  const loader = module.facts.requests.find(({ end }) => end === after);
  const { text } = module;
  const line = loader && isStatement(module, loader) ? statementOf(text, loader) : undefined;
  const offset = line && text[line.start - 1] === "\n" && nextLineAfter(text, skipAt(/;/y, text, line.end));
  return offset && schedule.tryLink(module, { target, offset, timing }, copies) ? { ...access, offset } : "load-order";
}
