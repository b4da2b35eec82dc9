// The form that a module's exports take, which follows from how they are set and from what their users do.
//
//   exports.pad = …                  named: `export const pad = …`
//   module.exports = Queue           default: `export default class Queue`
//   module.exports = require("./a")  alias: `export * from "./a.js"`, `export { default } from "./a.js"`
//
// An object of plain members is named unless somebody needs the object itself: to replace a member, to enumerate it,
// or as the `this` of a call. A namespace cannot be written to, and lists its keys in another order.
import type { Context, Import, Module } from "../../../src/sdk/index.js";
import { memoize, NAMESPACE, starsOf } from "../../../src/sdk/index.js";
import { addOutside, type Demands, demandsOn } from "./demands.js";
import { canBeNamed, membersOf } from "./named-form.js";
import type { Offer } from "./offer.js";
import type { ModuleSelection } from "./selection.js";
import { type RequireCall, sourceOf } from "./source.js";

export interface ExportForm {
  kind: "named" | "default" | "alias";
  /** Its exports other than the default. In the default form they are copies of members, taken once it has loaded. */
  names: readonly string[];
  /** In the default form, those of its names that an importer can take in the place of a copy of the member. */
  constants?: readonly string[];
  hasDefault: boolean;
  /** It exports its default as `"module.exports"` too, which is what `require` then gives. */
  servesRequire: boolean;
  /** Its default is a function or class without a name, and somebody reads that name. */
  staysAnonymous?: boolean;
  /** In the named form, the spreads that become `export *`. */
  stars?: readonly RequireCall[];
  /** In the alias form, the `require` whose module it passes on. */
  alias?: RequireCall;
}

/** The constant that a member is set to once and for all, as in `module.exports.errors = errors`. */
export function constantBehind(module: Module, name: string): string | undefined {
  const { entries = [], open } = module.facts.commonjs ?? {};
  const [entry, other] = entries.filter((each) => each.kind === "spread" || each.name === name);
  const isSettled = entry?.kind === "member" && !other && open === undefined && entry.reassigned === undefined;
  return isSettled ? sourceOf(module).exports.constants.get(entry.start) : undefined;
}

export class ExportForms {
  readonly of = memoize(
    (module: Module) => this.#aliasFormOf(module) ?? this.#namedFormOf(module) ?? this.#defaultFormOf(module),
  );
  readonly #demandsOn = memoize((module: Module) => this.#gatherDemands(module));

  constructor(
    readonly context: Context,
    readonly selection: ModuleSelection,
  ) {}

  /** How a converted module is imported in the place of a `require`. */
  offerOf(module: Module): Offer {
    const { kind, names, constants = [], alias } = this.of(module);
    if (alias) return this.offerOf(this.#targetOf(alias));
    return kind === "named"
      ? { whole: NAMESPACE, hasName: (name) => names.includes(name) }
      : { whole: "default", hasName: (name) => constants.includes(name) };
  }

  #targetOf(call: RequireCall): Module {
    return this.selection.importedTargetOf(call) as Module;
  }

  /** The call at an offset, if it becomes an import of a converted module that does not lead back. */
  #passingCallAt(module: Module, start: number | undefined): RequireCall | undefined {
    const call = this.selection.hoistedIn(module).find(({ request }) => request.start === start);
    return call && this.selection.importedTargetOf(call) && !this.context.graph.cycleOf(module) ? call : undefined;
  }

  /** The call of `module.exports = require("./a")`, if that is all that the module exports. */
  #aliasOf(module: Module): RequireCall | undefined {
    if (!this.selection.converted.has(module)) return undefined;
    const { assignment, references } = sourceOf(module).exports;
    const call =
      assignment && !assignment.declared && references.length === 0
        ? this.#passingCallAt(module, assignment.value.start)
        : undefined;
    return call?.request.end === assignment?.value.end ? call : undefined;
  }

  /** The calls of `module.exports = { ...require("./a") }`, if its users could do with `export *`. */
  #starsOf(module: Module): RequireCall[] | undefined {
    const plain = this.selection.converted.has(module) ? sourceOf(module).exports.plain : undefined;
    const calls = plain?.literal?.spreads.map(({ request }) => this.#passingCallAt(module, request)) ?? [];
    if (!plain || calls.length === 0) return [];
    const demands = this.#demandsOn(module);
    const isFree = demands.outside.isPresumed && canBeNamed(this.context.graph, module, plain, demands);
    return isFree && calls.every((call) => call !== undefined) ? calls : undefined;
  }

  #gatherDemands(module: Module): Demands {
    const isPassedOn = ({ module: importer, request }: Import) =>
      [this.#aliasOf(importer), ...(request.use?.role === "inspect" ? (this.#starsOf(importer) ?? []) : [])].some(
        (call) => call?.request === request,
      );
    const demands = demandsOn(this.context, this.selection, module, isPassedOn);
    for (const passer of this.context.graph.importersOf(module).filter(isPassedOn)) {
      const { object, outside, ...passed } = this.#demandsOn(passer.module);
      const isAlias = this.#aliasOf(passer.module) !== undefined;
      demands.object ||= object;
      for (const key of isAlias
        ? (["members", "copies", "names", "nameReads"] as const)
        : (["members", "nameReads"] as const))
        for (const name of passed[key]) demands[key].add(name);
      // An alias serves `require` itself, with the default of this module.
      if (isAlias) addOutside(demands, { ...outside, require: false, import: outside.import || outside.require });
    }
    return demands;
  }

  #aliasFormOf(module: Module): ExportForm | undefined {
    const alias = this.#aliasOf(module);
    if (!alias) return undefined;
    const { names, hasDefault } = this.of(this.#targetOf(alias));
    return {
      kind: "alias",
      names,
      hasDefault,
      servesRequire: hasDefault && this.#demandsOn(module).outside.require,
      alias,
    };
  }

  #namedFormOf(module: Module): ExportForm | undefined {
    const { facts } = module;
    const demands = this.#demandsOn(module);
    const { plain } = sourceOf(module).exports;
    // TypeScript that has `export` already keeps its form.
    const isWritten =
      facts.syntax === "esm" && !facts.commonjs && (facts.exports.length > 0 || starsOf(module).length > 0);
    const stars = this.#starsOf(module);
    if (!plain || !stars || !(isWritten || canBeNamed(this.context.graph, module, plain, demands))) return undefined;

    // Of two spreads the later wins, while two stars lose the name.
    const starred = stars.map((call) => this.#targetOf(call));
    const passed = starred.flatMap((target) => this.of(target).names);
    const names = [...membersOf(plain).flatMap((member) => member.names), ...passed];
    const isListed = starred.every(
      (target) => this.offerOf(target).whole === NAMESPACE && !this.of(target).hasDefault && target.facts.commonjs,
    );
    if (!isListed || passed.includes("default") || new Set(names).size < names.length) return undefined;
    if (stars.length > 0 && ![...demands.names].every((name) => names.includes(name))) return undefined;
    const hasDefault = !isWritten && !demands.outside.isPresumed;
    return { kind: "named", names, stars, hasDefault, servesRequire: hasDefault && demands.outside.require };
  }

  #defaultFormOf(module: Module): ExportForm {
    const { graph } = this.context;
    const { outside, copies, names: imported, nameReads } = this.#demandsOn(module);
    const { plain, assignment } = sourceOf(module).exports;
    const listed = plain && outside.import && !outside.isPresumed ? membersOf(plain).flatMap(({ names }) => names) : [];
    const lexed = [...(outside.import ? graph.lexedNamesOf(module) : [])].filter((name) => name !== "__esModule");
    const constants = [...copies].filter(
      (name) => name !== "default" && constantBehind(module, name) !== undefined && !graph.patchOf(module, name),
    );
    return {
      kind: "default",
      names: [...new Set([...listed, ...lexed, ...imported, ...constants])].filter((name) => name !== "default"),
      constants,
      hasDefault: true,
      servesRequire: outside.require,
      staysAnonymous: assignment?.value.isAnonymous && nameReads.has(NAMESPACE),
    };
  }
}
