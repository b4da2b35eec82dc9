// Turns what a rewrite has collected into edits of the injections and of the requests that fed them.

import type { Module, NewRequest, Parts, Request } from "../../../src/sdk/index.js";
import { finalRole, indentAt, isErased, replace } from "../../../src/sdk/index.js";
import type { InjectionSource } from "../facts/types.js";
import type { Injection } from "../injections/injection.js";
import { isInside, requestOf, spansOf } from "../injections/injection.js";
import type { GlobalRewrite } from "./rewrite.js";

/** Whether a module must go on being loaded by a request that binds nothing any more. */
function mustLoad(rewrite: GlobalRewrite, module: Module, request: Request): boolean {
  const { graph } = rewrite.context;
  if (!graph.loads(module, request)) return false;
  const target = graph.targetOf(module, request);
  if (target.kind !== "module") return target.kind !== "builtin";
  if (target === module) return false;
  if (graph.copiesChangingCommonJs(module, request)) return true;
  const holdsInjection = [...rewrite.injections.keys()].some((injection) => injection.module === target);
  if (rewrite.gone.has(target) && !holdsInjection && !rewrite.linked.has(target) && !rewrite.hasCodeLeft(target))
    return false;
  return graph.openTargetOf(module, request)
    ? !rewrite.schedule.isInert(target)
    : graph.loadOrderOf().hasEffects([target]);
}

/** The requests that stand inside an injection become statements of their own. */
function inlineRequestsOf(rewrite: GlobalRewrite, injection: Injection): NewRequest[] {
  const { module, sources } = injection;
  const written = module.facts.requests.filter((request) => isInside(spansOf(injection), request));
  const inline = sources.filter((source) =>
    source.request === undefined ? source.local === undefined : written.includes(requestOf(module, source)),
  );
  const others = written.filter((request) => !inline.some((source) => requestOf(module, source) === request));
  const all = [
    ...others.map((request) => ({ request, bindings: [] })),
    ...inline.map((source) => ({ request: requestOf(module, source), bindings: rewrite.bindings.get(source) ?? [] })),
  ];
  for (const source of inline) rewrite.bindings.delete(source);
  return all.flatMap(({ request, bindings }): NewRequest[] => {
    const { specifier } = request;
    const kind = request.kind as NewRequest["kind"];
    // This module came through a barrel's `export * as`, and the import of that barrel is handled on its own.
    if (kind === "import" && bindings.length === 0) return [];
    // An `await import()` lets pending callbacks run. Without it, they would run later.
    const awaits = kind === "dynamic" && !injection.hook?.statement;
    const mustWait = () => awaits && rewrite.context.graph.loadOrderOf().of(module).length > 1;
    const isPending = () => awaits && module.loading.effects.some(({ end }) => end <= injection.start);
    if (bindings.length > 0 || mustLoad(rewrite, module, request) || mustWait() || isPending())
      return [{ kind, specifier, bindings }];
    rewrite.dropped.add(request);
    return [];
  });
}

function replaceInjection(rewrite: GlobalRewrite, injection: Injection, statements: Parts): void {
  const { module, chain, cuts, hook, start, end } = injection;
  const { text } = module;
  if (chain) {
    const request = requestOf(module, injection.sources[0] as InjectionSource);
    if (chain.isAlone && !mustLoad(rewrite, module, request)) rewrite.remove(module, chain);
    else rewrite.edits.push(replace(module, injection));
    return;
  }
  const requests = inlineRequestsOf(rewrite, injection);
  const add = requests.filter(({ kind }) => kind !== "import");
  const imports = requests.filter(({ kind }) => kind === "import");
  if (requests.length > 0) rewrite.linked.add(module);
  if (imports.length > 0) rewrite.edits.push({ kind: "insert", module, add: imports });
  const semicolon = text[end - 1] === ";" || /;\s*$/m.test(text);
  const margin = indentAt(text, start);
  const newLine = `\n${margin}${hook?.isExpressionBody ? "  " : ""}`;
  const parts = statements.flatMap((each, index) => (index > 0 || cuts ? [newLine, each] : [each]));
  if (hook?.isExpressionBody && add.length > 0 && parts.length > 0) parts.unshift("  ");
  const isEmptied = !cuts && injection.into !== "with" && parts.length === 0;
  if (hook?.statement && isEmptied && add.length === 0) return rewrite.remove(module, hook.statement);
  // `before(() => inject())` needs braces around what takes the place of its body.
  if (hook?.isExpressionBody) rewrite.edits.push(replace(module, { start, end: start }, `{${newLine}`));
  // Inside a function, only the code that replaces the injection needs the new variables.
  const scope = injection.within === undefined ? undefined : { start, end };
  if (add.length > 0)
    rewrite.edits.push({ kind: "insert", module, span: { start, end: isEmptied ? end : start }, scope, add });
  for (const cut of cuts ?? []) rewrite.edits.push(replace(module, cut));
  if (parts.length > 0)
    rewrite.edits.push({ ...replace(module, { start: cuts ? end : start, end }, ...parts), semicolon });
  else if (isEmptied && add.length === 0) rewrite.edits.push({ kind: "remove", module, span: { start, end } });
  if (hook?.isExpressionBody) rewrite.edits.push(replace(module, { start: end, end }, `\n${margin}}`));
}

/** Without an import, TypeScript would read the file as a script, whose declarations are global. */
function isLastImport(rewrite: GlobalRewrite, module: Module, request: Request): boolean {
  const { requests, exports, language } = module.facts;
  if (language !== "ts" || exports.length > 0 || rewrite.linked.has(module)) return false;
  const isLast = requests.every((other) => other === request || other.kind === "type" || rewrite.dropped.has(other));
  return isLast && rewrite.hasCodeLeft(module, [request]);
}

function relink(rewrite: GlobalRewrite, module: Module, request: Request, sources: readonly InjectionSource[]): void {
  const bindings = sources.flatMap((source) => rewrite.bindings.get(source) ?? []);
  const remaining = ({ uses }: Request["bindings"][number]) => uses.filter((use) => !rewrite.isGone(module, use));
  const isNamed = (local: string) => sources.some((source) => source.local === local && rewrite.named.has(source));
  const drop = request.bindings.filter(
    (binding) =>
      (binding.uses.length > 0 || sources.some(({ local }) => local === binding.local)) &&
      remaining(binding).length === 0 &&
      !isNamed(binding.local),
  );
  const kept = request.bindings.filter((binding) => !drop.includes(binding));
  const stillLoads = kept.some(
    (binding) =>
      !module.runtime.elidesImports || isNamed(binding.local) || !remaining(binding).map(finalRole).every(isErased),
  );
  const isAffected = request.bindings.some((binding) => remaining(binding).length < binding.uses.length);
  const needsBare =
    bindings.length === 0 &&
    !stillLoads &&
    (isAffected || drop.length > 0) &&
    (mustLoad(rewrite, module, request) || (kept.length === 0 && isLastImport(rewrite, module, request)));
  if (drop.length + bindings.length === 0 && !needsBare) return;
  // Neither one declarator among others nor an import of types can become a bare import, so they stay.
  const cannotBeBare = (request.declarator && !request.declarator.statement) || (needsBare && request.typeOnly);
  if (bindings.length + kept.length === 0 && cannotBeBare) return;
  const kind = request.kind === "import-equals" ? "import" : (request.kind as NewRequest["kind"]);
  const add = bindings.length > 0 || needsBare ? [{ kind, specifier: request.specifier, bindings }] : [];
  if (add.length + kept.length === 0) rewrite.dropped.add(request);
  rewrite.edits.push({ kind: "relink", module, request, drop, add });
}

/** To be called once all that goes is known. */
export function applyEdits(rewrite: GlobalRewrite): void {
  for (const [injection, statements] of rewrite.injections) replaceInjection(rewrite, injection, statements);
  for (const module of rewrite.gone.keys()) {
    const own = [...rewrite.injections.keys()].filter((injection) => injection.module === module);
    const sources = [...new Set(own.flatMap((injection) => injection.sources))];
    for (const [index, request] of module.facts.requests.entries()) {
      const isStatement = request.kind === "import" || request.kind === "import-equals" || request.declarator;
      if (!isStatement || rewrite.isGone(module, request) || module.isIgnored(request)) continue;
      const fed = sources.filter((source) => source.request === index);
      relink(rewrite, module, request, fed);
    }
  }
}
