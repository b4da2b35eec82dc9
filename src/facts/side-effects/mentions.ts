// Which top-level names each part of a module mentions.
import { firstAtLeast } from "../../source/position.js";
import type { Requests } from "../imports/requests.js";
import { declaredIdentifiers } from "../scope/declarations.js";
import { metadataUseOf } from "../scope/metadata.js";
import { chainOf, identifiersOf, keyOf, type Node, parentOf } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import type { Mention } from "./types.js";

/** A top-level statement, or one declarator of it. */
export interface ModulePart {
  node: Node;
  /** The top-level names through which the functions in it can be called. */
  names: string[];
}

const namesOf = (identifiers: { name: string }[]): string[] => identifiers.map(({ name }) => name);

function namesDefinedBy(node: Node): string[] {
  if (node.type === "VariableDeclarator") return namesOf(identifiersOf(node.id));
  // Shape.prototype.draw = function () { … }
  if (node.type === "ExpressionStatement" && node.expression.type === "AssignmentExpression")
    return namesOf(identifiersOf(chainOf(node.expression.left).root));
  const names = namesOf(declaredIdentifiers(node));
  return node.parent?.type === "ExportDefaultDeclaration" ? ["default", ...names] : names;
}

const NO_CODE = new Set(["ImportDeclaration", "TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSDeclareFunction"]);

export function partsOf({ program }: Tree, isSkipped: (node: Node) => boolean = () => false): ModulePart[] {
  const parts: ModulePart[] = [];
  const add = (node: Node) => isSkipped(node) || parts.push({ node, names: namesDefinedBy(node) });
  for (const statement of program.body) {
    const node = (statement as { declaration?: Node | null }).declaration ?? statement;
    if (node.type === "VariableDeclaration") node.declarations.forEach(add);
    else if (!NO_CODE.has(node.type)) add(node);
  }
  return parts;
}

/** In `@Module(…) export class`, the decorators stand before the class's own span. */
const startOf = (node: Node): number =>
  node.type === "ClassDeclaration" ? Math.min(node.start, node.decorators?.[0]?.start ?? node.start) : node.start;

export function forEachMention(
  { tree, byVariable }: Requests,
  parts: readonly ModulePart[],
  visit: (mention: Mention, node: Node, part: ModulePart, isMetadata: boolean) => void,
): void {
  if (parts.length === 0) return;
  const ends = parts.map(({ node }) => node.end);
  for (const variable of tree.top.variables?.values() ?? []) {
    const binding = byVariable.get(variable)?.binding;
    for (const { node, context } of variable.references) {
      const part = parts[firstAtLeast(ends, node.end)];
      if (!part || node.end <= startOf(part.node)) continue;
      const isMetadata = context === "type" && tree.walk.hasDecorators && metadataUseOf(node) !== undefined;
      if (context !== "code" && !isMetadata) continue;
      const access = parentOf(node);
      if (access.type === "ExportSpecifier") continue;
      const key =
        access.type === "TSQualifiedName"
          ? access.right.name
          : access.type === "MemberExpression" && access.object === node
            ? keyOf(access)
            : undefined;
      const member = binding && !binding.braced ? key : undefined;
      visit(member === undefined ? variable.name : `${variable.name}.${member}`, node, part, isMetadata);
    }
  }
}
