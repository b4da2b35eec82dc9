// Where an edit only changes which modules a file's imports come from, reading those imports again is enough.
import { shiftInnerScopes, topLevelNamesOf } from "../scope/names.js";
import { type Binding, type Facts, NAMESPACE, type Request, type Use } from "../types.js";

export interface Read {
  text: string;
  facts: Facts;
}

const endOfImportsIn = ({ requests }: Facts): number | undefined =>
  requests.findLast(({ kind }) => kind === "import")?.end;

/** The new text up to the end of its imports, if all that follows is as it was. */
export function changedHeadOf({ text, facts }: Read, newText: string): string | undefined {
  const end = endOfImportsIn(facts);
  // What `definitions` say of a function depends on every import that it uses.
  if (end === undefined || facts.component || facts.loading?.definitions) return undefined;
  // The last character is the semicolon, or shows that the statement has none.
  const rest = text.slice(end - 1);
  // Not `endsWith`, which V8 does one character at a time.
  return newText.slice(-rest.length) === rest ? newText.slice(0, newText.length - rest.length + 1) : undefined;
}

/** The keys under which facts hold an offset, and those under which they hold the index of a request. */
const OFFSETS = new Set(["start", "end", "reassigned", "readsThis", "open", "volatile", "dynamicScope"]);
const INDEXES = new Set(["request", "root"]);

/** Copies facts about the code after the imports, with its new offsets and the new indexes of its requests. */
class Mover {
  /** Some fact is about the imports' own text, or depends on an import that has changed. */
  isStuck = false;

  constructor(
    readonly from: number,
    readonly by: number,
    readonly newIndexOf: (index: number) => number,
  ) {}

  /** What holds neither an offset nor an index is shared. */
  move<T>(value: T): T {
    if (Array.isArray(value)) return typeof value[0] === "object" ? (value.map((item) => this.move(item)) as T) : value;
    let copy = value;
    for (const key in value) {
      const field = value[key];
      const moved =
        typeof field === "number" ? this.#number(key, field) : typeof field === "object" ? this.move(field) : field;
      if (moved === field) continue;
      if (copy === value) copy = { ...value };
      copy[key] = moved as typeof field;
    }
    return copy;
  }

  /** Most facts are uses, and this is several times faster than `move`. */
  moveUse(use: Use): Use {
    if (use.pattern || use.unwraps) return this.move(use);
    const { role, member } = use;
    const start = this.#offset(use.start);
    const end = use.end + this.by;
    if (!member) return { start, end, role };
    return { start, end, role, member: { ...member, start: member.start + this.by, end: member.end + this.by } };
  }

  #offset(offset: number): number {
    this.isStuck ||= offset < this.from;
    return offset + this.by;
  }

  #number(key: string, number: number): number {
    // The top-level scope starts at 0.
    if (OFFSETS.has(key) && number > 0) return this.#offset(number);
    const moved = INDEXES.has(key) ? this.newIndexOf(number) : number;
    this.isStuck ||= moved < 0;
    return moved;
  }
}

const isSameImport = (a: Request, b: Request): boolean =>
  a.specifier === b.specifier &&
  a.attributes === b.attributes &&
  a.bindings.length === b.bindings.length &&
  a.bindings.every(({ local, imported, braced }, index) => {
    const other = b.bindings[index] as Binding;
    return local === other.local && imported === other.imported && braced === other.braced;
  });

function holdsOnlyImports({ text, facts }: Read, bindings: number): boolean {
  const { requests, exports, free, patterns, ignored, innerScopes, loading } = facts;
  return (
    endOfImportsIn(facts) === text.length &&
    requests.every(({ kind, bindings }) => kind === "import" && bindings.every(({ uses }) => uses.length === 0)) &&
    exports.length + free.length + patterns.length + ignored.length + (loading?.effects.length ?? 0) === 0 &&
    (innerScopes ?? ";") === ";" &&
    topLevelNamesOf(facts).length === bindings
  );
}

/** The facts of the new text, given those of its head. Undefined if it must be read whole after all. */
export function carryOver({ facts }: Read, head: Read): Facts | undefined {
  const from = endOfImportsIn(facts) as number;
  const count = facts.requests.findLastIndex(({ kind }) => kind === "import") + 1;
  const imports = head.facts.requests;
  const waiting = new Map<string, Binding>();
  for (const { kind, bindings } of facts.requests.slice(0, count)) {
    if (kind !== "import") return undefined;
    for (const binding of bindings) waiting.set(binding.local, binding);
  }
  if (head.facts.language !== facts.language || !holdsOnlyImports(head, waiting.size)) return undefined;

  const mover = new Mover(from, head.text.length - from, (index) =>
    index < count
      ? imports.findIndex((each) => isSameImport(each, facts.requests[index] as Request))
      : index - count + imports.length,
  );
  for (const { bindings } of imports) {
    for (const binding of bindings) {
      const old = waiting.get(binding.local);
      const isAlike =
        old?.typeOnly === binding.typeOnly && (old.imported === NAMESPACE) === (binding.imported === NAMESPACE);
      if (!isAlike) return undefined;
      waiting.delete(binding.local);
      binding.uses = old.uses.map((use) => mover.moveUse(use));
    }
  }
  const moved = mover.move({ ...facts, requests: facts.requests.slice(count) });
  moved.requests = imports.concat(moved.requests);
  moved.bodyStart = head.facts.bodyStart;
  moved.innerScopes = facts.innerScopes && shiftInnerScopes(facts.innerScopes, mover.by);
  return mover.isStuck || waiting.size > 0 ? undefined : moved;
}
