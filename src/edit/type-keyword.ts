// Puts `type` where the linter wants it: on the statement, or on each name.
//
// Under `verbatimModuleSyntax`, `import { type A } from "m"` loads its module and `import type { A } from "m"` does not.
// So the keyword of a statement that has only types moves only where the compiler drops both.
import { NAMESPACE, type Request } from "../facts/types.js";
import type { TypeStyle } from "../project/tool-configs/style/types.js";
import type { Module, NewBinding, NewRequest } from "../sdk/contract/change.js";

const isType = ({ typeOnly }: NewBinding): boolean => typeOnly === true;

function typeStyleOf({ project, path, facts }: Module, { kind, attributes }: Request | NewRequest): TypeStyle {
  if (facts.language !== "ts" || attributes || (kind !== "import" && kind !== "reexport")) return {};
  const { typeImports, typeExports } = project.houseStyleOf(path);
  const style = kind === "import" ? typeImports : typeExports;
  if (style.isEnforced || style.keywordOn !== "statement") return style;
  // Both places are allowed, so a file that marks single names may go on doing so.
  const marksNames = facts.requests.some((each) => each.kind === kind && !each.typeOnly && each.bindings.some(isType));
  return marksNames ? { ...style, keywordOn: undefined } : style;
}

/** The statements that a new one becomes. `anchor` is the one that it replaces. */
export function withKeywordPlaced(module: Module, request: NewRequest, anchor: Request | undefined): NewRequest[] {
  const { bindings, typeOnly } = request;
  if (!typeOnly && !bindings.some(isType)) return [request];
  const { keywordOn, isEnforced } = typeStyleOf(module, request);
  const { elidesImports } = module.runtime;
  if (keywordOn === "statement" && !typeOnly) {
    const values = bindings.filter((binding) => !isType(binding));
    const types = { ...request, bindings: bindings.filter(isType), typeOnly: true };
    if (values.length > 0) return [{ ...request, bindings: values }, types];
    return [elidesImports ? types : request];
  }
  const areNamed = bindings.every(({ imported }) => imported !== NAMESPACE && imported !== "default");
  const mayMove = elidesImports && areNamed && bindings.length > 0 && (isEnforced || !anchor?.typeOnly);
  if (keywordOn !== "name" || !typeOnly || !mayMove) return [request];
  // Other edits know a binding by its identity, so it cannot be copied.
  for (const binding of bindings) binding.typeOnly = true;
  return [{ ...request, typeOnly: false, elided: true }];
}

/** Whether a statement with these names should say `type` once instead of on each of them. */
export function hoistsKeyword(module: Module, request: Request | NewRequest, bindings: readonly NewBinding[]): boolean {
  if (request.typeOnly || bindings.length === 0 || !bindings.every(isType) || !module.runtime.elidesImports)
    return false;
  const { hoistsKeyword, keywordOn } = typeStyleOf(module, request);
  return hoistsKeyword === true || keywordOn === "statement";
}
