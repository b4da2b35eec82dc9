// Turning the uses of a binding into reads of a member: the reverse of `rebind`.
import type { Binding, Request, Span, Use } from "../facts/types.js";
import { type Edit, type Module, type NewBinding, type Parts, replace } from "./change.js";
import { isIdentifierName } from "./identifiers.js";
import type { Obstacle } from "./transform.js";

export const accessTo = (name: string): string => (isIdentifierName(name) ? `.${name}` : `[${JSON.stringify(name)}]`);

export const isCall = ({ role }: Use): boolean => role === "call" || role === "optional-call";

/** The roles in which `object["a-b"]` cannot stand. */
const NEEDS_DOTS = new Set(["tag", "type", "typeof", "doc", "link", "alias"]);

/** Why a binding must stay a variable, leaving aside `export { a }`. */
export function obstacleToAccess(
  module: Module,
  { local: name, uses }: Binding,
  path: readonly string[],
): Obstacle<"direct-eval" | "jsx-factory" | "needs-variable"> | undefined {
  const { dynamicScope, jsx } = module.facts;
  const details = { name };
  if (dynamicScope !== undefined) return { reason: "direct-eval", cause: module.at(dynamicScope), details };
  if (jsx && module.jsxFactories.includes(name)) return { reason: "jsx-factory", cause: module.at(jsx), details };
  const isDotted = path.every(isIdentifierName);
  const use = uses.find(
    (each) =>
      each.role === "write" ||
      module.textOf(each) !== name ||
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

/** A declaration of one variable for each copy, right after a request. */
export function copyEdit(module: Module, request: Request, copies: readonly Copy[]): Edit {
  const { text } = module;
  const { declarator } = request;
  const after = ({ end }: Span, parts: Parts) => replace(module, { start: end, end }, ...parts);
  const assignments = copies.map(({ local, object, path }) => [`${local} = `, object, path.map(accessTo).join("")]);
  if (declarator && !declarator.statement)
    return after(
      declarator,
      assignments.flatMap((parts) => [", ", ...parts]),
    );

  const statement = declarator?.statement ?? request;
  const source = module.textOf(statement);
  // In code without semicolons, the one that guards the next line belongs to this statement.
  const end = statement.start + source.replace(/\s*\n\s*;$/, "").length;
  const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", statement.start) + 1, statement.start))?.[0];
  const keyword = declarator?.keyword ?? (request.kind === "reexport" ? "export const" : "const");
  const semicolon = text[end - 1] === ";" ? ";" : "";
  return after(
    { start: end, end },
    assignments.flatMap((parts) => [`\n${margin}${keyword} `, ...parts, semicolon]),
  );
}

export interface Copy {
  local: string;
  object: NewBinding;
  path: readonly string[];
}
