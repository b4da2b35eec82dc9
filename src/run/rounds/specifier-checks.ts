// Every specifier that an edit writes must lead to the file that the transform means.
import { visitEdit } from "../../edit/replacements.js";
import type { RequestKind } from "../../facts/types.js";
import type { Project } from "../../project/types.js";
import type { Edit, Module } from "../../sdk/contract/change.js";
import { firstAtLeast } from "../../source/position.js";
import { traceBack } from "../../source/splice.js";
import type { Update } from "../draft.js";

interface DeclaredSpecifier {
  kind: RequestKind;
  specifier: string;
  target?: string;
}

function declaredBy(edits: readonly Edit[]): DeclaredSpecifier[] {
  const declared: DeclaredSpecifier[] = [];
  const visitor = {
    edit: (edit: Edit) => edit.kind === "repoint" && declared.push({ ...edit, kind: edit.request.kind }),
  };
  for (const edit of edits) {
    if ("add" in edit) for (const request of edit.add) declared.push(request);
    else if (edit.kind === "replace" || edit.kind === "repoint") visitEdit(edit, visitor);
  }
  return declared;
}

/** A specifier that a plain `replace` has put in place of another. It may move or delete one, but not write one. */
function undeclaredIn(module: Module, edits: readonly Edit[], update: Update, declared: DeclaredSpecifier[]) {
  const requests = module.facts.requests.toSorted((a, b) => a.literal.end - b.literal.end);
  const ends = requests.map(({ literal }) => literal.end);
  for (const edit of edits) {
    if (edit.kind !== "replace") continue;
    const { start, end } = edit.span;
    const first = requests[firstAtLeast(ends, start + 1)];
    if (!first || first.literal.start >= end) continue;
    const replaced = requests.filter(({ literal }) => literal.start < end && start < literal.end);
    const known = new Set([...replaced, ...declared].map(({ specifier }) => specifier));
    const oldOffsetOf = traceBack(update.offsetMap ?? []);
    const isHere = (offset: number) => offset >= Math.min(start, first.literal.start) && offset < end;
    const written = update.module?.facts.requests.find(
      ({ specifier, literal }) => !known.has(specifier) && isHere(oldOffsetOf(literal.start)),
    );
    if (written) return written.specifier;
  }
  return undefined;
}

/**
 * Why the specifiers that some edits write into a module cannot be trusted. `update` is what the edits make of it,
 * and `importer` the module that resolves them: the same one, or its version at a new path.
 */
export function specifierProblemIn(
  project: Project,
  { module, edits }: { module: Module; edits: readonly Edit[] },
  update: Update | undefined,
  importer: Module,
): string | undefined {
  const declared = declaredBy(edits);
  for (const { kind, specifier, target } of declared) {
    const found = target && project.resolve(specifier, importer.asImporter({ kind }));
    if (found && (found.kind !== "file" || found.path !== target)) return `"${specifier}" would lead to another file`;
  }
  const undeclared = update && undeclaredIn(module, edits, update, declared);
  return undeclared === undefined
    ? undefined
    : `"${undeclared}" is written by \`replace\`, which cannot check it; use \`repoint\``;
}
