// Whether a cycle still works once its modules are ES modules.
//
//   span.js    class Span { bounds() { return [new Bound()]; } }   module.exports = Span;   const Bound = require("./bound");
//   bound.js   class Bound { span() { return new Span(); } }       module.exports = Bound;  const Span = require("./span");
//
// `require` hands out whatever an unfinished module has exported so far. As imports, the calls run before all code, so
// one of the two modules runs while the other has not begun. That is the same program if
//   1. no `require` got an object, or a member, that was set only afterwards, since an import would get the final one;
//   2. nothing reads the import of a module that has not run, which would throw;
//   3. no `require` is left in the cycle, since Node refuses one that leads back to an ES module that is loading.
// The engine's player says which modules are unfinished when, from each module at which the cycle can be entered.
import type { Import, LoadEdge, Module, Place, Timeline } from "../../../src/sdk/index.js";
import { componentsOf, NAMESPACE } from "../../../src/sdk/index.js";
import { bindsByImport } from "./bindings.js";
import { CycleEdges } from "./cycle-edges.js";
import type { ExportForms } from "./forms.js";
import type { RequestUse } from "./reach.js";
import type { ModuleSelection } from "./selection.js";
import { quoted, type RequireCall, sourceOf } from "./source.js";

interface Fault {
  cause: Place;
  why: string;
}

class CycleCheck {
  readonly edges: CycleEdges;
  /** The calls that did not always run, and that are imports now. */
  readonly anticipated: RequireCall[];
  readonly #edits: { added: Map<Module, LoadEdge[]> } = { added: new Map() };

  /** `members` are a cycle today, if every lazy `require` is counted. */
  constructor(
    readonly selection: ModuleSelection,
    readonly forms: ExportForms,
    readonly members: ReadonlySet<Module>,
  ) {
    this.edges = new CycleEdges(selection, members);
    const hoisted = [...members].flatMap((module) => selection.hoistedIn(module));
    this.anticipated = hoisted.filter(({ request }) => !request.topLevel);
    for (const { module, request } of this.anticipated) {
      const target = selection.graph.openTargetOf(module, request);
      const known = this.#edits.added.get(module) ?? [];
      if (target) this.#edits.added.set(module, [...known, { target, offset: module.text.length, timing: "inline" }]);
    }
  }

  faultIn(cycle: ReadonlySet<Module>): Fault | undefined {
    const call = [...cycle].flatMap(this.edges.from).find(({ target, via }) => via && cycle.has(target))?.via;
    if (call) return { cause: call, why: "this `require` has to stay, and Node allows none in a cycle of ES modules" };

    const { graph, terms } = this.selection;
    const entries = this.#entriesAbove([...cycle][0] as Module);
    const firstsOf = (edits?: { added: Map<Module, LoadEdge[]> }) =>
      new Set(entries.flatMap((entry) => firstOf(cycle, graph.timelineOf(entry, edits)) ?? []));
    const today = firstsOf();
    const isPublished = (module: Module) =>
      terms.outsideUsersOf(module).import || module.package?.manifest.private !== true;
    const possible = [...(this.anticipated.length > 0 ? firstsOf(this.#edits) : []), ...[...cycle].filter(isPublished)];
    for (const first of new Set([...today, ...possible])) {
      const stale = this.#staleRequire(cycle, graph.timelineOf(first));
      // An entry that nothing uses and that does not work today has nothing to lose.
      if (stale && !today.has(first)) continue;
      const fault = stale ?? this.#earlyRead(cycle, graph.timelineOf(first, this.#edits));
      if (fault) return fault;
    }
    return undefined;
  }

  /** The modules from which a program that loads this one starts today. */
  #entriesAbove(module: Module): readonly Module[] {
    const { graph, terms } = this.selection;
    // Under `--breaking` the engine does not count a published entry, although its users go on importing it.
    const above = new Set([module]);
    for (const each of above) for (const importer of graph.importersOf(each)) above.add(importer.module);
    const published = [...above].filter((each) => {
      const users = terms.outsideUsersOf(each);
      return users.import && !users.isPresumed;
    });
    // The engine's player skips a `require` under a condition, which may well be the first to get there.
    const isConditional = ({ module: importer, request }: Import) =>
      !this.members.has(importer) && sourceOf(importer).requires.get(request.start)?.timing === "maybe";
    const conditional = [...above].filter((each) =>
      graph.importersOf(each).some((importer) => !importer.request.topLevel && isConditional(importer)),
    );
    const entries = [...new Set([...graph.entriesAbove(module), ...published, ...conditional])];
    // Where a lazy `require` leads back to the package's entry, the engine takes every module for one.
    const used = entries.filter((entry) => terms.outsideUsersOf(entry).import);
    return used.length > 0 && entries.every((entry) => this.members.has(entry)) ? used : entries;
  }

  /** A `require` that gets something else from an unfinished module than that module ends up with. */
  #staleRequire(cycle: ReadonlySet<Module>, timeline: Timeline): Fault | undefined {
    for (const { from, step, target } of timeline.unfinished) {
      const { request } = step;
      if (!request || !cycle.has(from) || (!request.use && request.bindings.every(({ uses }) => uses.length === 0)))
        continue;
      const moment = timeline.visits.get(from)?.entered ?? 0;
      const reached = timeline.visits.get(target)?.steps.find(({ time }) => time > moment)?.step.offset ?? 0;
      const isSet = (name: string) =>
        name === NAMESPACE ||
        target.facts.commonjs?.entries.some(
          (each) => each.kind === "member" && each.name === name && each.end <= reached,
        );
      const declared = sourceOf(from).requires.get(request.start)?.declaration?.names ?? [];
      // In `module.exports = require("./a")` the call ends where the assignment does, and runs before it.
      const isReplacedLater = (sourceOf(target).exports.replacedUntil ?? -1) >= reached;
      if (isReplacedLater || !declared.every(({ imported }) => isSet(imported)))
        return {
          cause: from.at(request),
          why: `${quoted(request)} has not set its exports yet when it is required here`,
        };
    }
    return undefined;
  }

  #earlyRead(cycle: ReadonlySet<Module>, { visits }: Timeline): Fault | undefined {
    for (const running of cycle) {
      const now = visits.get(running)?.finished ?? 0;
      const early = this.edges.usesDuring(running).find((use) => {
        const target = this.selection.graph.openTargetOf(use.module, use.request);
        if (!target || !cycle.has(target) || !this.#readsImport(use)) return false;
        return target === running ? !this.#exportsInPlace(running) : (visits.get(target)?.finished ?? 0) > now;
      });
      const metadata = this.#earlyMetadata(running, (target) => (visits.get(target)?.finished ?? 0) > now);
      if (metadata) return metadata;
      if (early)
        return {
          cause: early.module.at(early.mention),
          why: `${quoted(early.request)} may be used here before it has run`,
        };
    }
    return undefined;
  }

  /** Under `emitDecoratorMetadata` a type is read too. Compiled to CommonJS, one that comes too early is just undefined. */
  #earlyMetadata(module: Module, isUnfinished: (target: Module) => boolean): Fault | undefined {
    const { graph } = this.selection;
    for (const { mention, start, isMetadata } of module.runtime.emitsMetadata ? module.loading.reads : []) {
      const request = isMetadata ? graph.importBehind(module, mention)?.request : undefined;
      const target = request && graph.loads(module, request) ? graph.openTargetOf(module, request) : undefined;
      if (request && target && isUnfinished(target))
        return { cause: module.at(start), why: `a decorator's metadata reads ${quoted(request)} before it has run` };
    }
    return undefined;
  }

  /** A declaration that becomes an import reads nothing. One that is left takes its value from the import. */
  #readsImport({ module, request, mention }: RequestUse): boolean {
    const site = mention.isRequire ? sourceOf(module).requires.get(request.start) : undefined;
    const target = this.selection.convertedTargetOf(module, request);
    if (this.selection.staysRequire(module, request) || site?.bare) return false;
    return !site || !target || !bindsByImport({ module, request, site }, this.forms.offerOf(target));
  }

  /** Whether each export is set by the statement that set it before, and not at the end of the file. */
  #exportsInPlace(module: Module): boolean {
    if (!this.selection.converted.has(module) || this.forms.of(module).kind === "named") return true;
    const { assignment, references } = sourceOf(module).exports;
    return assignment !== undefined && !assignment.declared && references.length === 0;
  }
}

function firstOf(cycle: ReadonlySet<Module>, { visits }: Timeline): Module | undefined {
  const entered = (module: Module) => visits.get(module)?.entered ?? 0;
  return [...cycle].filter((module) => visits.has(module)).sort((a, b) => entered(a) - entered(b))[0];
}

/** Where a cycle would break, its lazy `require` calls stay. If it has none, its modules stay CommonJS. */
export function checkCycles(selection: ModuleSelection, forms: ExportForms): void {
  const todays = new Set([...selection.converted].flatMap((module) => selection.graph.cycleOf(module) ?? []));
  const faults = [...todays].flatMap((members) => {
    const check = new CycleCheck(selection, forms, members);
    const successorsOf = (module: Module) => check.edges.from(module).map(({ target }) => target);
    return componentsOf(members, successorsOf)
      .filter((group) => group.some((module) => selection.converted.has(module)))
      .filter((group) => group.length > 1 || successorsOf(group[0] as Module).includes(group[0] as Module))
      .flatMap((group) => {
        const fault = check.faultIn(new Set(group));
        const isInside = ({ module, request }: RequireCall) =>
          group.includes(module) && group.includes(selection.graph.openTargetOf(module, request) as Module);
        return fault ? { group, fault, anticipated: check.anticipated.filter(isInside) } : [];
      });
  });
  for (const { group, fault, anticipated } of faults) {
    const { cause, why } = fault;
    for (const call of anticipated) {
      const details = { specifier: quoted(call.request), why: "at the start would close a cycle" };
      selection.withhold(call, { reason: "lazy-require", cause, details });
    }
    if (anticipated.length === 0)
      for (const module of group) selection.leave(module, { reason: "require-cycle", cause, details: { why } });
  }
}
