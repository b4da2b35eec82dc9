// The modules that are spread: how their members are read once the spreads are gone, and what becomes of their imports.

import type { CodeExpression, CodeName, Edit, NewRequest, Request } from "../../src/sdk/index.js";
import { append, code, NAMESPACE, nameForModule, replace } from "../../src/sdk/index.js";
import type { Spread } from "./facts/spread-object.js";
import { type Key, type ObjectLayout, requestOf } from "./layout.js";

/** Whether a re-export gives what the spread copies. A copy of a `let` stays a copy. */
export function canReexport(layout: ObjectLayout, { name, last }: Key): boolean {
  if (last.kind === "own") return false;
  const { graph, module } = layout;
  const request = requestOf(layout, last);
  const isImportable =
    request.kind !== "require" && !request.attributes && graph.memberOf(module, request, name).status === "present";
  return isImportable && !graph.mockLacking(module, request, name) && !graph.copyHazardOf(module, request, [name]);
}

/** The rest's copy must stay if a member may change between it and the object. */
function keepsRest(layout: ObjectLayout, spread: Spread): boolean {
  const { graph, module, keys, parts } = layout;
  if (!spread.rest?.isRemovable) return true;
  if (spread.rest.isAdjacent && parts.every((part) => part.kind === "spread" || part.isInert)) return false;
  return keys.some(({ name, last }) => last === spread && graph.mutationOf(module, requestOf(layout, spread), name));
}

export class SpreadSources {
  readonly #edits: Edit[] = [];
  readonly #holders = new Map<Spread, CodeName>();
  readonly #required: NewRequest[] = [];
  /** The variables that the new code, or what is left of the old, still reads. */
  readonly #read = new Set<CodeName>();

  constructor(readonly layout: ObjectLayout) {
    for (const part of layout.parts) if (part.kind === "spread") this.#holders.set(part, this.#hold(part));
  }

  #hold(spread: Spread): CodeName {
    const { module } = this.layout;
    const { rest, local } = spread;
    const { specifier } = requestOf(this.layout, spread);
    if (!rest) {
      if (local) return local;
      const stem = nameForModule(specifier);
      const binding = { imported: NAMESPACE, candidates: [stem, `${stem}Module`] };
      this.#required.push({ kind: "require", specifier, bindings: [binding] });
      return binding;
    }
    const isKept = keepsRest(this.layout, spread);
    if (local && (isKept || rest.taken)) this.#read.add(local);
    if (isKept) return rest.name;
    const { pattern } = rest;
    // The pattern without its rest element. The blanks before the closing brace stay.
    const close = pattern.start + module.textOf(pattern).slice(0, -1).trimEnd().length;
    const taken =
      rest.taken && code.verbatim(module, pattern, [replace(module, { start: rest.taken.end, end: close })]);
    if (local) {
      this.#edits.push(taken ? replace(module, pattern, taken) : { kind: "remove", module, span: rest.statement });
      return local;
    }
    // `const { b, ...rest } = require("./foo")`: the rest's name now holds the whole module.
    const { end } = requestOf(this.layout, spread);
    this.#edits.push(replace(module, pattern, rest.name));
    if (taken) this.#edits.push(replace(module, { start: end, end }, ", ", code.declarator(taken, rest.name)));
    return rest.name;
  }

  /** The expression that reads a member. */
  read(spread: Spread, name: string): CodeExpression {
    const holder = this.#holders.get(spread) as CodeName;
    this.#read.add(holder);
    return code.member(holder, name);
  }

  /** Call it after the last `read`. Re-exports stand where their module is imported, which keeps the order of loading. */
  finish(reexported: readonly Key[]): Edit[] {
    const { module, holder } = this.layout;
    const edits = [...this.#edits];
    const byRequest = new Map<Request, Spread[]>();
    for (const spread of this.#holders.keys()) {
      const request = requestOf(this.layout, spread);
      if (request.kind !== "require") append(byRequest, request, spread);
    }
    for (const [request, spreads] of byRequest) {
      const { specifier, attributes } = request;
      const unread = request.bindings.filter(
        ({ local }) => !this.#read.has(local) && spreads.some((each) => each.local === local),
      );
      const drop = unread.filter(
        ({ local, uses }) => uses.length === spreads.filter((each) => each.local === local).length,
      );
      const bindings = reexported
        .filter(({ last }) => last.kind === "spread" && spreads.includes(last))
        .map(({ name }) => ({ imported: name, local: name }));
      const isUnread = module.runtime.elidesImports ? unread.length > 0 : drop.length === request.bindings.length;
      const mayStopLoading = isUnread && bindings.length === 0 && this.layout.graph.isLoadNeeded(module, request);
      const add: NewRequest[] = [];
      if (bindings.length > 0) add.push({ kind: "reexport", specifier, bindings });
      else if (mayStopLoading && request.kind === "import")
        add.push({ kind: "import", specifier, attributes, bindings });
      else if (mayStopLoading)
        add.push({ kind: !module.runtime.elidesImports ? "require" : "import", specifier, bindings });
      if (add.length + drop.length > 0) edits.push({ kind: "relink", module, request, drop, add });
    }
    const { start } = holder;
    if (this.#required.length > 0)
      edits.push({ kind: "insert", module, span: { start, end: start }, add: this.#required });
    return edits;
  }
}
