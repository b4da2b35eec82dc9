// Collects what one change takes out of its files and what it binds in them.

import type { Edit, Module, NewBinding, Parts, Request, Span } from "../../src/sdk/index.js";
import { accessTo, append, contains, NAMESPACE, nameForModule, replace } from "../../src/sdk/index.js";
import type { GlobalUse } from "./facts/free-use.js";
import type { InjectedCopy, InjectionSource } from "./facts/injections/types.js";
import { outlineOf } from "./facts/outline.js";
import { changeTo } from "./hacks.js";
import type { Injection } from "./injection.js";
import { isInside, requestOf, spansOf } from "./injection.js";
import type { Run } from "./options.js";
import type { Schedule } from "./schedule.js";

/** Adds a binding to the list under a key, unless an equal one is there. Returns the one in the list. */
export function addBinding<Key>(lists: Map<Key, NewBinding[]>, key: Key, binding: NewBinding): NewBinding {
  const known = lists.get(key)?.find(({ imported, local }) => imported === binding.imported && local === binding.local);
  if (!known) append(lists, key, binding);
  return known ?? binding;
}

export class GlobalRewrite {
  readonly edits: Edit[] = [];
  readonly gone = new Map<Module, Span[]>();
  /** The names of the exports that the new code uses. */
  readonly taken = new Set<string>();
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

  /** A binding that is declared where the hack's own file requests the source. */
  bind({ source, imported }: InjectedCopy, local?: string): NewBinding {
    this.taken.add(imported);
    const prefix = source.local && source.local !== "exports" ? source.local : nameForModule(source.specifier);
    const candidates = imported === NAMESPACE ? [prefix] : [imported, `${prefix}_${imported}`];
    return addBinding(this.bindings, source, { imported, local, candidates });
  }

  /** Whether the hack's own file can bind an export by name. */
  canBind({ module }: Injection, { source, imported }: InjectedCopy): boolean {
    if (source.local !== undefined && source.request === undefined) return false;
    const request = requestOf(module, source);
    return request.kind !== "import-equals" && this.run.graph.memberOf(module, request, imported).status === "present";
  }

  /** `module.name`, read afresh. */
  member({ source, imported }: InjectedCopy): Parts {
    this.taken.add(imported);
    if (source.local) this.named.add(source);
    return [source.local ?? this.bind({ source, imported: NAMESPACE }), accessTo(imported)];
  }

  /** The value that an export has where its hack stands. */
  valueOf(hack: Injection, copy: InjectedCopy): Parts {
    const { source } = copy;
    const isCopiedEarlier = source.local !== undefined && (source.kind !== "import" || source.isDefault);
    const isExact = !isCopiedEarlier || (hack.isTopLevel && !changeTo(this.run.graph, hack.module, copy));
    return isExact && this.canBind(hack, copy) ? [this.bind(copy)] : this.member(copy);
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
    const requests = module.facts.requests.filter((each) => this.dropped.has(each) || alsoGone.includes(each));
    const spans = [...(this.gone.get(module) ?? []), ...requests.map((each) => each.declarator?.statement ?? each)];
    const isGone = (statement: Span) => spans.some((span) => contains(span, statement));
    return module.facts.component !== undefined || !module.read(outlineOf).statements.every(isGone);
  }
}
