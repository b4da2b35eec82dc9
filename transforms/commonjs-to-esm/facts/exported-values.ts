// The right-hand side of an export, as far as that decides how the export can be written.
import { GAP, type Span, skipAt } from "../../../src/sdk/index.js";
import type { Node, NodeOf, Requests } from "../../../src/sdk/syntax.js";
import { isFunction, parentOf, reassignmentOf, spanOf } from "../../../src/sdk/syntax.js";
import { variablesBoundBy } from "./require-declarations.js";

/** A top-level variable that has its one value by the time that it is exported. */
export interface TopLevelConstant {
  name: string;
  /** Where `export` can be put before its declaration. `export default` can be too, unless it is a `variable`. */
  declaration?: { start: number; kind: "function" | "class" | "variable" };
}

export interface AssignedValue extends Span {
  constant?: TopLevelConstant;
  /** For a function or class expression, which could be a declaration: its name, or where one would stand. */
  definition?: { name: string | undefined; nameAt: number };
  /** It is a function or a class without a name, and would take the name of a variable that it is assigned to. */
  isAnonymous: boolean;
  /** It is `require("m")` or `require("m").a`, and this is the start of that request. */
  request?: number;
}

const AFTER_KEYWORD = new RegExp(String.raw`(?:async${GAP})?function(?:${GAP}\*)?|class`, "y");
const ASSIGNMENT_SIGN = new RegExp(String.raw`(?:${GAP}\))*${GAP}[=:]\s*`, "y");

/** Where the text of a value starts, with its parentheses and comments, given the end of its target or key. */
export const startOfValue = (text: string, targetEnd: number): number => skipAt(ASSIGNMENT_SIGN, text, targetEnd);

function requireAt(node: Node | null | undefined, { byNode }: Requests): Node | undefined {
  const call = node?.type === "MemberExpression" && !node.computed ? node.object : node;
  return call && byNode.get(call)?.kind === "require" ? call : undefined;
}

export function constantAt(node: Node, requests: Requests): TopLevelConstant | undefined {
  const { tree } = requests;
  const variable = tree.variableOf(node);
  if (variable?.scope !== tree.top || reassignmentOf(variable)) return undefined;
  const { name, identifiers } = variable;
  const declared = parentOf(identifiers[0] as Node);
  const isAlone = identifiers.length === 1 && !(declared as { decorators?: Node[] }).decorators?.length;
  const inPlace = (kind: "function" | "class" | "variable", statement: Node): TopLevelConstant => ({
    name,
    declaration: isAlone && statement.parent === tree.program ? { start: statement.start, kind } : undefined,
  });
  if (declared.type === "FunctionDeclaration") return inPlace("function", declared);
  if (tree.language === "ts" && declared.type.startsWith("TS")) return { name };
  if (declared.end > node.start) return undefined;
  if (declared.type === "ClassDeclaration") return inPlace("class", declared);
  if (declared.type !== "VariableDeclarator") return { name };
  const statement = parentOf(declared) as NodeOf<"VariableDeclaration">;
  const call = requireAt(declared.init, requests);
  const mayBeImported = call && variablesBoundBy(call, tree);
  return statement.declarations.length === 1 && !mayBeImported ? inPlace("variable", statement) : { name };
}

/** `textStart` is before the value's parentheses. Only a value without any can be a declaration. */
export function assignedValueOf(node: Node, textStart: number, requests: Requests): AssignedValue {
  const isClass = node.type === "ClassExpression";
  const isDefinition = (isClass || node.type === "FunctionExpression") && textStart === node.start;
  const nameAt = skipAt(AFTER_KEYWORD, requests.tree.text, node.start);
  const id = isClass || isFunction(node) ? node.id : undefined;
  return {
    ...spanOf(node),
    constant: textStart === node.start ? constantAt(node, requests) : undefined,
    definition: isDefinition && nameAt > node.start ? { name: id?.name, nameAt } : undefined,
    isAnonymous: id === null,
    request: textStart === node.start ? requireAt(node, requests)?.start : undefined,
  };
}
