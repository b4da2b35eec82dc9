// What one transform wants in one round, less what this run may not do.
import { spansOf } from "../../edit/claims.js";
import type { Change, Module } from "../../sdk/contract/change.js";
import { obstacleForIsland, obstacleInComponent } from "../../sdk/contract/components.js";
import { type Context, leave, type Obstacle, type Report, type Transform } from "../../sdk/contract/transform.js";
import { obstacleInLintRules } from "../../sdk/edits/restrictions.js";
import { pathsOfEdit, withModuleSplices } from "./file-claims.js";

export const reportsFor = ({ conversions }: Change, obstacle: Obstacle): Report[] =>
  conversions.map(({ at }) => leave(at, obstacle));

function protectionOf({ edits, files = [], subpaths = [] }: Change, context: Context): Obstacle | undefined {
  const paths = [...files.flatMap(pathsOfEdit), ...subpaths.map(({ manifest }) => manifest)];
  const path = paths.find((each) => !context.canEditFile(each));
  if (path) return { reason: "outside-paths", cause: { path, start: 0 }, details: { file: context.show(path) } };
  for (const edit of edits) {
    const { module } = edit;
    const [span = { start: 0, end: module.text.length }] = spansOf(edit);
    if (!context.canEdit(module)) {
      return { reason: "outside-paths", cause: module.at(span), details: { file: context.show(module.path) } };
    }
    const isMarkupAware = edit.kind === "splice" || (edit.kind === "replace" && edit.respells);
    for (const each of module.facts.component && !isMarkupAware ? spansOf(edit) : []) {
      const obstacle = obstacleInComponent(context.graph, module, each);
      if (obstacle) return obstacle;
    }
    // A specifier that follows a renamed file loads what it did.
    const island = files.length === 0 && obstacleForIsland(context.graph, edit);
    if (island) return island;
    const restriction = obstacleInLintRules(edit);
    if (restriction) return restriction;
    const isIgnored = edit.kind === "delete-file" ? module.facts.ignored.length > 0 : module.isIgnored(span);
    if (isIgnored) return { reason: "ignore-comment", cause: module.at(span) };
  }
  return undefined;
}

/** Roughly the bytes of text that a change has the editor handle. */
function weightOf({ edits }: Change): number {
  let weight = 0;
  for (const [index, edit] of edits.entries()) {
    if (edit.module !== edits[index - 1]?.module) weight += Math.min(edit.module.text.length, 10_000);
    if ("add" in edit) for (const { bindings } of edit.add) weight += 100 * bindings.length;
  }
  return weight;
}

export class Plan {
  readonly changes: Change[] = [];
  readonly reports: Report[] = [];
  weight = 0;
  altersInterface = false;

  constructor(
    readonly transform: Transform,
    readonly context: Context,
  ) {}

  /** Plans one more module, and returns the changes that this adds. */
  add(module: Module): Change[] {
    const { transform, context } = this;
    return this.#addAll((context.canEdit(module) && transform.plan?.(module, context)) || []);
  }

  /** Plans what starts at no one module, and returns its changes. */
  addProject(): Change[] {
    return this.#addAll(this.transform.planProject?.(this.context) ?? []);
  }

  #addAll(items: Iterable<Change | Report>): Change[] {
    const { changes } = this;
    const known = changes.length;
    for (const item of items) {
      if (item.kind === "change") this.#addChange(withModuleSplices(item, this.context.graph.modules));
      else this.#addReport(item);
    }
    return changes.slice(known);
  }

  #addChange(change: Change): void {
    const obstacle = protectionOf(change, this.context);
    if (obstacle) {
      for (const report of reportsFor(change, obstacle)) this.#addReport(report);
      return;
    }
    this.changes.push(change);
    this.weight += weightOf(change);
    if (change.altersInterface || change.files?.length) this.altersInterface = true;
  }

  #addReport(report: Report): void {
    const { path, start } = report.at;
    if (!this.context.graph.modules.get(path)?.isIgnored({ start, end: start + 1 })) this.reports.push(report);
  }
}
