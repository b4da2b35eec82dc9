// One round of one transform: plan, keep the changes that fit together, apply them, and check the result.
import { Claims, spansOf } from "../edit/claims.js";
import { editFile } from "../edit/edit-file.js";
import { loads } from "../graph/loads.js";
import { Module } from "../graph/module.js";
import type { Change, Edit } from "../plan/change.js";
import { obstacleInComponent } from "../plan/components.js";
import { type Context, leave, type Obstacle, type Report, type Transform } from "../plan/transform.js";
import { addExports } from "../project/add-export.js";
import type { Project } from "../project/types.js";
import { canEncode } from "../source/encoding.js";
import type { Draft, Update } from "./draft.js";
import type { Reader } from "./reader.js";

export interface Plan {
  changes: Change[];
  reports: Report[];
}

export const reportsFor = ({ conversions }: Change, obstacle: Obstacle): Report[] =>
  conversions.map(({ at }) => leave(at, obstacle));

function protectionOf({ edits }: Change, context: Context): Obstacle | undefined {
  for (const edit of edits) {
    const { module } = edit;
    const [span = { start: 0, end: module.text.length }] = spansOf(edit);
    if (!context.canEdit(module)) {
      return { reason: "outside-paths", cause: module.at(span), details: { file: context.show(module.path) } };
    }
    for (const each of module.facts.component ? spansOf(edit) : []) {
      const obstacle = obstacleInComponent(context.graph, module, each);
      if (obstacle) return obstacle;
    }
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

/** Planning stops once the changes weigh `maxWeight`; the next round goes on from there. */
export function plan(transform: Transform, context: Context, maxWeight = Number.POSITIVE_INFINITY): Plan {
  let weight = 0;
  const { modules } = context.graph;
  const result: Plan = { changes: [], reports: [] };
  const isIgnored = ({ path, start }: Report["at"]) => modules.get(path)?.isIgnored({ start, end: start + 1 });
  for (const module of modules.values()) {
    if (weight >= maxWeight) break;
    if (!context.canEdit(module)) continue;
    for (const item of transform.plan(module, context)) {
      const obstacle = item.kind === "change" ? protectionOf(item, context) : undefined;
      if (item.kind === "change" && !obstacle) {
        result.changes.push(item);
        weight += weightOf(item);
      }
      const reports = item.kind === "change" ? (obstacle ? reportsFor(item, obstacle) : []) : [item];
      for (const report of reports) if (!isIgnored(report.at)) result.reports.push(report);
    }
  }
  return result;
}

/** The changes that overlap no earlier one, and what they take of each file. */
function fitTogether(changes: readonly Change[]): { fitting: Change[]; claims: Map<Module, Claims> } {
  const claims = new Map<Module, Claims>();
  const fitting = changes.filter(({ edits }) => {
    if (!edits.every((edit) => claims.get(edit.module)?.allows(edit) ?? true)) return false;
    for (const edit of edits) {
      if (!claims.has(edit.module)) claims.set(edit.module, new Claims(edit.module));
      claims.get(edit.module)?.take(edit);
    }
    return true;
  });
  return { fitting, claims };
}

function strayingSpecifier(project: Project, edits: readonly Edit[]): string | undefined {
  for (const edit of edits) {
    for (const { kind, specifier, target } of "add" in edit ? edit.add : []) {
      const found = target && project.resolve(specifier, edit.module.asImporter({ kind }));
      if (found && (found.kind !== "file" || found.path !== target)) return specifier;
    }
  }
  return undefined;
}

/** New versions of the files; `problems` names those whose new text must not be kept. */
async function tryOut(changes: readonly Change[], claims: Iterable<Claims>, draft: Draft, reader: Reader) {
  const updates = new Map<string, Update>();
  const problems = new Map<string, string>();
  const subpaths = changes.flatMap((change) => change.subpaths ?? []);
  for (const path of new Set(subpaths.map(({ manifest }) => manifest))) {
    updates.set(path, {
      path,
      text: addExports(
        draft.textOf(path),
        subpaths.filter(({ manifest }) => manifest === path),
      ),
    });
  }
  const { graph } = draft;
  const next =
    updates.size > 0
      ? graph.project.withEdits(new Map([...updates].map(([path, { text }]) => [path, text])))
      : graph.project;

  function* texts() {
    for (const claimed of claims) {
      const { module, edits } = claimed;
      const { path } = module;
      if (edits[0]?.kind === "delete-file") {
        updates.set(path, { path, text: null });
        continue;
      }
      const { text, trail } = editFile(module, edits, {
        loads: (request) => loads(graph, module, request),
        isFree: (span) => claimed.isFree(span),
      });
      const straying = strayingSpecifier(next, edits);
      if (straying) problems.set(path, `"${straying}" would lead to another file`);
      else if (!canEncode({ text, encoding: draft.encodingOf(path) }))
        problems.set(path, "the file's encoding lacks a character of the new text");
      else if (text === module.text) problems.set(path, "it would change nothing");
      else yield { path, text, trail };
    }
  }
  await reader.read(texts(), ({ path, text, trail }, reading) => {
    if ("problem" in reading) problems.set(path, `the new text would not parse (${reading.problem})`);
    else updates.set(path, { path, text, trail, module: new Module(path, text, reading, graph.project, true) });
  });
  return { updates: [...updates.values()], problems };
}

export interface Round {
  applied: Change[];
  updates: Update[];
  reports: Report[];
}

/** A change whose new text fails the check is withdrawn whole, and the others are tried again without it. */
export async function apply(changes: readonly Change[], draft: Draft, reader: Reader): Promise<Round> {
  const withdrawn: Report[] = [];
  for (let remaining = changes; ; ) {
    const { fitting, claims } = fitTogether(remaining);
    const { updates, problems } = await tryOut(fitting, claims.values(), draft, reader);
    if (problems.size === 0) return { applied: fitting, updates, reports: withdrawn };
    remaining = remaining.filter((change) => {
      const problem = change.edits.map(({ module }) => problems.get(module.path)).find(Boolean);
      if (problem) withdrawn.push(...reportsFor(change, { reason: "failed-check", details: { problem } }));
      return !problem;
    });
  }
}
