// Which top-level names each part of a module mentions.
import { firstAtLeast } from "../source/position.js";
import { declaredIdentifiers } from "./declarations.js";
import { chainOf, identifiersOf, keyOf, type Node, parentOf } from "./nodes.js";
import type { Requests } from "./requests.js";
import type { Tree } from "./tree.js";

/** A top-level name, or `namespace.member`. */
export type Mention = string;

/** A top-level statement, or one declarator of it. */
export interface Part {
  node: Node;
  /** The definitions that keep the functions in it. */
  keepers: string[];
}

const namesOf = (identifiers: { name: string }[]): string[] => identifiers.map(({ name }) => name);

export function partsOf({ program }: Tree): Part[] {
  return program.body.flatMap((statement): Part | Part[] => {
    const node = "declaration" in statement && statement.declaration ? statement.declaration : statement;
    if (/^(?:ImportDeclaration|TS(?:Interface|TypeAlias|DeclareFunction))/.test(node.type)) return [];
    if (node.type === "VariableDeclaration")
      return node.declarations.map((each) => ({ node: each, keepers: namesOf(identifiersOf(each.id)) }));
    // Shape.prototype.draw = function () { … }
    if (node.type === "ExpressionStatement" && node.expression.type === "AssignmentExpression")
      return { node, keepers: namesOf(identifiersOf(chainOf(node.expression.left).root)) };
    const keepers = namesOf(declaredIdentifiers(node));
    return { node, keepers: statement.type === "ExportDefaultDeclaration" ? ["default", ...keepers] : keepers };
  });
}

export function forEachMention(
  { tree, byVariable }: Requests,
  parts: readonly Part[],
  visit: (mention: Mention, node: Node, part: Part) => void,
  isSkipped: (part: Part) => boolean = () => false,
): void {
  const ends = parts.map(({ node }) => node.end);
  for (const variable of tree.top.variables?.values() ?? []) {
    const binding = byVariable.get(variable)?.binding;
    for (const { node, context } of variable.references) {
      const part = parts[firstAtLeast(ends, node.end)];
      const access = parentOf(node);
      if (context !== "code" || !part || isSkipped(part) || access.type === "ExportSpecifier") continue;
      const isMember = access.type === "MemberExpression" && access.object === node;
      const member = binding && !binding.braced && isMember ? keyOf(access) : undefined;
      visit(member === undefined ? variable.name : `${variable.name}.${member}`, node, part);
    }
  }
}
