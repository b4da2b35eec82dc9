// Collects what one change takes out of its files and what it binds in them, and turns that into edits.
import type { GlobalUse } from "../../src/facts/global-uses.js";
import type { Copy, Source } from "../../src/facts/injections/types.js";
import { NAMESPACE, type Request, type Span } from "../../src/facts/types.js";
import { finalRole, isErased } from "../../src/facts/uses.js";
import { type Injection, requestOf } from "../../src/graph/injections.js";
import { loadOrderOf } from "../../src/graph/load-order.js";
import { elidesImports, loads, openTargetOf } from "../../src/graph/loads.js";
import { memberOf } from "../../src/graph/member.js";
import {
  type Edit,
  type Module,
  type NewBinding,
  type NewRequest,
  type Parts,
  replace,
} from "../../src/plan/change.js";
import { isIdentifierName, toIdentifier } from "../../src/plan/identifiers.js";
import { changeTo, isInside, spansOf } from "./hacks.js";
import type { Run } from "./reasons.js";
import type { Schedule } from "./schedule.js";

export const accessOf = (name: string): string => (isIdentifierName(name) ? `.${name}` : `[${JSON.stringify(name)}]`);

/** What to call a module: `./string-tools/index.js` gives `stringTools`. */
export const stemOf = (specifier: string): string =>
  toIdentifier(
    specifier
      .replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, "")
      .split(/[/:]/)
      .at(-1) || "module",
  );

export class Rewrite {
  readonly edits: Edit[] = [];
  readonly gone = new Map<Module, Span[]>();
  /** Exports that the new code takes, by the file that they are asked of. */
  readonly taken = new Map<unknown, Set<string>>();
  /** Requests that go without a trace. */
  readonly dropped = new Set<Request>();
  /** Modules that gain a statement. */
  readonly linked = new Set<Module>();
  readonly #bindings = new Map<Source, NewBinding[]>();
  /** Sources whose variable the new code names. */
  readonly #named = new Set<Source>();
  readonly #hacks = new Map<Injection, Parts[]>();

  constructor(
    readonly run: Run,
    readonly schedule: Schedule,
  ) {}

  forget(module: Module, span: Span): void {
    this.gone.set(module, [...(this.gone.get(module) ?? []), span]);
  }

  isGone(module: Module, span: Span): boolean {
    return isInside(this.gone.get(module) ?? [], span);
  }

  remove(module: Module, span: Span, frees?: string[]): void {
    this.forget(module, span);
    this.edits.push({ kind: "remove", module, span, frees });
  }

  take(hack: Injection, { source, imported }: Copy): void {
    const target = this.run.graph.targetOf(hack.module, requestOf(hack.module, source));
    this.taken.set(target, (this.taken.get(target) ?? new Set<string>()).add(imported));
  }

  /** A binding that is declared where the hack's own file requests the source. */
  bind(hack: Injection, copy: Copy, local?: string): NewBinding {
    const { source, imported } = copy;
    const bindings = this.#bindings.get(source) ?? [];
    this.#bindings.set(source, bindings);
    this.take(hack, copy);
    const prefix = source.local && source.local !== "exports" ? source.local : stemOf(source.specifier);
    const wishes = imported === NAMESPACE ? [prefix] : [imported, `${prefix}_${imported}`];
    const binding = bindings.find((each) => each.imported === imported && each.local === local);
    return binding ?? (bindings[bindings.push({ imported, local, wishes }) - 1] as NewBinding);
  }

  /** Whether the hack's own file can bind an export by name. */
  canBind({ module }: Injection, { source, imported }: Copy): boolean {
    if (source.local !== undefined && source.request === undefined) return false;
    const request = requestOf(module, source);
    return request.kind !== "import-equals" && memberOf(this.run.graph, module, request, imported).status === "present";
  }

  /** `module.name`, read afresh. */
  member(hack: Injection, copy: Copy): Parts {
    const { source, imported } = copy;
    this.take(hack, copy);
    if (source.local) this.#named.add(source);
    return [source.local ?? this.bind(hack, { source, imported: NAMESPACE }), accessOf(imported)];
  }

  /** The value that an export has where its hack stands. */
  valueOf(hack: Injection, copy: Copy): Parts {
    const { source } = copy;
    const isCopiedEarlier = source.local !== undefined && (source.kind !== "import" || source.isDefault);
    const isExact = !isCopiedEarlier || (hack.isTopLevel && !changeTo(this.run.graph, hack.module, copy));
    return isExact && this.canBind(hack, copy) ? [this.bind(hack, copy)] : this.member(hack, copy);
  }

  respell(module: Module, use: GlobalUse, parts: Parts): void {
    const [only] = parts;
    if (parts.length === 1 && typeof only === "object" && only.local === module.textOf(use)) return;
    if (typeof only === "object" && use.role === "tag") only.usedAs = { tag: true };
    this.edits.push(replace(module, use, ...(use.isShorthand ? [`${use.name}: `] : []), ...parts));
  }

  /** Takes a hack out, and puts these statements in its place. */
  retire(hack: Injection, statements: Parts[]): void {
    this.#hacks.set(hack, statements);
    for (const span of spansOf(hack)) this.forget(hack.module, span);
  }

  /** Whether a module must go on being loaded by a request that binds nothing any more. */
  #mustLoad(module: Module, request: Request): boolean {
    const { graph } = this.run;
    if (!loads(graph, module, request)) return false;
    const target = graph.targetOf(module, request);
    if (target.kind !== "module") return target.kind !== "builtin";
    if (target === module) return false;
    return openTargetOf(graph, module, request)
      ? !this.schedule.isInert(target)
      : loadOrderOf(graph).of(target).length > 0;
  }

  /** The requests that stand inside a hack become statements of their own. */
  #inlineRequestsOf(hack: Injection): NewRequest[] {
    const { module, sources } = hack;
    const written = module.facts.requests.filter((request) => isInside(spansOf(hack), request));
    const inline = sources.filter((source) =>
      source.request === undefined ? source.local === undefined : written.includes(requestOf(module, source)),
    );
    const others = written.filter((request) => !inline.some((source) => requestOf(module, source) === request));
    const all = [
      ...others.map((request) => ({ request, bindings: [] })),
      ...inline.map((source) => ({ request: requestOf(module, source), bindings: this.#bindings.get(source) ?? [] })),
    ];
    for (const source of inline) this.#bindings.delete(source);
    return all.flatMap(({ request, bindings }): NewRequest[] => {
      const { specifier } = request;
      const kind = request.kind as NewRequest["kind"];
      // Without the `await`, what is pending by then would run later.
      const mustWait = () => kind === "dynamic" && loadOrderOf(this.run.graph).of(module).length > 1;
      const isPending = () => kind === "dynamic" && module.loading.effects.some(({ end }) => end <= hack.start);
      if (bindings.length > 0 || this.#mustLoad(module, request) || mustWait() || isPending())
        return [{ kind, specifier, bindings }];
      this.dropped.add(request);
      return [];
    });
  }

  #replaceHack(hack: Injection, statements: Parts[]): void {
    const { module, chain, cuts, start, end } = hack;
    const { text } = module;
    if (chain) {
      const request = requestOf(module, hack.sources[0] as Source);
      if (chain.isAlone && !this.#mustLoad(module, request)) this.remove(module, chain);
      else this.edits.push(replace(module, hack));
      return;
    }
    const add = this.#inlineRequestsOf(hack);
    const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
    const semicolon = text[end - 1] === ";" || /;\s*$/m.test(text) ? ";" : "";
    const parts = statements.flatMap((each, index) => [
      ...(index > 0 || cuts ? [`\n${margin}`] : []),
      ...each,
      semicolon,
    ]);
    const isVacated = !cuts && hack.into !== "with" && parts.length === 0;
    if (add.length > 0) {
      this.linked.add(module);
      this.edits.push({ kind: "insert", module, span: { start, end: isVacated ? end : start }, add });
    }
    if (cuts)
      this.edits.push(...cuts.map((cut) => replace(module, cut)), replace(module, { start: end, end }, ...parts));
    else if (parts.length > 0) this.edits.push(replace(module, { start, end }, ...parts));
    else if (isVacated && add.length === 0) this.edits.push({ kind: "remove", module, span: { start, end } });
  }

  #relink(module: Module, request: Request, sources: readonly Source[], isLastImport: () => boolean): void {
    const bindings = sources.flatMap((source) => this.#bindings.get(source) ?? []);
    const remaining = ({ uses }: Request["bindings"][number]) => uses.filter((use) => !this.isGone(module, use));
    const isNamed = (local: string) => sources.some((source) => source.local === local && this.#named.has(source));
    const drop = request.bindings.filter(
      (binding) =>
        (binding.uses.length > 0 || sources.some(({ local }) => local === binding.local)) &&
        remaining(binding).length === 0 &&
        !isNamed(binding.local),
    );
    const kept = request.bindings.filter((binding) => !drop.includes(binding));
    const stillLoads = kept.some(
      (binding) =>
        !elidesImports(module) || isNamed(binding.local) || !remaining(binding).map(finalRole).every(isErased),
    );
    const isAffected = request.bindings.some((binding) => remaining(binding).length < binding.uses.length);
    const needsBare =
      bindings.length === 0 &&
      !stillLoads &&
      (isAffected || drop.length > 0) &&
      (this.#mustLoad(module, request) || (kept.length === 0 && isLastImport()));
    if (drop.length + bindings.length === 0 && !needsBare) return;
    // A declarator among others has no statement to turn into, and an import of types none to stay as.
    if (
      bindings.length === 0 &&
      kept.length === 0 &&
      ((request.declarator && !request.declarator.statement) || (needsBare && request.typeOnly))
    )
      return;
    const kind = request.kind === "import-equals" ? "import" : (request.kind as NewRequest["kind"]);
    const add = bindings.length > 0 || needsBare ? [{ kind, specifier: request.specifier, bindings }] : [];
    if (add.length + kept.length === 0) this.dropped.add(request);
    this.edits.push({ kind: "relink", module, request, drop, add });
  }

  /** Whether anything but comments is left of a file, once its dropped requests are gone too. */
  hasCodeLeft(module: Module, alsoGone: readonly Request[] = []): boolean {
    const { text, facts } = module;
    const requests = facts.requests.filter((request) => this.dropped.has(request) || alsoGone.includes(request));
    const spans = [...(this.gone.get(module) ?? []), ...requests.map((each) => each.declarator?.statement ?? each)];
    let [at, rest] = [facts.bodyStart, ""];
    for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
      rest += text.slice(at, Math.max(at, start));
      at = Math.max(at, end);
    }
    return /[^\s;]/.test((rest + text.slice(at)).replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ""));
  }

  /** To be called once all that goes is known. */
  settle(): void {
    for (const [hack, statements] of this.#hacks) this.#replaceHack(hack, statements);
    for (const module of this.gone.keys()) {
      const { requests, exports, language } = module.facts;
      const sources = [
        ...new Set([...this.#hacks.keys()].flatMap((hack) => (hack.module === module ? hack.sources : []))),
      ];
      for (const [index, request] of requests.entries()) {
        const isStatement = request.kind === "import" || request.kind === "import-equals" || request.declarator;
        // Without an import, TypeScript would read the file as a script, whose declarations are global.
        const isLastImport = () =>
          language === "ts" &&
          exports.length === 0 &&
          !this.linked.has(module) &&
          requests.every((other) => other === request || other.kind === "type" || this.dropped.has(other)) &&
          this.hasCodeLeft(module, [request]);
        if (isStatement && !this.isGone(module, request) && !module.isIgnored(request))
          this.#relink(
            module,
            request,
            sources.filter((source) => source.request === index),
            isLastImport,
          );
      }
    }
  }
}
