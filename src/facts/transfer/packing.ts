// Facts on their way from the thread that read them. As JSON they would take half as long to receive as to read.
// What comes out is kept for the whole run, so the most numerous objects have no room for what they lack, and share
// their equal parts.
import type { Loading } from "../side-effects/types.js";
import type { Binding, Export, Facts, MemberExpression, Request, Span, Use, Value } from "../types.js";

/** Numbers in the order of writing. Anything else stands in `values`, which survives JSON, and is written as its index. */
export interface Packed {
  numbers: Int32Array;
  values: unknown[];
}

/** A field that is added to the facts and not to this file fails the type check. */
type Whole<T> = { [Key in keyof Required<T>]: T[Key] };

const ABSENT = -1;
const NONE: never[] = [];

export class Packer {
  #numbers = new Int32Array(1 << 13);
  #length = 0;
  readonly #values: unknown[] = [];
  readonly #words = new Map<string, number>();

  finish(): Packed {
    return { numbers: this.#numbers.slice(0, this.#length), values: this.#values };
  }

  #number(number: number | boolean = ABSENT): void {
    if (this.#length === this.#numbers.length) {
      const longer = new Int32Array(this.#length * 2);
      longer.set(this.#numbers);
      this.#numbers = longer;
    }
    this.#numbers[this.#length++] = +number;
  }

  #span({ start, end }: Span): void {
    this.#number(start);
    this.#number(end);
  }

  value(value: unknown): void {
    this.#number(value === undefined ? ABSENT : this.#values.push(value) - 1);
  }

  #list(list: readonly unknown[]): void {
    this.value(list.length > 0 ? list : undefined);
  }

  #word(word: string | undefined): void {
    let index = word === undefined ? ABSENT : this.#words.get(word);
    if (index === undefined) {
      index = this.#values.push(word) - 1;
      this.#words.set(word as string, index);
    }
    this.#number(index);
  }

  #use(use: Use): void {
    const { member } = use;
    this.#span(use);
    this.#word(use.role);
    this.#word(member?.name);
    if (member) {
      this.#span(member);
      this.#word(member.role);
    }
    this.value(use.pattern);
    this.value(use.unwraps);
  }

  #binding(binding: Binding): void {
    this.#span(binding);
    this.#word(binding.imported);
    this.#word(binding.local);
    this.#number(binding.typeOnly);
    this.#number(binding.braced);
    this.#number(binding.uses.length);
    for (const use of binding.uses) this.#use(use);
  }

  #request(request: Request): void {
    this.#word(request.kind);
    this.#span(request);
    this.#word(request.specifier);
    this.#span(request.literal);
    this.#number(request.typeOnly);
    this.#number(request.topLevel);
    this.#number(request.bindings.length);
    for (const binding of request.bindings) this.#binding(binding);
    this.value(request.attributes);
    this.value(request.declarator);
    this.value(request.use);
  }

  #export(entry: Export): void {
    const { link, value } = entry;
    this.#span(entry);
    this.#word(entry.name);
    this.#word(entry.local);
    this.#number(link?.request);
    if (link) this.#number(link.binding);
    this.value(entry.list);
    this.#number(entry.typeOnly);
    this.value(entry.merged);
    this.#word(entry.meaning);
    this.value(entry.reassigned);
    if (value.kind === "imported" || (value.kind === "function" && value.readsThis !== undefined)) this.value(value);
    else this.#word(value.kind);
    this.value(entry.shape);
  }

  #loading(loading: Loading): void {
    this.#list(loading.effects);
    this.#list(loading.reads);
    this.#list(loading.observed);
    this.#list(loading.changes);
    this.#number(loading.readsGlobals);
    this.#number(loading.awaits);
    this.value(loading.definitions);
  }

  facts(facts: Facts): void {
    this.#word(facts.language);
    this.#word(facts.syntax);
    this.#number(facts.requests.length);
    for (const request of facts.requests) this.#request(request);
    this.#list(facts.patterns);
    this.#number(facts.exports.length);
    for (const entry of facts.exports) this.#export(entry);
    this.value(facts.commonjs);
    this.value(facts.topLevelNames);
    this.value(facts.innerScopes);
    this.#list(facts.free);
    this.#list(facts.directives);
    this.#number(facts.bodyStart);
    this.value(facts.dynamicScope);
    this.value(facts.jsx);
    this.#number(facts.hasDecorators);
    this.#list(facts.ignored);
    this.value(facts.component);
    this.#number(facts.loading !== undefined);
    if (facts.loading) this.#loading(facts.loading);
  }
}

const plainValues = new Map<string, Value>();
const links: Export["link"][][] = [];

/** Reads in the order in which `Packer` writes. */
export class Unpacker {
  readonly #numbers: Int32Array;
  readonly #values: readonly unknown[];
  #at = 0;

  constructor({ numbers, values }: Packed) {
    this.#numbers = numbers;
    this.#values = values;
  }

  #number(): number {
    return this.#numbers[this.#at++] as number;
  }

  #flag(): boolean {
    return this.#number() === 1;
  }

  value<T>(): T {
    const index = this.#number();
    return (index === ABSENT ? undefined : this.#values[index]) as T;
  }

  #list<T>(): T[] {
    return this.value() ?? NONE;
  }

  #each<T>(read: (this: Unpacker) => T): T[] {
    const length = this.#number();
    const items = length === 0 ? NONE : new Array<T>(length);
    for (let index = 0; index < length; index++) items[index] = read.call(this);
    return items;
  }

  #member(): Whole<MemberExpression> | undefined {
    const name = this.value<string | undefined>();
    return name === undefined ? undefined : { name, start: this.#number(), end: this.#number(), role: this.value() };
  }

  #use(): Use {
    const whole: Whole<Use> = {
      start: this.#number(),
      end: this.#number(),
      role: this.value(),
      member: this.#member(),
      pattern: this.value(),
      unwraps: this.value(),
    };
    const { start, end, role, member } = whole;
    if (whole.pattern || whole.unwraps) return whole;
    return member ? { start, end, role, member } : { start, end, role };
  }

  #binding(): Whole<Binding> {
    return {
      start: this.#number(),
      end: this.#number(),
      imported: this.value(),
      local: this.value(),
      typeOnly: this.#flag(),
      braced: this.#flag(),
      uses: this.#each(this.#use),
    };
  }

  #request(): Whole<Request> {
    return {
      kind: this.value(),
      start: this.#number(),
      end: this.#number(),
      specifier: this.value(),
      literal: { start: this.#number(), end: this.#number() },
      typeOnly: this.#flag(),
      topLevel: this.#flag(),
      bindings: this.#each(this.#binding),
      attributes: this.value(),
      declarator: this.value(),
      use: this.value(),
    };
  }

  #link(): Export["link"] {
    const request = this.#number();
    if (request === ABSENT) return undefined;
    const binding = this.#number();
    links[request] ??= [];
    links[request][binding] ??= { request, binding };
    return links[request][binding];
  }

  #exportedValue(): Value {
    const kind = this.value<Value | string>();
    if (typeof kind !== "string") return kind;
    if (!plainValues.has(kind)) plainValues.set(kind, { kind } as Value);
    return plainValues.get(kind) as Value;
  }

  #export(): Export {
    const whole: Whole<Export> = {
      start: this.#number(),
      end: this.#number(),
      name: this.value(),
      local: this.value(),
      link: this.#link(),
      list: this.value(),
      typeOnly: this.#flag(),
      merged: this.value(),
      meaning: this.value(),
      reassigned: this.value(),
      value: this.#exportedValue(),
      shape: this.value(),
    };
    const { start, end, name, local, link, typeOnly, meaning, value } = whole;
    if (whole.list || whole.merged || whole.reassigned !== undefined || whole.shape || (link && local !== undefined))
      return whole;
    return link
      ? { start, end, name, link, typeOnly, meaning, value }
      : { start, end, name, local, typeOnly, meaning, value };
  }

  #loading(): Whole<Loading> {
    return {
      effects: this.#list(),
      reads: this.#list(),
      observed: this.#list(),
      changes: this.#list(),
      readsGlobals: this.#flag(),
      awaits: this.#flag(),
      definitions: this.value(),
    };
  }

  facts(): Whole<Facts> {
    return {
      language: this.value(),
      syntax: this.value(),
      requests: this.#each(this.#request),
      patterns: this.#list(),
      exports: this.#each(this.#export),
      commonjs: this.value(),
      topLevelNames: this.value(),
      innerScopes: this.value(),
      free: this.#list(),
      directives: this.#list(),
      bodyStart: this.#number(),
      dynamicScope: this.value(),
      jsx: this.value(),
      hasDecorators: this.#flag(),
      ignored: this.#list(),
      component: this.value(),
      loading: this.#flag() ? this.#loading() : undefined,
    };
  }
}
