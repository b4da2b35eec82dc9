// The form that a module's exports take, which follows from how they are set and from what their users do.
//
//   exports.pad = …                  named: `export const pad = …`
//   module.exports = Queue           default: `export default class Queue`
//   module.exports = require("./a")  alias: `export * from "./a.js"`, `export { default } from "./a.js"`
//
// An object of plain members is named unless somebody needs the object itself: to replace a member, to enumerate it,
// or as the `this` of a call. A namespace cannot be written to, and lists its keys in another order.
import type { Context, Explorer, Import, Module } from "../../../src/sdk/index.js";
import { memoize, NAMESPACE } from "../../../src/sdk/index.js";
import type { ExportedMember, PlainExports } from "../facts/plain-exports.js";
import { addOutside, type Demands, demandsOn } from "./demands.js";
import { Reach } from "./reach.js";
import type { ModuleSelection } from "./selection.js";
import { type RequireCall, sourceOf } from "./source.js";
import type { Offer } from "./targets.js";

export interface ExportForm {
  kind: "named" | "default" | "alias";
  /** Its exports other than the default. In the default form they are copies of members, taken once it has loaded. */
  names: readonly string[];
  hasDefault: boolean;
  /** It exports its default as `"module.exports"` too, which is what `require` then gives. */
  servesRequire: boolean;
  /** Its default is a function or class without a name, and somebody reads that name. */
  staysAnonymous?: boolean;
  /** In the alias form, the `require` whose module it passes on. */
  alias?: RequireCall;
}

export const membersOf = ({ literal, statements }: PlainExports): ExportedMember[] => [
  ...(literal?.members ?? []),
  ...statements,
];

/** Whether a function of the module needs the object as its `this`, as far as the module's own code shows. */
function usesReceiver({ facts }: Module, plain: PlainExports): boolean {
  const isMethod = (name: string) =>
    plain.reads.some((read) => read.name === name && read.role === "call") ||
    plain.literal?.members.some(({ names, value }) => names[0] === name && !value.constant && !/^[A-Z]/.test(name));
  return (facts.commonjs?.entries ?? []).some(
    (entry) =>
      entry.kind === "member" &&
      entry.value.kind === "function" &&
      entry.value.readsThis !== undefined &&
      isMethod(entry.name),
  );
}

/** Whether a function reads a member while the module is still to set it. That gives `undefined`, where a variable throws. */
function readsTooEarly(graph: Explorer, module: Module, plain: PlainExports): boolean {
  const setAt = (name: string) => membersOf(plain).find(({ names }) => names.includes(name))?.span.end ?? 0;
  const firstCall = Math.min(
    ...[
      ...module.loading.reads.filter(({ called }) => called),
      ...plain.reads.filter(({ role, isLater }) => (role === "call" || role === "new") && !isLater),
    ].map(({ start }) => start),
  );
  const late = new Set(
    plain.reads.filter(({ name, isLater }) => isLater && setAt(name) > firstCall).map(({ name }) => name),
  );
  return [...late].some((name) =>
    new Reach(graph, new Set([module]))
      .mentionsDuring(module, "evident", setAt(name))
      .some(({ mention }) => mention.root === "exports" && mention.member === name),
  );
}

const isData = ({ value, method }: ExportedMember): boolean =>
  !value.constant && !value.definition && !value.isAnonymous && !method && value.request === undefined;

function canBeNamed(
  graph: Explorer,
  module: Module,
  plain: PlainExports,
  { object, members, names, nameReads, outside }: Demands,
): boolean {
  const own = new Set(membersOf(plain).flatMap((member) => member.names));
  const isInherited = (name: string) =>
    !own.has(name) && (name in Object.prototype || name === "default" || name === "__esModule");
  if (object || usesReceiver(module, plain) || [...members].some(isInherited)) return false;
  if (![...names].every((name) => own.has(name)) || readsTooEarly(graph, module, plain)) return false;
  // A function that is assigned to a member has no name, and one that is declared has.
  if (plain.statements.some((member) => member.value.isAnonymous && member.names.some((name) => nameReads.has(name))))
    return false;
  if (!outside.import && !outside.require) return true;
  // A literal of data that is loaded from outside is a config or a table, which is wanted whole.
  const hasData = plain.literal?.members.some(isData) ?? false;
  return !hasData && (outside.isPresumed === true || !own.has("default"));
}

export class ExportForms {
  readonly of = memoize((module: Module) => this.#formOf(module));
  readonly #demandsOn = memoize((module: Module) => this.#gatherDemands(module));

  constructor(
    readonly context: Context,
    readonly selection: ModuleSelection,
  ) {}

  /** How a converted module is imported in the place of a `require`. */
  offerOf(module: Module): Offer {
    const { kind, names, alias } = this.of(module);
    if (alias) return this.offerOf(this.selection.importedTargetOf(alias) as Module);
    return kind === "named"
      ? { whole: NAMESPACE, hasName: (name) => names.includes(name) }
      : { whole: "default", hasName: () => false };
  }

  /** The call of `module.exports = require("./a")`, if that is all that the module exports. */
  #aliasOf(module: Module): RequireCall | undefined {
    if (!this.selection.converted.has(module) || this.context.graph.cycleOf(module)) return undefined;
    const { assignment, references } = sourceOf(module).exports;
    if (!assignment || assignment.declared || references.length > 0) return undefined;
    const { start, end } = assignment.value;
    const call = this.selection.hoistedIn(module).find(({ request }) => request.start === start && request.end === end);
    return call && this.selection.importedTargetOf(call) ? call : undefined;
  }

  #gatherDemands(module: Module): Demands {
    const isPassedOn = ({ module: importer, request }: Import) => this.#aliasOf(importer)?.request === request;
    const demands = demandsOn(this.context, this.selection, module, isPassedOn);
    for (const alias of this.context.graph.importersOf(module).filter(isPassedOn)) {
      const { object, members, names, nameReads, outside } = this.#demandsOn(alias.module);
      for (const name of nameReads) demands.nameReads.add(name);
      demands.object ||= object;
      for (const name of members) demands.members.add(name);
      for (const name of names) demands.names.add(name);
      // Its users get the default of this module, and the alias serves it to `require` itself.
      addOutside(demands, { ...outside, require: false, import: outside.import || outside.require });
    }
    return demands;
  }

  #formOf(module: Module): ExportForm {
    const demands = this.#demandsOn(module);
    const { outside } = demands;
    const alias = this.#aliasOf(module);
    if (alias) {
      const { names, hasDefault } = this.of(this.selection.importedTargetOf(alias) as Module);
      return { kind: "alias", names, hasDefault, servesRequire: hasDefault && outside.require, alias };
    }
    const { plain, assignment } = sourceOf(module).exports;
    const own = plain ? membersOf(plain).flatMap(({ names }) => names) : [];
    if (plain && (module.facts.exports.length > 0 || canBeNamed(this.context.graph, module, plain, demands))) {
      const hasDefault =
        module.facts.exports.length === 0 &&
        !outside.isPresumed &&
        (module.facts.commonjs !== undefined || module.facts.syntax !== "esm");
      return { kind: "named", names: own, hasDefault, servesRequire: hasDefault && outside.require };
    }
    const lexed = outside.import ? this.context.graph.lexedNamesOf(module) : [];
    const listed = outside.import && !outside.isPresumed ? own : [];
    const names = [...new Set([...listed, ...lexed, ...demands.names])].filter(
      (name) => name !== "default" && (name !== "__esModule" || demands.names.has(name)),
    );
    const staysAnonymous = assignment?.value.isAnonymous && demands.nameReads.has(NAMESPACE);
    return { kind: "default", names, hasDefault: true, servesRequire: outside.require, staysAnonymous };
  }
}
