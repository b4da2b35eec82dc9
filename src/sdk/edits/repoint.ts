// Making one mention of an export ask for another, where the mention is no statement that the editor could reprint.
import { type Binding, NAMESPACE, type Request } from "../../facts/types.js";
import { GAP } from "../../source/comments.js";
import { skipAt } from "../../source/lines.js";
import { type Edit, type Module, replace } from "../contract/change.js";
import { code } from "./code.js";
import { isIdentifierName } from "./identifiers.js";

/** Whether a `relink` edit can take bindings out of a request. */
export const isRelinkable = ({ kind, declarator }: Request): boolean =>
  kind === "import" || kind === "reexport" || declarator !== undefined;

/** For an item of JSDoc's `@import`, or the parameter of a `then`. Undefined where the other items are in the way. */
export function repointItem(module: Module, request: Request, binding: Binding, imported: string): Edit | undefined {
  const { local, braced } = binding;
  if (!isIdentifierName(imported) || (!braced && (request.bindings.length > 1 || request.kind !== "type")))
    return undefined;
  const item = request.kind === "type" ? code.importSpecifier(imported, local) : code.patternProperty(imported, local);
  return braced ? replace(module, binding, item) : replace(module, binding, "{ ", item, " }");
}

/** All that can stand between an object and the `.` or `[` of its member: `(await import("m")) .a`. */
const PARENTHESES = new RegExp(String.raw`(?:${GAP}\))*`, "y");
const BLANKS = new RegExp(GAP, "y");

/** For `require("m").a` and `import("m").T`: what follows the module becomes `path`. */
export function repointAccess(module: Module, { use, end }: Request, path: readonly string[]): Edit | undefined {
  if (!use) return undefined;
  const steps = path.filter((name) => name !== NAMESPACE);
  // The object is left in place, where another edit may change its specifier.
  const access = code.member(code.verbatim(module, { start: end, end }), ...steps);
  if (!use.member) return replace(module, { start: end, end }, access);
  const objectEnd = skipAt(PARENTHESES, module.text, use.end);
  const start = steps.length > 0 ? skipAt(BLANKS, module.text, objectEnd) : objectEnd;
  return replace(module, { start, end: use.member.end }, access);
}
