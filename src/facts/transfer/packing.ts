// Facts on their way from the thread that read them. As JSON they would take half as long to receive as to read, so the
// fields of the most numerous objects travel as numbers. Any other field travels by its name: a new fact needs no code
// here. What comes out is kept for the whole run, so objects have no room for what they lack, and share equal parts.
import type { Loading } from "../side-effects/types.js";
import type { Binding, Export, Facts, Request, Role, Span, Use, Value } from "../types.js";

/** Numbers in the order of writing. Anything else stands in `values`, which survives JSON, and is written as its index. */
export interface Packed {
  numbers: Int32Array;
  values: unknown[];
}

const ABSENT = -1;
const NONE: never[] = [];

const fields = <T>(...names: (keyof T & string)[]): ReadonlySet<string> => new Set(names);

/** The fields that the methods below write themselves. */
const OF_USE = fields<Use>("start", "end", "role", "member");
const OF_BINDING = fields<Binding>("start", "end", "imported", "local", "typeOnly", "braced", "uses");
const OF_REQUEST = fields<Request>("kind", "start", "end", "specifier", "literal", "typeOnly", "topLevel", "bindings");
const OF_EXPORT = fields<Export>("start", "end", "name", "local", "link", "typeOnly", "meaning", "value");
const OF_FACTS = fields<Facts>("requests", "exports", "loading");
const OF_LOADING = new Set<string>();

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

  #word(word: string | undefined): void {
    let index = word === undefined ? ABSENT : this.#words.get(word);
    if (index === undefined) {
      index = this.#values.push(word) - 1;
      this.#words.set(word as string, index);
    }
    this.#number(index);
  }

  #others<T extends object>(object: T, written: ReadonlySet<string>): void {
    for (const key in object) {
      const value = object[key];
      if (value === undefined || written.has(key)) continue;
      this.#word(key);
      this.value(Array.isArray(value) && value.length === 0 ? undefined : value);
    }
    this.#number(ABSENT);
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
    this.#others(use, OF_USE);
  }

  #binding(binding: Binding): void {
    this.#span(binding);
    this.#word(binding.imported);
    this.#word(binding.local);
    this.#number(binding.typeOnly);
    this.#number(binding.braced);
    this.#number(binding.uses.length);
    for (const use of binding.uses) this.#use(use);
    this.#others(binding, OF_BINDING);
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
    this.#others(request, OF_REQUEST);
  }

  #export(entry: Export): void {
    const { link, value } = entry;
    this.#span(entry);
    this.#word(entry.name);
    this.#word(entry.local);
    this.#number(link?.request);
    if (link) this.#number(link.binding);
    this.#number(entry.typeOnly);
    this.#word(entry.meaning);
    if (value.kind === "imported" || (value.kind === "function" && value.readsThis !== undefined)) this.value(value);
    else this.#word(value.kind);
    this.#others(entry, OF_EXPORT);
  }

  facts(facts: Facts): void {
    this.#number(facts.requests.length);
    for (const request of facts.requests) this.#request(request);
    this.#number(facts.exports.length);
    for (const entry of facts.exports) this.#export(entry);
    this.#number(facts.loading !== undefined);
    if (facts.loading) this.#others(facts.loading, OF_LOADING);
    this.#others(facts, OF_FACTS);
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

  #withOthers<T extends object>(object: Partial<T>): T {
    for (let key = this.value<keyof T | undefined>(); key !== undefined; key = this.value())
      object[key] = this.value() ?? (NONE as T[keyof T]);
    return object as T;
  }

  #each<T>(read: (this: Unpacker) => T): T[] {
    const length = this.#number();
    const items = length === 0 ? NONE : new Array<T>(length);
    for (let index = 0; index < length; index++) items[index] = read.call(this);
    return items;
  }

  #use(): Use {
    const start = this.#number();
    const end = this.#number();
    const role = this.value<Role>();
    const name = this.value<string | undefined>();
    if (name === undefined) return this.#withOthers<Use>({ start, end, role });
    const member = { name, start: this.#number(), end: this.#number(), role: this.value<Role>() };
    return this.#withOthers<Use>({ start, end, role, member });
  }

  #binding(): Binding {
    return this.#withOthers<Binding>({
      start: this.#number(),
      end: this.#number(),
      imported: this.value(),
      local: this.value(),
      typeOnly: this.#flag(),
      braced: this.#flag(),
      uses: this.#each(this.#use),
    });
  }

  #request(): Request {
    return this.#withOthers<Request>({
      kind: this.value(),
      start: this.#number(),
      end: this.#number(),
      specifier: this.value(),
      literal: { start: this.#number(), end: this.#number() },
      typeOnly: this.#flag(),
      topLevel: this.#flag(),
      bindings: this.#each(this.#binding),
    });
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
    return this.#withOthers<Export>({
      start: this.#number(),
      end: this.#number(),
      name: this.value(),
      local: this.value(),
      link: this.#link(),
      typeOnly: this.#flag(),
      meaning: this.value(),
      value: this.#exportedValue(),
    });
  }

  facts(): Facts {
    return this.#withOthers<Facts>({
      requests: this.#each(this.#request),
      exports: this.#each(this.#export),
      loading: this.#flag() ? this.#withOthers<Loading>({}) : undefined,
    });
  }
}
