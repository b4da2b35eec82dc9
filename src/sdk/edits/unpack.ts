// `{ a, b: c } = m` keeps taking its copies at the same moment, now from the new bindings.
import type { Declarator, Destructuring, Property, Use } from "../../facts/types.js";
import { type Edit, type Module, type NewBinding, type Parts, replace } from "../contract/change.js";
import { isIdentifierName } from "./identifiers.js";

type BindingOf = (name: string) => NewBinding;

/** A function or class that is a default value is named after its variable, which it is not inside a condition. */
const NAMED_BY_POSITION = /=>|\b(?:function|class)\b/;

export function unpack(
  module: Module,
  use: Use,
  { declarator, properties }: Destructuring,
  bindingOf: BindingOf,
): Edit[] {
  const text = declarator ? module.textOf(declarator) : "";
  if (declarator && properties.length > 0 && !/\/[/*]/.test(text) && !NAMED_BY_POSITION.test(text))
    return asDeclarators(module, declarator, properties, bindingOf);
  const keyOf = (name: string) => (isIdentifierName(name) && name !== "__proto__" ? name : `[${JSON.stringify(name)}]`);
  const names = [...new Set(properties.map(({ name }) => name))];
  const entries = names.flatMap((name, index) => [index === 0 ? " " : ", ", `${keyOf(name)}: `, bindingOf(name)]);
  return [replace(module, use, "{", ...entries, names.length > 0 ? " }" : "}")];
}

/** `{ a: { b }, c = 1 } = m` becomes `{ b } = a, c = m_c === undefined ? 1 : m_c`. Targets and defaults are not touched. */
function asDeclarators(
  module: Module,
  declarator: Declarator,
  properties: readonly Property[],
  bindingOf: BindingOf,
): Edit[] {
  const edits: Edit[] = [];
  let start = declarator.start;
  // `const{a}=m`
  let pending: Parts = /\s/.test(module.text[start - 1] as string) ? [] : [" "];
  for (const [index, { name, target, hasDefault, end }] of properties.entries()) {
    const binding = bindingOf(name);
    edits.push(replace(module, { start, end: target.start }, ...pending, index === 0 ? "" : ", "));
    if (hasDefault) {
      const operator = { start: target.end, end: module.text.indexOf("=", target.end) + 1 };
      edits.push(replace(module, operator, " = ", binding, " === undefined ?"));
    }
    pending = [hasDefault ? " : " : " = ", binding];
    start = end;
  }
  return [...edits, replace(module, { start, end: declarator.end }, ...pending)];
}
