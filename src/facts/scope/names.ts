// The names that a file declares. They are kept as two strings: as objects they would be a quarter of all facts.
import type { Facts, Span } from "../types.js";
import type { Node, NodeOf } from "./nodes.js";
import { parentOf } from "./nodes.js";
import type { Scope } from "./scope.js";
import type { Tree } from "./tree.js";

/** Stands for the unknown members of an augmented module. */
export const ANY_NAME = "*";

function pushNames({ open, variables }: Scope, words: (string | number)[]): void {
  if (open) words.push(ANY_NAME);
  for (const { name, identifiers } of variables?.values() ?? []) {
    for (let count = identifiers.length; count > 0; count--) words.push(name);
  }
}

/** `a b b`: each name once for each of its declarations. */
export function packTopLevel({ top, docs, markup }: Tree): string {
  const words = [...docs.types.map(({ name }) => name), ...docs.locals, ...(markup?.reserved ?? [])];
  pushNames(top, words);
  return words.join(" ");
}

/** TypeScript may move the initializers of fields into the constructor, and forbids them its names (TS2301). */
function initializersIn({ node }: Scope): Node[] {
  const method = (node.type === "BlockStatement" ? node.parent : node)?.parent;
  if (method?.type !== "MethodDefinition" || method.kind !== "constructor") return [];
  const { body } = parentOf(method) as NodeOf<"ClassBody">;
  return body.flatMap((member) => (member.type === "PropertyDefinition" && !member.static && member.value) || []);
}

/** `; 10 25 a b ; 30 48 c ;`: where each scope starts and ends, and its names. */
export function packInnerScopes({ walk, language }: Tree): string {
  const words: (string | number)[] = [";"];
  for (const scope of walk.scopes) {
    if (!scope.parent || !(scope.variables || scope.open)) continue;
    for (const { start, end } of language === "ts" ? [scope.node, ...initializersIn(scope)] : [scope.node]) {
      words.push(start, end);
      pushNames(scope, words);
      words.push(";");
    }
  }
  return words.join(" ");
}

/** A name is listed once for each of its declarations. */
export const topLevelNamesOf = ({ topLevelNames }: Facts): string[] => (topLevelNames ? topLevelNames.split(" ") : []);

export interface InnerScope extends Span {
  names: string[];
}

function unpack(packed: string): InnerScope {
  const [start, end, ...names] = packed.trim().split(" ");
  return { start: Number(start), end: Number(end), names };
}

/** The scopes below the top level that declare something, outer ones first. */
export const innerScopesOf = (packed: string): InnerScope[] => packed.split(";").slice(1, -1).map(unpack);

/** The inner scopes that declare a name. `packed` is a module's `innerScopes`. */
export function scopesDeclaring(packed: string, name: string): InnerScope[] {
  const scopes: InnerScope[] = [];
  const word = ` ${name} `;
  for (let at = packed.indexOf(word); at >= 0; at = packed.indexOf(word, at)) {
    const start = packed.lastIndexOf(";", at) + 1;
    at = packed.indexOf(";", at);
    scopes.push(unpack(packed.slice(start, at)));
  }
  return scopes;
}
