// Which changes may share a round, as far as their `files` go.
import { isContentEdit } from "../../project/files/file-edits.js";
import type { Change, Edit, Module } from "../../sdk/contract/change.js";
import type { FileEdit } from "../../sdk/contract/files.js";
import { append } from "../../util/collections.js";

export const pathsOfEdit = (edit: FileEdit): string[] =>
  edit.kind === "rename-file" ? [edit.from, edit.to] : [edit.path];

/** Every file that a change touches. */
export const pathsOfChange = ({ edits, files = [], subpaths = [] }: Change): string[] => [
  ...edits.map(({ module }) => module.path),
  ...files.flatMap(pathsOfEdit),
  ...subpaths.map(({ manifest }) => manifest),
];

/** A splice of a module, in a component's markup say, has to be made together with the module's other edits. */
export function withModuleSplices(change: Change, modules: ReadonlyMap<string, Module>): Change {
  const splices: Edit[] = [];
  const files = change.files?.filter((edit) => {
    const module = edit.kind === "splice-file" && modules.get(edit.path);
    if (module) splices.push({ kind: "splice", module, span: edit.span, text: edit.text });
    return !module;
  });
  return splices.length > 0 ? { ...change, edits: [...change.edits, ...splices], files } : change;
}

type Claim = FileEdit | Extract<Edit, { kind: "delete-file" }>;

/** Both edits are about one path. */
function collide(a: Claim, b: Claim): boolean {
  if (a.kind === "splice-file" && b.kind === "splice-file")
    return a.span.start < b.span.end && b.span.start < a.span.end;
  if (a.kind === "edit-json" && b.kind === "edit-json") {
    // Removing an item of a list renumbers the later ones, so a list counts as one value.
    const parting = a.keys.findIndex((key, depth) => key !== b.keys[depth]);
    return parting < 0 || parting >= b.keys.length || typeof a.keys[parting] === "number";
  }
  const isEditAndRename = (edit: Claim, rename: Claim) =>
    edit.kind !== "delete-file" && isContentEdit(edit) && rename.kind === "rename-file" && rename.from === edit.path;
  return !isEditAndRename(a, b) && !isEditAndRename(b, a);
}

function claimsOf({ edits, files = [] }: Change): [path: string, Claim][] {
  return [
    ...files.flatMap((edit) => pathsOfEdit(edit).map((path): [string, Claim] => [path, edit])),
    ...edits.flatMap((edit): [string, Claim][] => (edit.kind === "delete-file" ? [[edit.module.path, edit]] : [])),
  ];
}

/** The changes whose file edits collide with those of no earlier one. The others wait for the next round. */
export function withoutCollisions(changes: readonly Change[]): readonly Change[] {
  if (!changes.some(({ files }) => files)) return changes;
  const taken = new Map<string, Claim[]>();
  return changes.filter((change) => {
    const claims = claimsOf(change);
    if (claims.some(([path, claim]) => taken.get(path)?.some((earlier) => collide(earlier, claim)))) return false;
    for (const [path, claim] of claims) append(taken, path, claim);
    return true;
  });
}
