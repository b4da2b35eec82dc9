// Turns what a rewrite has collected into edits of the hacks and of the requests that fed them.

import type { Module, NewRequest, Parts, Request } from "../../src/sdk/index.js";
import { finalRole, indentAt, isErased, replace } from "../../src/sdk/index.js";
import type { InjectionSource } from "./facts/injections/types.js";
import type { Injection } from "./injection.js";
import { isInside, requestOf, spansOf } from "./injection.js";
import type { GlobalRewrite } from "./rewrite.js";

/** Whether a module must go on being loaded by a request that binds nothing any more. */
function mustLoad(rewrite: GlobalRewrite, module: Module, request: Request): boolean {
  const { graph } = rewrite.run;
  if (!graph.loads(module, request)) return false;
  const target = graph.targetOf(module, request);
  if (target.kind !== "module") return target.kind !== "builtin";
  if (target === module) return false;
  if (graph.copiesChangingCommonJs(module, request)) return true;
  const holdsHack = [...rewrite.hacks.keys()].some((hack) => hack.module === target);
  if (rewrite.gone.has(target) && !holdsHack && !rewrite.linked.has(target) && !rewrite.hasCodeLeft(target))
    return false;
  return graph.openTargetOf(module, request)
    ? !rewrite.schedule.isInert(target)
    : graph.loadOrderOf().hasEffects([target]);
}

/** The requests that stand inside a hack become statements of their own. */
function inlineRequestsOf(rewrite: GlobalRewrite, hack: Injection): NewRequest[] {
  const { module, sources } = hack;
  const written = module.facts.requests.filter((request) => isInside(spansOf(hack), request));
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
    // The barrel that passed this module on is seen to where it is imported.
    if (kind === "import" && bindings.length === 0) return [];
    // Without the `await`, what is pending by then would run later.
    const mustWait = () => kind === "dynamic" && rewrite.run.graph.loadOrderOf().of(module).length > 1;
    const isPending = () => kind === "dynamic" && module.loading.effects.some(({ end }) => end <= hack.start);
    if (bindings.length > 0 || mustLoad(rewrite, module, request) || mustWait() || isPending())
      return [{ kind, specifier, bindings }];
    rewrite.dropped.add(request);
    return [];
  });
}

function replaceHack(rewrite: GlobalRewrite, hack: Injection, statements: Parts[]): void {
  const { module, chain, cuts, start, end } = hack;
  const { text } = module;
  if (chain) {
    const request = requestOf(module, hack.sources[0] as InjectionSource);
    if (chain.isAlone && !mustLoad(rewrite, module, request)) rewrite.remove(module, chain);
    else rewrite.edits.push(replace(module, hack));
    return;
  }
  const requests = inlineRequestsOf(rewrite, hack);
  const add = requests.filter(({ kind }) => kind !== "import");
  const imports = requests.filter(({ kind }) => kind === "import");
  if (requests.length > 0) rewrite.linked.add(module);
  if (imports.length > 0) rewrite.edits.push({ kind: "insert", module, add: imports });
  const margin = indentAt(text, start);
  const semicolon = text[end - 1] === ";" || /;\s*$/m.test(text) ? ";" : "";
  const parts = statements.flatMap((each, index) => [
    ...(index > 0 || cuts ? [`\n${margin}`] : []),
    ...each,
    semicolon,
  ]);
  const isVacated = !cuts && hack.into !== "with" && parts.length === 0;
  if (add.length > 0)
    rewrite.edits.push({ kind: "insert", module, span: { start, end: isVacated ? end : start }, add });
  if (cuts)
    rewrite.edits.push(...cuts.map((cut) => replace(module, cut)), replace(module, { start: end, end }, ...parts));
  else if (parts.length > 0) rewrite.edits.push(replace(module, { start, end }, ...parts));
  else if (isVacated && add.length === 0) rewrite.edits.push({ kind: "remove", module, span: { start, end } });
}

function relink(
  rewrite: GlobalRewrite,
  module: Module,
  request: Request,
  sources: readonly InjectionSource[],
  isLastImport: () => boolean,
): void {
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
    (mustLoad(rewrite, module, request) || (kept.length === 0 && isLastImport()));
  if (drop.length + bindings.length === 0 && !needsBare) return;
  // A declarator among others has no statement to turn into, and an import of types none to stay as.
  const cannotBeBare = (request.declarator && !request.declarator.statement) || (needsBare && request.typeOnly);
  if (bindings.length + kept.length === 0 && cannotBeBare) return;
  const kind = request.kind === "import-equals" ? "import" : (request.kind as NewRequest["kind"]);
  const add = bindings.length > 0 || needsBare ? [{ kind, specifier: request.specifier, bindings }] : [];
  if (add.length + kept.length === 0) rewrite.dropped.add(request);
  rewrite.edits.push({ kind: "relink", module, request, drop, add });
}

/** To be called once all that goes is known. */
export function settle(rewrite: GlobalRewrite): void {
  for (const [hack, statements] of rewrite.hacks) replaceHack(rewrite, hack, statements);
  for (const module of rewrite.gone.keys()) {
    const { requests, exports, language } = module.facts;
    const own = [...rewrite.hacks.keys()].filter((hack) => hack.module === module);
    const sources = [...new Set(own.flatMap((hack) => hack.sources))];
    for (const [index, request] of requests.entries()) {
      const isStatement = request.kind === "import" || request.kind === "import-equals" || request.declarator;
      // Without an import, TypeScript would read the file as a script, whose declarations are global.
      const isLastImport = () =>
        language === "ts" &&
        exports.length === 0 &&
        !rewrite.linked.has(module) &&
        requests.every((other) => other === request || other.kind === "type" || rewrite.dropped.has(other)) &&
        rewrite.hasCodeLeft(module, [request]);
      if (!isStatement || rewrite.isGone(module, request) || module.isIgnored(request)) continue;
      const fed = sources.filter((source) => source.request === index);
      relink(rewrite, module, request, fed, isLastImport);
    }
  }
}
