// `{ a, b: c } = m` keeps taking its copies at the same moment, now from the new bindings.
import type { Declarator, Destructuring, Property, Use } from "../../facts/types.js";
import { type Edit, type Module, type NewBinding, type Parts, replace } from "../contract/change.js";
import { ast, code } from "./code.js";
import { sensitivePositionsOf } from "./positions.js";

type BindingOf = (name: string) => NewBinding;

export function unpack(
  module: Module,
  use: Use,
  { declarator, properties }: Destructuring,
  bindingOf: BindingOf,
): Edit[] {
  // A function or class that is a default value is named after its variable, which it is not inside a condition.
  const namesDefault = ({ hasDefault, target }: Property) =>
    hasDefault && module.read(sensitivePositionsOf).namingDefaults.has(target.start);
  const hasComments = declarator && /\/[/*]/.test(module.textOf(declarator));
  if (declarator && properties.length > 0 && !hasComments && !properties.some(namesDefault))
    return asDeclarators(module, declarator, properties, bindingOf);
  const names = [...new Set(properties.map(({ name }) => name))];
  return [replace(module, use, code.object(names.map((name) => code.property(name, bindingOf(name)))))];
}

/**
 * `{ a: { b }, c = 1 } = m` becomes `{ b } = a, c = m_c === undefined ? 1 : m_c`. Targets and defaults may hold other
 * edits, so they stay in place, and only what stands between them is replaced.
 */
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
      const isMissing = ast.binaryExpression("===", code.name(binding), code.name("undefined"));
      edits.push(replace(module, operator, " = ", isMissing, " ?"));
    }
    pending = [hasDefault ? " : " : " = ", binding];
    start = end;
  }
  return [...edits, replace(module, { start, end: declarator.end }, ...pending)];
}
