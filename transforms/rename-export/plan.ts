// Follows the export from its declaration through the barrels, and decides for each module which names it ends up with:
//
//   export const size = …;                                // shapes.js: only the new one
//   export { size, size as area } from "./shapes.js";     // a public entry: both
//   export { size as area } from "./shapes.js";           // a barrel whose keys are listed: only the old one
//
// The users of a module with the new name ask for that, and the barrels over it are decided in turn. The plan is made
// from what the modules export now, so for a rename that is complete it has no edits.
import type { Edit, Module, NamingUsers, Report } from "../../src/sdk/index.js";
import {
  defaultOf,
  isObstacle,
  keep,
  leave,
  nextLineAfter,
  note,
  Renaming,
  renameInAugmentations,
  renameUsers,
} from "../../src/sdk/index.js";
import { hasNewName } from "./clashes.js";
import { renameNamedExport } from "./declaration.js";
import { renameDefault } from "./default.js";
import { renameMember } from "./member.js";
import { ModuleRename, placeOf } from "./module-rename.js";
import { obstacleIn } from "./obstacles.js";
import { needForOldName, usersIn } from "./old-name.js";
import type { RenameObstacle } from "./reasons.js";
import { groupOf, routeToSubject, type Subject, starOf } from "./subject.js";

/** Modules that stand in for each other, and that export the subject under one of its names. */
interface Exporter {
  group: readonly Module[];
  /** The module behind them goes on exporting the old name, so a star still brings it. */
  isOldBehind: boolean;
}

export class RenamePlan {
  readonly renaming: Renaming;
  readonly edits: Edit[] = [];
  /** What is true of the modules as they are. */
  readonly findings: Report<RenameObstacle["reason"]>[] = [];
  /** What is only worth telling along with a change. */
  readonly remarks: Report<RenameObstacle["reason"]>[] = [];
  /** The modules whose exports change. */
  readonly altered: Module[] = [];
  /** An obstacle that showed only while the edits were worked out. */
  refusal: { module: Module; obstacle: RenameObstacle } | undefined;
  readonly #seen = new Set<Module>();

  constructor(
    readonly subject: Subject,
    /** The refusals of earlier tries. */
    readonly refused: ReadonlyMap<Module, RenameObstacle>,
  ) {
    this.renaming = new Renaming(subject.context.graph);
    const pending: Exporter[] = [{ group: subject.origins, isOldBehind: false }];
    for (const module of subject.origins) this.#seen.add(module);
    for (const exporter of pending) pending.push(...this.#decide(exporter));
  }

  #decide({ group, isOldBehind }: Exporter): Exporter[] {
    const { subject } = this;
    const withOld = group.filter((module) => routeToSubject(subject, module, subject.from));
    const [first] = withOld;
    if (!first) {
      this.#repairImports(group);
      return this.#barrelsOver(group, false);
    }
    const users = usersIn(subject, group);
    // A barrel cannot have several defaults, so it goes on calling this one by its name.
    const keepsName = subject.to === "default" && group !== subject.origins;
    const outcome = keepsName ? undefined : (this.#obstacleIn(group) ?? renameInAugmentations(users, subject));
    if (!outcome || isObstacle(outcome)) {
      if (outcome) this.findings.push(this.#report(leave, first, outcome));
      if (!isOldBehind) for (const module of withOld) this.#restoreOldName(module);
      return [];
    }

    const need = needForOldName(subject, group);
    this.edits.push(...outcome);
    this.#renameUsers(users);
    for (const module of withOld) this.#renameExport(module, need !== undefined, isOldBehind);
    if (need?.reason === "public") this.remarks.push(this.#report(note, first, need));
    else if (need) this.findings.push(this.#report(leave, first, need));
    const isOwn = withOld.some((module) => !starOf(subject, module));
    return this.#barrelsOver(group, need !== undefined || (isOldBehind && !isOwn));
  }

  #obstacleIn(group: readonly Module[]): RenameObstacle | undefined {
    return group.map((module) => this.refused.get(module)).find(Boolean) ?? obstacleIn(this.subject, group);
  }

  #renameUsers({ references, accesses, stubKeys }: NamingUsers): void {
    const { context, from, to } = this.subject;
    // Importers call a default what they like. Those that chose the name of its declaration follow that.
    const declared = this.subject.origins.map((module) => defaultOf(module)?.local).find(Boolean);
    const local = to === "default" ? undefined : from === "default" ? declared : from;
    const editable = {
      references: references.filter(({ module, binding }) => context.canEdit(module, binding)),
      accesses: accesses.filter(({ module, use }) => context.canEdit(module, use)),
      stubKeys: stubKeys.filter(({ module, key }) => context.canEdit(module, key)),
    };
    renameUsers(this.renaming, editable, { from, to, local });
  }

  /** An import of the old name from a module that has lost it, as after a merge, can only mean the new one. */
  #repairImports(group: readonly Module[]): void {
    const { context, from } = this.subject;
    const lacksOld = (module: Module) =>
      !module.facts.commonjs && context.graph.lookUp(module, from).kind === "missing";
    if (from === "default" || !group.every(lacksOld)) return;
    const references = usersIn(this.subject, group).references.filter(
      ({ request }) => request.kind === "import" || request.kind === "reexport",
    );
    this.#renameUsers({ references, accesses: [], stubKeys: [] });
  }

  #renameExport(module: Module, keepsOld: boolean, isOldBehind: boolean): void {
    const { subject } = this;
    const { context, from } = subject;
    const hasNew = hasNewName(subject, module);
    this.altered.push(module);
    if (starOf(subject, module)) {
      if (keepsOld && !isOldBehind) this.#restoreOldName(module);
      return;
    }
    if (hasNew && keepsOld) return;
    const job = new ModuleRename(subject, module, this.renaming, hasNew, keepsOld);
    const entry = context.graph.ownExportOf(module, from);
    if (entry) this.edits.push(...(from === "default" ? renameDefault : renameNamedExport)(job, entry));
    if (module.facts.commonjs) this.edits.push(...renameMember(job));
    if (job.refusal) this.refusal ??= { module, obstacle: job.refusal };
    if (job.variableKept) this.remarks.push(this.#report(keep, module, job.variableKept));
  }

  /** A barrel whose star no longer brings the old name gets a statement for it. */
  #restoreOldName(module: Module): void {
    const { from, to } = this.subject;
    const request = starOf(this.subject, module);
    if (!request || module.facts.commonjs) return;
    const route = routeToSubject(this.subject, module, from);
    const typeOnly = route?.typeOnly || (this.subject.isType && module.facts.language !== "js");
    const add = [
      { kind: "reexport" as const, specifier: request.specifier, bindings: [{ imported: to, local: from }], typeOnly },
    ];
    const start = nextLineAfter(module.text, request.end) ?? request.start;
    this.edits.push({ kind: "insert", module, span: { start, end: start }, add });
  }

  /** The modules that export the subject because they take it from this group. */
  #barrelsOver(group: readonly Module[], isOldBehind: boolean): Exporter[] {
    const { subject } = this;
    const { graph } = subject.context;
    const takesFromGroup = (module: Module) =>
      [subject.from, subject.to].some((name) => {
        const next = routeToSubject(subject, module, name)?.next;
        return next && group.includes(next.module) && (next.name === subject.from || next.name === subject.to);
      });
    const barrels: Exporter[] = [];
    for (const { module } of group.flatMap((each) => graph.importersOf(each))) {
      if (this.#seen.has(module) || !takesFromGroup(module)) continue;
      const barrel = groupOf(graph, module);
      for (const each of barrel) this.#seen.add(each);
      barrels.push({ group: barrel, isOldBehind });
    }
    return barrels;
  }

  #report(kind: typeof leave, module: Module, obstacle: RenameObstacle): Report<RenameObstacle["reason"]> {
    const { context, from, to } = this.subject;
    return kind(placeOf(context.graph, module, from), { ...obstacle, details: { from, to, ...obstacle.details } });
  }
}
