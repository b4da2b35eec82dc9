// Making the users of an export ask for it by another name.
import { augmentedDefaultsOf } from "../../facts/exports/default-syntax.js";
import { tracedUsesOf } from "../../facts/imports/traced-uses.js";
import { type NameToken, occurrencesOf } from "../../facts/scope/occurrences.js";
import type { ExportUsers, NamingUsers } from "../../graph/references/export-users.js";
import type { Import } from "../../graph/references/importers.js";
import type { Span } from "../../source/position.js";
import { contains } from "../../source/position.js";
import { type Edit, type Module, replace } from "../contract/change.js";
import type { Obstacle } from "../contract/obstacle.js";
import { isBindable } from "./identifiers.js";
import { keyIn, type Renaming } from "./renaming.js";
import { obstacleToRenaming, variableAt } from "./variables.js";

/** An export's old name and its new one. */
export interface NameChange {
  from: string;
  to: string;
  /** A user's variable of this name takes the new one too, where it can. Any other keeps its name. */
  local?: string;
}

/** The words by which users name an export. */
function* keysOf({ references, accesses, stubKeys }: NamingUsers, name: string): Iterable<[Module, NameToken]> {
  for (const { module, binding } of references) yield [module, keyIn(module, binding, name, 0)];
  for (const { module, key } of stubKeys) yield [module, keyIn(module, key, name, -1)];
  for (const { module, use } of accesses) {
    if (use.member) yield [module, keyIn(module, use.member, name, -1)];
    for (const property of use.pattern?.properties ?? [])
      if (property.name === name) yield [module, keyIn(module, property, name, 0)];
  }
}

/** Renames a key, and the variable that is declared to hold its value: `{ a } = m`, `const a = m.a`. */
export function renameKey(renaming: Renaming, module: Module, key: NameToken, { to, local }: NameChange): void {
  renaming.word(module, key, to);
  const declaration = key.pair?.first === key ? key.pair.second.start : key.initializes;
  if (local === undefined || declaration === undefined || local === to || !module.text.startsWith(local, declaration))
    return;
  const variable = variableAt(module, local, declaration);
  // Renaming `export const { a } = m` would change that module's exports too.
  if (!variable?.declaredAt.includes(declaration) || variable.isExported) return;
  if (!obstacleToRenaming(renaming.graph, module, variable, to)) renaming.variable(module, variable, to);
}

/** Makes each of these users ask for the new name. */
export function renameUsers(renaming: Renaming, users: NamingUsers, names: NameChange): void {
  for (const [module, key] of keysOf(users, names.from)) renameKey(renaming, module, key, names);
}

/** `export default interface A` in a `declare module` block becomes `export interface name`. */
function nameAugmentedDefault({ module, request }: Import, name: string): Edit[] | Span {
  const edits: Edit[] = [];
  for (const head of module.read(augmentedDefaultsOf).filter((each) => contains(request, each))) {
    const { id, keyword, otherNames } = head;
    if (!id || id.start === id.end) return request;
    const declared = module.textOf(id);
    // A mention of the old name would lose its declaration, and one of the new name would be captured.
    if (declared !== name && otherNames.some((other) => other === declared || other === name)) return head;
    edits.push(replace(module, keyword, ""), replace(module, id, name));
  }
  return edits;
}

/** The words in a `declare module` block that mean the module's export: those that the block declares, or nothing does. */
function wordsOfExport({ module, request }: Import, name: string): NameToken[] {
  const { variables, free } = module.read(occurrencesOf(name));
  const declarations = module.read(tracedUsesOf).get(request.start) ?? [];
  const declared = variables.filter(({ declaredAt }) => declarations.some(({ start }) => declaredAt.includes(start)));
  return [...free, ...declared.flatMap(({ words }) => words)].filter((word) => contains(request, word));
}

/** The edits of one block, or the code that is in their way. */
function renameInAugmentation(block: Import, { from, to }: NameChange): Edit[] | Span {
  if (from === "default") return nameAugmentedDefault(block, to);
  const { module, request } = block;
  const words = wordsOfExport(block, from);
  if (to === "default") return words.length > 0 ? request : [];
  const { variables, free } = module.read(occurrencesOf(to));
  const isCaptured = [...free, ...variables.flatMap(({ words }) => words)].some((word) => contains(request, word));
  return isCaptured || (words.length > 0 && !isBindable(to)) ? request : words.map((word) => replace(module, word, to));
}

/** The edits of the `declare module` blocks that name an export. */
export function renameInAugmentations(
  { augmentations }: ExportUsers,
  names: NameChange,
): Edit[] | Obstacle<"augmented"> {
  const edits: Edit[] = [];
  for (const block of augmentations) {
    const inBlock = renameInAugmentation(block, names);
    if (!Array.isArray(inBlock)) return { reason: "augmented", cause: block.module.at(inBlock) };
    edits.push(...inBlock);
  }
  return edits;
}
