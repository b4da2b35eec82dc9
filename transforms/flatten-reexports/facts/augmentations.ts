// What the `declare module` and `declare global` blocks of a file declare.
import { isPlatformGlobal } from "../../../src/sdk/index.js";
import type { Node, Tree } from "../../../src/sdk/syntax.js";
import { declaredIdentifiers, keyOf } from "../../../src/sdk/syntax.js";

const statementsOf = (block: Node): readonly Node[] =>
  block.type === "TSModuleDeclaration" ? ((block.body?.body ?? []) as Node[]) : [];

function namesDeclaredBy(statement: Node): string[] {
  if (statement.type === "ExportDefaultDeclaration") return ["default"];
  return declaredIdentifiers(statement).map(({ name }) => name);
}

/** The exports that each `declare module` adds or extends, by the block's offset. */
export const augmentedNamesOf = ({ walk }: Tree): Map<number, string[]> =>
  new Map(walk.sites.map((site) => [site.start, statementsOf(site).flatMap(namesDeclaredBy)]));

/** An undefined word stands for something that can be used without being named, such as an index signature. */
function wordsOf(statement: Node): (string | undefined)[] {
  if (statement.type === "ExportNamedDeclaration") return statement.declaration ? wordsOf(statement.declaration) : [];
  const names = namesDeclaredBy(statement);
  // A file that names `Window` has that without this block, and needs the block only for the members that it adds.
  const added = names.filter((name) => !isPlatformGlobal(name));
  if (statement.type === "TSModuleDeclaration") return [...added, ...statementsOf(statement).flatMap(wordsOf)];
  if (statement.type !== "TSInterfaceDeclaration") return names;
  return statement.extends?.length ? [undefined] : [...added, ...statement.body.body.map(keyOf)];
}

/** A file cannot use what `declare global` declares here without one of these words. Undefined if it can. */
export function globalWordsOf({ walk }: Tree): string[] | undefined {
  const blocks = walk.sites.filter((site) => site.type === "TSModuleDeclaration" && site.global);
  const words = blocks.flatMap(statementsOf).flatMap(wordsOf);
  return words.every((word) => word !== undefined) ? words : undefined;
}
