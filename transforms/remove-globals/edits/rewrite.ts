// Collects what one change takes out of its files and what it binds in them.

import type { CodeValue, Edit, Module, NewBinding, Parts, Request, Span } from "../../../src/sdk/index.js";
import { aliasFor, append, code, contains, NAMESPACE, nameForModule, replace } from "../../../src/sdk/index.js";
import type { GlobalUse } from "../facts/free-use.js";
import { outlineOf } from "../facts/outline.js";
import type { InjectedCopy, InjectionSource } from "../facts/types.js";
import type { Injection } from "../injections/injection.js";
import { isInside, requestOf, spansOf } from "../injections/injection.js";
import { changeTo } from "../injections/obstacles.js";
import type { GlobalsContext } from "../options.js";
import type { Schedule } from "../schedule.js";

/** Adds a binding to the list under a key, unless an equal one is there. Returns the one in the list. */
export function addBinding<Key>(lists: Map<Key, NewBinding[]>, key: Key, binding: NewBinding): NewBinding {
  const known = lists.get(key)?.find(({ imported, local }) => imported === binding.imported && local === binding.local);
  if (!known) append(lists, key, binding);
  return known ?? binding;
}

export class GlobalRewrite {
  readonly edits: Edit[] = [];
  /** The code that the change takes out of each file. */
  readonly gone = new Map<Module, Span[]>();
  /** The names of the exports that the new code uses. */
  readonly taken = new Set<string>();
  /** Requests that are removed, and leave no bare import behind. */
  readonly dropped = new Set<Request>();
  /** Modules that gain a statement. */
  readonly linked = new Set<Module>();
  /** The new bindings that are declared where an injection's own file requests each source. */
  readonly bindings = new Map<InjectionSource, NewBinding[]>();
  /** Sources whose variable the new code names. */
  readonly named = new Set<InjectionSource>();
  /** The injections that go, and the statements that take the place of each. */
  readonly injections = new Map<Injection, Parts>();

  constructor(
    readonly context: GlobalsContext,
    readonly schedule: Schedule,
  ) {}

  /** Notes that some edit removes this code. */
  markGone(module: Module, span: Span): void {
    append(this.gone, module, span);
  }

  isGone(module: Module, span: Span): boolean {
    return isInside(this.gone.get(module) ?? [], span);
  }

  remove(module: Module, span: Span, frees?: string[]): void {
    this.markGone(module, span);
    this.edits.push({ kind: "remove", module, span, frees });
  }

  /** A binding that is declared where the injection's own file requests the source. */
  bind({ source, imported }: InjectedCopy, local?: string): NewBinding {
    this.taken.add(imported);
    const prefix = source.local && source.local !== "exports" ? source.local : nameForModule(source.specifier);
    const candidates = imported === NAMESPACE ? [prefix] : [imported, aliasFor(prefix, imported)];
    return addBinding(this.bindings, source, { imported, local, candidates });
  }

  /** Whether the injection's own file can bind an export by name. */
  canBind({ module }: Injection, { source, imported }: InjectedCopy): boolean {
    if (source.local !== undefined && source.request === undefined) return false;
    const request = requestOf(module, source);
    const { graph } = this.context;
    if (request.kind === "import-equals" || graph.mockLacking(module, request, imported)) return false;
    return graph.memberOf(module, request, imported).status === "present";
  }

  /** `module.name`, read afresh. */
  member({ source, imported }: InjectedCopy): CodeValue {
    this.taken.add(imported);
    if (source.local) this.named.add(source);
    return code.member(source.local ?? this.bind({ source, imported: NAMESPACE }), imported);
  }

  /** The value that an export has where its injection stands. */
  valueOf(injection: Injection, copy: InjectedCopy): CodeValue {
    const { source } = copy;
    const isCopiedEarlier = source.local !== undefined && (source.kind !== "import" || source.isDefault);
    const isExact = !isCopiedEarlier || (injection.isTopLevel && !changeTo(this.context.graph, injection.module, copy));
    return isExact && this.canBind(injection, copy) ? this.bind(copy) : this.member(copy);
  }

  /** Puts a binding or a member in the place of a use, unless the use already has the binding's name. */
  replaceUse(module: Module, use: GlobalUse, value: CodeValue): void {
    const binding = typeof value === "object" && "imported" in value ? (value as NewBinding) : undefined;
    if (binding?.local === module.textOf(use)) return;
    if (binding && use.role === "tag") binding.usedAs = { tag: true };
    this.edits.push(replace(module, use, use.isShorthand ? code.property(use.name, value) : code.value(value)));
  }

  /** Takes an injection out, and puts these statements in its place. */
  removeInjection(injection: Injection, statements: Parts): void {
    this.injections.set(injection, statements);
    for (const span of spansOf(injection)) this.markGone(injection.module, span);
  }

  /** Whether anything but comments is left of a file, once its dropped requests are gone too. */
  hasCodeLeft(module: Module, alsoGone: readonly Request[] = []): boolean {
    const requests = module.facts.requests.filter((each) => this.dropped.has(each) || alsoGone.includes(each));
    const spans = [...(this.gone.get(module) ?? []), ...requests.map((each) => each.declarator?.statement ?? each)];
    const isGone = (statement: Span) => spans.some((span) => contains(span, statement));
    return module.facts.component !== undefined || !module.read(outlineOf).statements.every(isGone);
  }
}
