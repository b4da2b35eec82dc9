// The constants that a `require` sets, where an import could bind them instead.
import { contains, NAMESPACE, type Span, withoutGuard } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Tree, Variable } from "../../../src/sdk/syntax.js";
import { keyOf, parentOf, propertiesOf, reassignmentOf, roleOf, spanOf, timingOf } from "../../../src/sdk/syntax.js";

/** Constants that hold the module, or members of it, and that an import could bind instead. */
export interface RequireDeclaration {
  /** `isProbed`: it is tested for presence, so some version of the module may lack it. */
  names: { imported: string; local: string; isProbed?: boolean }[];
  statement: Span;
  /** All that the statement declares, and which of those this is. */
  declarators: Span[];
  index: number;
  /** Where the constants are visible, if that is not the whole file. */
  scope?: Span;
}

/** A `var` is undefined above its declaration, and outside a block that did not run. An import never is. */
function isConstant(variable: Variable | undefined, declaration: Node): variable is Variable {
  if (!variable || variable.identifiers.length > 1 || reassignmentOf(variable)) return false;
  const block = parentOf(declaration);
  const isOutside = (node: Node) => block.type !== "Program" && !contains(block, node);
  const isEarly = (node: Node) => node.start < declaration.start && timingOf(node) !== "later";
  return !variable.references.some(({ node, context }) => context === "code" && (isOutside(node) || isEarly(node)));
}

/** Whether a `@type` stands before a statement. Neither an import nor a list of exports has a place for one. */
export function hasTypeComment({ comments, text }: Tree, { start }: Span): boolean {
  const comment = comments.findLast(({ end }) => end <= start);
  return comment !== undefined && /@type\b/.test(comment.value) && text.slice(comment.end, start).trim() === "";
}

/** What each variable takes from the module in `const a = require("m")`, `… = require("m").a` or `const { a } = …`. */
export function variablesBoundBy(call: Node, tree: Tree): Map<Variable, string> | undefined {
  const parent = parentOf(call);
  const member = parent.type === "MemberExpression" && parent.object === call ? keyOf(parent) : undefined;
  const declarator = member === undefined ? parent : parentOf(parent);
  if (declarator.type !== "VariableDeclarator" || declarator.id.typeAnnotation) return undefined;
  const declaration = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const isInList = /^(?:Program|BlockStatement)$/.test(parentOf(declaration).type);
  if (!isInList || declaration.kind.includes("using") || hasTypeComment(tree, declaration)) return undefined;

  const { id } = declarator;
  const properties = id.type === "ObjectPattern" && member === undefined ? propertiesOf(id, tree) : undefined;
  if (id.type !== "Identifier" && !properties?.every(({ local, hasDefault }) => local && !hasDefault)) return undefined;
  const taken =
    id.type === "ObjectPattern"
      ? (id.properties as NodeOf<"Property">[]).map((item) => ({ target: item.value, imported: keyOf(item) as string }))
      : [{ target: id, imported: member ?? NAMESPACE }];
  const bound = new Map<Variable, string>();
  for (const { target, imported } of taken) {
    const variable = tree.variableOf(target);
    if (!isConstant(variable, declaration)) return undefined;
    bound.set(variable, imported);
  }
  return bound.size > 0 ? bound : undefined;
}

const isProbe = (node: Node): boolean =>
  roleOf(node) === "probe" || (node.parent as { optional?: boolean }).optional === true;

export function declarationOf(call: Node, tree: Tree): RequireDeclaration | undefined {
  const bound = variablesBoundBy(call, tree);
  if (!bound) return undefined;
  const declarator = parentOf(call).type === "VariableDeclarator" ? parentOf(call) : parentOf(parentOf(call));
  const declaration = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const [first] = bound.keys();
  const scope = first?.scope === tree.top ? undefined : first?.scope.node;
  return {
    names: [...bound].map(([{ name, references }, imported]) => ({
      imported,
      local: name,
      isProbed: references.some(({ node, context }) => context === "code" && isProbe(node)),
    })),
    statement: withoutGuard(tree.text, declaration),
    declarators: declaration.declarations.map(spanOf),
    index: declaration.declarations.indexOf(declarator as never),
    scope: scope && spanOf(scope),
  };
}
