// The places where a file may read the `name` of a function or class that it does not mention by name.
import type { Node } from "../scope/nodes.js";
import { dottedName, forEachChild, keyOf, parentOf, unwrap, wrapped } from "../scope/nodes.js";
import type { Tree } from "../scope/tree.js";
import { roleOf, useOf } from "../scope/uses.js";

/** The offset of the first read of each kind. */
export interface NameReads {
  /** A class reads its own name, and so that of a subclass: `this.constructor.name`, `new.target.name`, a static `this.name`. */
  ofOwnClass?: number;
  /** `value.constructor.name`, where the value may be an instance of any class. */
  ofAnyClass?: number;
  /** `value.name`, where the value may be a function that was handed in. */
  ofAnyValue?: number;
}

/** Whether the `name` of an expression is read, or the expression goes where it cannot be followed. */
function exposesName(node: Node, tree: Tree, followsAlias = true): boolean {
  const parent = parentOf(wrapped(node));
  if (parent.type === "CallExpression" && dottedName(parent.callee) === "Error.captureStackTrace") return false;
  const alias = followsAlias && parent.type === "VariableDeclarator" && tree.variableOf(parent.id);
  if (alias) return alias.references.some((each) => each.context === "code" && exposesName(each.node, tree, false));
  const { role, member, pattern } = useOf(wrapped(node), tree);
  if (member || pattern) return (pattern?.properties ?? [member]).some((each) => each?.name === "name");
  return parent.type !== "BinaryExpression" && ["read", "argument", "shorthand", "computed"].includes(role);
}

function mayBeFunction(node: Node, tree: Tree): boolean {
  if (node.type === "MemberExpression") return (keyOf(node) ?? "default") === "default";
  const [id] = tree.variableOf(node)?.identifiers ?? [];
  if (!id) return node.type === "CallExpression" || node.type === "Super";
  const declaration = parentOf(id);
  const value = declaration.type === "VariableDeclarator" ? declaration.init?.type : undefined;
  return !declaration.type.startsWith("Import") && value !== "ObjectExpression" && value !== "NewExpression";
}

export function nameReadsOf(tree: Tree): NameReads {
  const reads: NameReads = {};
  /** Each `this` in a class, with the member that it belongs to. */
  const members = new Map<Node, Node>();
  for (const { node, owner } of tree.walk.receivers) {
    const member = [owner, owner.parent].find((each) => each?.parent?.type === "ClassBody");
    if (member) members.set(node, member);
  }
  const visit = (node: Node): void => {
    const member = members.get(node);
    const isStatic = member && (member.type === "StaticBlock" || ("static" in member && member.static));
    const isAccess = node.type === "MemberExpression" && roleOf(node) !== "write";
    const key = isAccess || node.parent?.type === "ObjectPattern" ? keyOf(node) : undefined;
    if (isStatic || (node.type === "MetaProperty" && node.meta.name === "new")) {
      if (exposesName(node, tree)) reads.ofOwnClass ??= node.start;
    } else if (key === "constructor" && (!isAccess || exposesName(node, tree))) {
      reads[isAccess && members.has(unwrap(node.object)) ? "ofOwnClass" : "ofAnyClass"] ??= node.start;
    } else if (key === "name") {
      const object = isAccess ? node.object : (parentOf(parentOf(node)) as { init?: Node | null }).init;
      if (!object || mayBeFunction(unwrap(object), tree)) reads.ofAnyValue ??= node.start;
    }
    forEachChild(node, visit);
  };
  visit(tree.program);
  return reads;
}
