// Turning the uses of a binding into reads of a member: the reverse of `rebind`.

import type { Binding, Request, Use } from "../../facts/types.js";
import { indentAt, nextLineAfter } from "../../source/lines.js";
import { contains } from "../../source/position.js";
import { type Edit, type Module, type NewBinding, replace } from "../contract/change.js";
import type { Obstacle } from "../contract/transform.js";
import { isIdentifierName } from "./identifiers.js";
import { statementOf } from "./statements.js";

export const accessTo = (name: string): string => (isIdentifierName(name) ? `.${name}` : `[${JSON.stringify(name)}]`);

/** The roles in which `object["a-b"]` cannot stand. */
const NEEDS_DOTS = new Set(["tag", "type", "typeof", "doc", "link", "alias"]);

/** Why a binding must stay a variable, leaving aside `export { a }`. A Vue template unwraps a ref only in a variable. */
export function obstacleToAccess(
  module: Module,
  { local: name, uses }: Binding,
  path: readonly string[],
  mayBeRef = true,
): Obstacle<"direct-eval" | "jsx-factory" | "needs-variable"> | undefined {
  const { dynamicScope, jsx, component } = module.facts;
  const details = { name };
  if (dynamicScope !== undefined) return { reason: "direct-eval", cause: module.at(dynamicScope), details };
  if (jsx && module.runtime.jsxFactories.includes(name))
    return { reason: "jsx-factory", cause: module.at(jsx), details };
  const isDotted = path.every(isIdentifierName);
  const use = uses.find(
    (each) =>
      each.role === "write" ||
      module.textOf(each) !== name ||
      component?.fixed.some((span) => contains(span, each)) ||
      (mayBeRef && each.unwraps && !/call|new|tag|type/.test(each.role)) ||
      (!isDotted && (NEEDS_DOTS.has(each.member?.role ?? each.role) || module.text[each.start - 1] === "@")),
  );
  return use && { reason: "needs-variable", cause: module.at(use), details };
}

/** Each use becomes `object.a.b`, for the path `["a", "b"]`. */
export function accessEdits(
  module: Module,
  uses: readonly Use[],
  object: NewBinding | string,
  path: readonly string[],
): Edit[] {
  const access = path.map(accessTo).join("");
  return uses.map((use) => {
    const name = module.textOf(use);
    // `{ __proto__: a }` would set the prototype.
    const key = use.role !== "shorthand" ? "" : name === "__proto__" ? `["${name}"]: ` : `${name}: `;
    return replace(module, use, key, object, access);
  });
}

export interface Copy {
  local: string;
  object: NewBinding;
  path: readonly string[];
}

/** A declaration of one variable for each copy, right after a request. */
export function copyEdit(module: Module, request: Request, copies: readonly Copy[]): Edit {
  const { text } = module;
  const { declarator } = request;
  const insertAt = (offset: number, before: string, after = ""): Edit => {
    const parts = copies.flatMap(({ local, object, path }) => [
      `${before}${local} = `,
      object,
      path.map(accessTo).join("") + after,
    ]);
    return replace(module, { start: offset, end: offset }, ...parts);
  };
  if (declarator && !declarator.statement) return insertAt(declarator.end, ", ");

  const { start, end } = statementOf(text, request);
  const keyword = declarator?.keyword ?? (request.kind === "reexport" ? "export const" : "const");
  const semicolon = text[end - 1] === ";" ? ";" : "";
  const nextLine = nextLineAfter(text, end);
  if (nextLine === undefined) return insertAt(end, `${semicolon ? "" : ";"} ${keyword} `, ";");
  // On lines of their own they survive if the statement joins another and its line goes.
  return insertAt(nextLine, `${indentAt(text, start)}${keyword} `, `${semicolon}\n`);
}
