// A variable that a function fills with a module the first time that it needs it:
//
//   let Messages;
//   function merge() { Messages = Messages || require("./messages"); … }
import { type Span, type Use, withoutGuard } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Requests } from "../../../src/sdk/syntax.js";
import { dottedName, isWrite, parentOf, usesOf } from "../../../src/sdk/syntax.js";

export interface LazyVariable {
  name: string;
  /** The statement that declares it, and the one that fills it. */
  declaration: Span;
  statement: Span;
  /** All uses outside the statements that fill it. */
  uses: Use[];
}

/** The assignment of `a = require("m")`, `a ??= require("m")` or `a = a || require("m")`, given the call. */
function assignmentOf(call: Node): NodeOf<"AssignmentExpression"> | undefined {
  const parent = parentOf(call);
  const isFallback = parent.type === "LogicalExpression" && parent.operator !== "&&" && parent.right === call;
  const assignment = isFallback ? parentOf(parent) : parent;
  if (assignment.type !== "AssignmentExpression" || !/^(?:\|\||\?\?)?=$/.test(assignment.operator)) return undefined;
  return !isFallback || dottedName(parent.left) === dottedName(assignment.left) ? assignment : undefined;
}

/** The statement of an assignment, with an `if (!a)` or `if (a === undefined)` that holds nothing else. */
function statementOf(assignment: NodeOf<"AssignmentExpression">): Node | undefined {
  const statement = parentOf(assignment);
  const block = parentOf(statement);
  const branch = block.type === "BlockStatement" && block.body.length === 1 ? block : statement;
  const outer = parentOf(branch);
  const isUnset = (test: Node) =>
    test.type === "UnaryExpression"
      ? test.operator === "!" && dottedName(test.argument) === dottedName(assignment.left)
      : test.type === "BinaryExpression" &&
        /^===?$/.test(test.operator) &&
        dottedName(test.left) === dottedName(assignment.left) &&
        dottedName(test.right) === "undefined";
  const whole = outer.type === "IfStatement" && !outer.alternate && isUnset(outer.test) ? outer : statement;
  return statement.type === "ExpressionStatement" && whole.parent?.type === "BlockStatement" ? whole : undefined;
}

export function lazyVariableOf(call: Node, { tree, byNode }: Requests): LazyVariable | undefined {
  const assignment = assignmentOf(call);
  const variable = assignment && tree.variableOf(assignment.left);
  const declarator = variable?.identifiers.length === 1 ? variable.identifiers[0]?.parent : undefined;
  if (!assignment || !variable || declarator?.type !== "VariableDeclarator" || declarator.init) return undefined;
  const declaration = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const statement = statementOf(assignment);
  if (!statement || declaration.parent !== tree.program || declaration.declarations.length > 1) return undefined;

  const fillers = [...byNode]
    .filter(([, { kind, specifier }]) => kind === "require" && specifier === byNode.get(call)?.specifier)
    .flatMap(([node]) => assignmentOf(node) ?? [])
    .flatMap((each) => (tree.variableOf(each.left) === variable && statementOf(each)) || []);
  const others = variable.references.filter(
    ({ node }) => !fillers.some(({ start, end }) => start <= node.start && node.end <= end),
  );
  const uses = usesOf(others, tree);
  // Code that asks whether it is filled would get another answer from an import.
  const isFilled = ({ start }: Use) => fillers.some((filler) => filler.end <= start && start < parentOf(filler).end);
  if (
    others.some(isWrite) ||
    !uses.every((use) => use.role === "member" || use.role === "call" || use.role === "new" || isFilled(use))
  )
    return undefined;
  return {
    name: variable.name,
    declaration: withoutGuard(tree.text, declaration),
    statement: withoutGuard(tree.text, statement),
    uses,
  };
}
