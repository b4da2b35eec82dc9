import type { Request } from "../../facts/types.js";
import { type Edit, type Module, replace } from "../contract/change.js";

/** Adds `with { type: "json" }` to a statement, or the same as the options of an `import()`, in the specifier's quotes. */
export function jsonAttribute(
  module: Module,
  { kind, literal: { start, end } }: Pick<Request, "kind" | "literal">,
): Edit {
  const quote = module.text[start] === "'" ? "'" : '"';
  const attributes = `{ type: ${quote}json${quote} }`;
  return replace(module, { start: end, end }, kind === "dynamic" ? `, { with: ${attributes} }` : ` with ${attributes}`);
}
