// Turning the uses of a binding into reads of a member: the reverse of `rebind`.

import type { Binding, Request, Use } from "../../facts/types.js";
import { indentAt, nextLineAfter } from "../../source/lines.js";
import { contains } from "../../source/position.js";
import { type Edit, type Module, type NewBinding, type Parts, replace } from "../contract/change.js";
import type { Obstacle } from "../contract/transform.js";
import { ast, type CodeName, code } from "./code.js";
import { isIdentifierName } from "./identifiers.js";
import { sensitivePositionsOf } from "./positions.js";
import { statementOf } from "./statements.js";

/** The roles in which `object["a-b"]` cannot stand. */
const NEEDS_DOTS = new Set(["tag", "type", "typeof", "doc", "link", "alias"]);

/** Why a binding must stay a variable, leaving aside `export { a }`. A Vue template unwraps a ref only in a variable. */
export function obstacleToAccess(
  module: Module,
  { local: name, uses }: Binding,
  path: readonly string[],
  mayBeRef = true,
): Obstacle<"direct-eval" | "jsx-factory" | "needs-variable"> | undefined {
  const { dynamicScope, jsx, component, hasDecorators } = module.facts;
  const details = { name };
  if (dynamicScope !== undefined) return { reason: "direct-eval", cause: module.at(dynamicScope), details };
  if (jsx && module.runtime.jsxFactories.includes(name))
    return { reason: "jsx-factory", cause: module.at(jsx), details };
  const isDotted = path.every(isIdentifierName);
  const isDecorator = ({ start }: Use) => hasDecorators && module.read(sensitivePositionsOf).decorators.has(start);
  const use = uses.find(
    (each) =>
      each.role === "write" ||
      module.textOf(each) !== name ||
      component?.fixed.some((span) => contains(span, each)) ||
      (mayBeRef && each.unwraps && !/call|new|tag|type/.test(each.role)) ||
      (!isDotted && (NEEDS_DOTS.has(each.member?.role ?? each.role) || isDecorator(each))),
  );
  return use && { reason: "needs-variable", cause: module.at(use), details };
}

/** Each use becomes `object.a.b`, for the path `["a", "b"]`. */
export function accessEdits(module: Module, uses: readonly Use[], object: CodeName, path: readonly string[]): Edit[] {
  const access = code.member(object, ...path);
  return uses.map((use) =>
    replace(module, use, use.role === "shorthand" ? code.property(module.textOf(use), access) : access),
  );
}

/** A variable that holds a member of an imported object. */
export interface Copy {
  local: string;
  object: NewBinding;
  path: readonly string[];
}

/** A declaration of one variable for each copy, right after a request. */
export function copyEdit(module: Module, request: Request, copies: readonly Copy[]): Edit {
  const { text } = module;
  const { declarator } = request;
  const declarators = copies.map(({ local, object, path }) => code.declarator(local, code.member(object, ...path)));
  const insertAt = (offset: number, parts: Parts) => replace(module, { start: offset, end: offset }, ...parts);
  if (declarator && !declarator.statement)
    return insertAt(
      declarator.end,
      declarators.flatMap((each) => [", ", each]),
    );

  const statements = declarators.map((each) => {
    const declaration = ast.variableDeclaration((declarator?.keyword ?? "const") as "const", [each]);
    return request.kind === "reexport" ? ast.exportNamedDeclaration(declaration) : declaration;
  });
  const { start, end } = statementOf(text, request);
  const semicolon = text[end - 1] === ";";
  const nextLine = nextLineAfter(text, end);
  if (nextLine === undefined)
    return { ...insertAt(end, [semicolon ? "" : ";", ...statements.flatMap((each) => [" ", each])]), semicolon: true };
  // On lines of their own they survive if the statement joins another and its line goes.
  return {
    ...insertAt(
      nextLine,
      statements.flatMap((each) => [indentAt(text, start), each, "\n"]),
    ),
    semicolon,
  };
}
