// All the ways that a module's object takes through the project, for changing one of its keys. The object may itself be
// exported, and then the users of that export reach its members too:
//
//   export * as db from "./db.js";              // index.js; or: module.exports = { db: require("./db") }
//   import * as store from "./index.js";        // main.js
//   store.db.find();
import { tracedUsesOfMember } from "../../facts/imports/traced-uses.js";
import { isCall } from "../../facts/scope/roles.js";
import { NAMESPACE, type Span, type Use, type Value } from "../../facts/types.js";
import { contains } from "../../source/position.js";
import { defaultIsWhole } from "../exports/lookup.js";
import { needsReceiver } from "../exports/receiver.js";
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { type ExportReference, namesPassedOn, referencesByName, starsPassingOn } from "./export-references.js";
import { type Import, importersOf } from "./importers.js";
import { accessesTo, type MemberAccess, tracedUsesOfBinding } from "./object-uses.js";

/** A use of the object that does not say which member it wants. */
export interface WholeUse extends MemberAccess {
  /** `receiver` is `m.f()`, where `f` reads `this`. */
  kind: "computed" | "path" | "lazy-import" | "patch" | "receiver" | "escapes";
}

/** An export whose value is the object. */
export interface Holder {
  module: Module;
  name: string;
  /** The use that first exports the object. */
  source: MemberAccess;
}

export interface ObjectUsers {
  /** The uses that name their members. */
  accesses: MemberAccess[];
  wholes: WholeUse[];
  /** The CommonJS modules that copy all its members, or that export the object as their own. */
  spreads: Import[];
  holders: Holder[];
}

function kindOf({ request, use }: MemberAccess): WholeUse["kind"] {
  if (use.role === "computed" || use.role === "patch") return use.role;
  if (use.start !== request.start || use.role !== "read") return "escapes";
  return request.kind === "path" ? "path" : request.kind === "dynamic" ? "lazy-import" : "escapes";
}

/** The member of `module.exports` that a use becomes, or `NAMESPACE` if it gives that object all its own members. */
function exportedByCommonJs({ module: { facts }, request, use }: MemberAccess): string | undefined {
  const shape = facts.commonjs;
  const index = facts.requests.indexOf(request);
  const isSideOf = (span: Span) => contains(span, use) && (span.start === use.start || span.end === use.end);
  const isRequested = (value: Value) => value.kind === "imported" && value.request === index;
  if (shape && isSideOf(shape) && shape.bases.every(isRequested)) return NAMESPACE;
  const entry = shape?.entries.find((each) =>
    each.kind === "spread"
      ? each.request === index && contains(each, use)
      : isRequested(each.value) && isSideOf(each) && each.reassigned === undefined,
  );
  return entry && (entry.kind === "spread" ? NAMESPACE : entry.name);
}

const exportOf = (reference: ExportReference): MemberAccess => {
  const { start, end } = reference.binding;
  return { ...reference, use: { start, end, role: "export" } };
};

class Search implements ObjectUsers {
  readonly accesses: MemberAccess[] = [];
  readonly wholes: WholeUse[] = [];
  readonly spreads: Import[] = [];
  readonly holders: Holder[] = [];

  constructor(
    readonly graph: Graph,
    readonly target: Module,
    /** The searches that wait for this one. Modules may export each other's objects. */
    readonly outer: readonly Module[] = [],
  ) {
    for (const access of accessesTo(graph, target)) if (!this.#isOfDefaultExport(access)) this.#add(access);
    for (const importer of importersOf(graph, target)) {
      for (const binding of importer.request.bindings) {
        const isWhole = binding.imported === NAMESPACE || (binding.imported === "default" && this.#isDefault(importer));
        const reference = { ...importer, binding };
        if (isWhole)
          for (const name of namesPassedOn(reference)) this.#hold(importer.module, name, exportOf(reference));
      }
    }
    if (!outer.includes(target)) for (const holder of this.holders) this.#follow(holder);
  }

  #isDefault({ module, request }: Import): boolean {
    return defaultIsWhole(this.graph, module, request, this.target);
  }

  /** The default import of a compiled ES module is its `default` member, and not the object. */
  #isOfDefaultExport(access: MemberAccess): boolean {
    const isOwnUse = ({ start }: Use) => start === access.use.start;
    const binding = access.request.bindings.find(({ imported, uses }) => imported === "default" && uses.some(isOwnUse));
    return binding !== undefined && !this.#isDefault(access);
  }

  #hold(module: Module, name: string, source: MemberAccess): void {
    if (!this.holders.some((each) => each.module === module && each.name === name))
      this.holders.push({ module, name, source });
  }

  #add(access: MemberAccess, isDirect = true): void {
    const { module, request, use } = access;
    const { member, pattern, role } = use;
    if (member || pattern) {
      this.accesses.push(access);
      if (isDirect && this.#isDefault(access)) this.#addUsesOfMember(access, "default");
      const passesReceiver = member && isCall(member.role) && needsReceiver(this.graph, this.target, member.name);
      if (passesReceiver) this.wholes.push({ ...access, kind: "receiver" });
      return;
    }
    // An import that is exported again is a holder. Calling a function shows none of its members.
    const isHarmless = role === "link" || role === "call" || role === "new" || role === "tag";
    if ((role === "export" && request.kind === "import") || (isHarmless && !use.isRetyped)) return;
    const name = exportedByCommonJs(access);
    if (name === NAMESPACE && isDirect) this.spreads.push(access);
    else if (name !== undefined && name !== NAMESPACE) this.#hold(module, name, access);
    else this.wholes.push({ ...access, kind: kindOf(access) });
  }

  /** If an access takes the member `name`, which is the object. */
  #addUsesOfMember(access: MemberAccess, name: string): void {
    const { module, use } = access;
    for (const { end } of (use.pattern?.properties ?? [use.member]).filter((each) => each?.name === name) as Span[]) {
      const uses = use.member?.role === "write" ? undefined : module.read(tracedUsesOfMember(name)).get(end);
      if (!uses) this.wholes.push({ ...access, kind: use.member?.role === "write" ? "patch" : "escapes" });
      for (const each of uses ?? []) this.#add({ ...access, use: each }, false);
    }
  }

  #follow({ module, name, source }: Holder): void {
    const { graph } = this;
    for (const reference of referencesByName(graph, module).get(name) ?? []) {
      for (const onward of namesPassedOn(reference)) this.#hold(reference.module, onward, source);
      for (const use of tracedUsesOfBinding(reference.module, reference.binding))
        this.#add({ ...reference, use }, false);
    }
    const around = new Search(graph, module, [...this.outer, this.target]);
    for (const access of around.accesses) this.#addUsesOfMember(access, name);
    this.wholes.push(...around.wholes.filter(({ use }) => name === "default" || !use.takesDefault));
    const stars = name === "default" ? [] : starsPassingOn(graph, module, name);
    for (const barrel of [...stars, ...around.spreads]) this.#hold(barrel.module, name, source);
  }
}

export const objectUsersOf = perKey((graph, module: Module): ObjectUsers => new Search(graph, module));
