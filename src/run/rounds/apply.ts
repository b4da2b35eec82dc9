// Keeps the changes that fit together, makes them, and checks the result.
import { type Claims, fitTogether } from "../../edit/claims.js";
import { isContentEdit, type Moves, movesOf } from "../../project/files/file-edits.js";
import { addExports } from "../../project/packages/add-export.js";
import type { Change, Module } from "../../sdk/contract/change.js";
import type { Report } from "../../sdk/contract/transform.js";
import { isMdx } from "../../source/kinds.js";
import { groupBy } from "../../util/collections.js";
import type { Draft, Update } from "../draft.js";
import { pathsOfChange, withoutCollisions } from "./file-claims.js";
import { contentAfter, readAtNewPaths, requireApplicable } from "./file-versions.js";
import { reportsFor } from "./plan.js";
import { specifierProblemIn } from "./specifier-checks.js";
import type { Versions } from "./versions.js";

export interface Round {
  applied: Change[];
  updates: Update[];
  /** Present, though maybe empty, if a change has `files`. Any specifier may then lead elsewhere than before. */
  moves?: Moves;
  reports: Report[];
}

/** What some changes make of the project. `problems` go by the paths of the files, and rule it out. */
interface Attempt extends Pick<Round, "updates" | "moves"> {
  problems: Map<string, string>;
}

/** How much of a component is markup, white space aside. */
function markupLengthOf({ text, facts }: Module): number {
  const count = (part: string) => part.replace(/\s+/g, "").length;
  return (facts.component?.scripts ?? []).reduce(
    (rest, { start, end }) => rest - count(text.slice(start, end)),
    count(text),
  );
}

/** In MDX, a block is code only if it starts with `import` or `export`. Without its first line it may become prose. */
function markupProblemIn({ module, edits }: Claims, update: Update | undefined): string | undefined {
  if (!isMdx(module.path) || !update?.module || edits.some(({ kind }) => kind === "splice")) return undefined;
  return markupLengthOf(update.module) === markupLengthOf(module)
    ? undefined
    : "MDX would take some of the code for text";
}

/** The next versions of the files that are not modules, by their old paths. */
function contentsAfter(changes: readonly Change[], draft: Draft, problems: Attempt["problems"]): Map<string, Update> {
  const updates = new Map<string, Update>();
  const edits = changes.flatMap(({ files = [] }) => files.filter(isContentEdit));
  for (const [path, own] of groupBy(edits, (edit) => edit.path)) {
    const update = contentAfter(path, own, draft);
    if (typeof update === "string") problems.set(path, update);
    else if (update.text !== draft.textOf(path)) updates.set(path, update);
  }
  const subpaths = changes.flatMap((change) => change.subpaths ?? []);
  for (const [path, added] of groupBy(subpaths, ({ manifest }) => manifest)) {
    updates.set(path, { path, text: addExports(updates.get(path)?.text ?? draft.textOf(path), added) });
  }
  // Such a change would be planned again in every round.
  for (const change of changes.filter(({ edits, files }) => edits.length === 0 && (files ?? []).every(isContentEdit))) {
    const paths = pathsOfChange(change);
    if (paths.some((path) => updates.has(path) || problems.has(path))) continue;
    for (const path of paths) problems.set(path, "it would change nothing");
  }
  return updates;
}

async function attempt(changes: readonly Change[], claims: readonly Claims[], versions: Versions): Promise<Attempt> {
  const { draft } = versions;
  const files = changes.flatMap((change) => change.files ?? []);
  const moves = files.length > 0 ? movesOf(files) : undefined;
  if (moves) requireApplicable(files, moves, draft);
  await versions.make(claims);

  const problems = new Map<string, string>();
  const updates = contentsAfter(changes, draft, problems);
  const created = files.flatMap((edit): Update[] =>
    edit.kind === "create-file" ? [{ path: edit.path, text: edit.text, isNew: true }] : [],
  );
  for (const { module } of claims) {
    const { update } = versions.of(module);
    if (update) updates.set(module.path, update);
  }
  if (moves)
    for (const [path, problem] of await readAtNewPaths(moves, updates, created, versions)) problems.set(path, problem);

  const all = [...updates.values(), ...created];
  // A view without the deleted files would start with empty caches, so it is only made where one is needed anyway.
  const next = draft.projectAfter(moves ? all : all.filter(({ text }) => text !== null), moves);
  for (const claimed of claims) {
    const { module, edits } = claimed;
    const { update, problem: textProblem } = versions.of(module);
    const importer = moves ? (update?.module ?? module).movedTo(moves.get(module.path) ?? module.path, next) : module;
    const problem =
      specifierProblemIn(next, { module, edits }, update, importer) ?? textProblem ?? markupProblemIn(claimed, update);
    if (problem) problems.set(module.path, problem);
  }
  return { updates: all, moves, problems };
}

/** A change whose new text fails the check is withdrawn whole, and the others are tried again without it. */
export async function apply(changes: readonly Change[], versions: Versions): Promise<Round> {
  const reports: Report[] = [];
  let remaining = changes;
  let waiting: Change[] = [];
  for (;;) {
    if (remaining.length === 0) [remaining, waiting] = [waiting, []];
    const { fitting, claims } = fitTogether(withoutCollisions(remaining));
    const { problems, ...made } = await attempt(fitting, claims, versions);
    if (problems.size === 0) return { applied: fitting, ...made, reports };

    const problemOf = (change: Change) =>
      pathsOfChange(change)
        .map((path) => problems.get(path))
        .find(Boolean);
    const blamed = remaining.filter(problemOf);
    // One change may move what another one points at. Each is right alone, so all but the first wait for the next round.
    const leaving = new Set(made.moves && blamed.length > 1 ? blamed.slice(1) : blamed);
    for (const change of leaving) {
      if (leaving.size < blamed.length) waiting.push(change);
      else reports.push(...reportsFor(change, { reason: "failed-check", details: { problem: problemOf(change) } }));
    }
    remaining = remaining.filter((change) => !leaving.has(change));
  }
}
