// Making one mention of an export ask for another, where the mention is no statement that the editor could reprint.
import { type Binding, NAMESPACE, type Request } from "../../facts/types.js";
import { type Edit, type Module, replace } from "../contract/change.js";
import { accessTo } from "./accesses.js";
import { isIdentifierName } from "./identifiers.js";

/** Whether a `relink` edit can take bindings out of a request. */
export const isRelinkable = ({ kind, declarator }: Request): boolean =>
  kind === "import" || kind === "reexport" || declarator !== undefined;

/** For an item of JSDoc's `@import`, or the parameter of a `then`. Undefined where the other items are in the way. */
export function repointItem(module: Module, request: Request, binding: Binding, imported: string): Edit | undefined {
  const { local, braced } = binding;
  if (!isIdentifierName(imported) || (!braced && (request.bindings.length > 1 || request.kind !== "type")))
    return undefined;
  const item = imported === local ? local : `${imported}${request.kind === "type" ? " as " : ": "}${local}`;
  return replace(module, binding, braced ? item : `{ ${item} }`);
}

/** For `require("m").a` and `import("m").T`: what follows the module becomes `path`. */
export function repointAccess(module: Module, { use, end }: Request, path: readonly string[]): Edit | undefined {
  if (!use) return undefined;
  const access = path.filter((name) => name !== NAMESPACE).map(accessTo);
  if (!use.member) return replace(module, { start: end, end }, ...access);
  const old = /(?:\??\.\s*[^\s.()[\]]+|\[[^[\]]+\])$/.exec(module.textOf(use.member));
  return old ? replace(module, { start: use.member.start + old.index, end: use.member.end }, ...access) : undefined;
}
