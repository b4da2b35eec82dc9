// Collects what one change takes out of its files and what it binds in them.

import type { Edit, Module, NewBinding, Parts, Request, Span } from "../../src/sdk/index.js";
import {
  accessTo,
  append,
  NAMESPACE,
  nameForModule,
  replace,
  textOutside,
  withoutComments,
} from "../../src/sdk/index.js";
import type { GlobalUse } from "./facts/free-use.js";
import type { InjectedCopy, InjectionSource } from "./facts/injections/types.js";
import { changeTo, isInside, spansOf } from "./hacks.js";
import { type Injection, requestOf } from "./injections.js";
import type { Run } from "./options.js";
import type { Schedule } from "./schedule.js";

export class GlobalRewrite {
  readonly edits: Edit[] = [];
  readonly gone = new Map<Module, Span[]>();
  /** Exports that the new code takes, by the file that they are asked of. */
  readonly taken = new Map<unknown, Set<string>>();
  /** Requests that go without a trace. */
  readonly dropped = new Set<Request>();
  /** Modules that gain a statement. */
  readonly linked = new Set<Module>();
  readonly bindings = new Map<InjectionSource, NewBinding[]>();
  /** Sources whose variable the new code names. */
  readonly named = new Set<InjectionSource>();
  readonly hacks = new Map<Injection, Parts[]>();

  constructor(
    readonly run: Run,
    readonly schedule: Schedule,
  ) {}

  forget(module: Module, span: Span): void {
    append(this.gone, module, span);
  }

  isGone(module: Module, span: Span): boolean {
    return isInside(this.gone.get(module) ?? [], span);
  }

  remove(module: Module, span: Span, frees?: string[]): void {
    this.forget(module, span);
    this.edits.push({ kind: "remove", module, span, frees });
  }

  take(hack: Injection, { source, imported }: InjectedCopy): void {
    const target = this.run.graph.targetOf(hack.module, requestOf(hack.module, source));
    this.taken.set(target, (this.taken.get(target) ?? new Set<string>()).add(imported));
  }

  /** A binding that is declared where the hack's own file requests the source. */
  bind(hack: Injection, copy: InjectedCopy, local?: string): NewBinding {
    const { source, imported } = copy;
    const bindings = this.bindings.get(source) ?? [];
    this.bindings.set(source, bindings);
    this.take(hack, copy);
    const prefix = source.local && source.local !== "exports" ? source.local : nameForModule(source.specifier);
    const candidates = imported === NAMESPACE ? [prefix] : [imported, `${prefix}_${imported}`];
    const binding = bindings.find((each) => each.imported === imported && each.local === local);
    return binding ?? (bindings[bindings.push({ imported, local, candidates }) - 1] as NewBinding);
  }

  /** Whether the hack's own file can bind an export by name. */
  canBind({ module }: Injection, { source, imported }: InjectedCopy): boolean {
    if (source.local !== undefined && source.request === undefined) return false;
    const request = requestOf(module, source);
    return request.kind !== "import-equals" && this.run.graph.memberOf(module, request, imported).status === "present";
  }

  /** `module.name`, read afresh. */
  member(hack: Injection, copy: InjectedCopy): Parts {
    const { source, imported } = copy;
    this.take(hack, copy);
    if (source.local) this.named.add(source);
    return [source.local ?? this.bind(hack, { source, imported: NAMESPACE }), accessTo(imported)];
  }

  /** The value that an export has where its hack stands. */
  valueOf(hack: Injection, copy: InjectedCopy): Parts {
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
    this.hacks.set(hack, statements);
    for (const span of spansOf(hack)) this.forget(hack.module, span);
  }

  /** Whether anything but comments is left of a file, once its dropped requests are gone too. */
  hasCodeLeft(module: Module, alsoGone: readonly Request[] = []): boolean {
    const { text, facts } = module;
    const requests = facts.requests.filter((request) => this.dropped.has(request) || alsoGone.includes(request));
    const spans = [...(this.gone.get(module) ?? []), ...requests.map((each) => each.declarator?.statement ?? each)];
    return /[^\s;]/.test(withoutComments(textOutside(text, [{ start: 0, end: facts.bodyStart }, ...spans])));
  }
}
