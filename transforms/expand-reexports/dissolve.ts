// The object gives way to named exports.
import type { Edit, Parts } from "../../src/sdk/index.js";
import { ast, code, isBindable, replace, toIdentifier, topLevelNamesOf } from "../../src/sdk/index.js";
import type { Key, ObjectLayout } from "./layout.js";
import type { ObjectRequirement } from "./readers.js";
import { canReexport, SpreadSources } from "./sources.js";
import { join, ownValueOf, statementsFor } from "./spelling.js";

/** Every name that a new top-level variable would capture or collide with. */
const takenNamesOf = ({ module: { facts } }: ObjectLayout): Set<string> =>
  new Set([...topLevelNamesOf(facts), ...facts.free]);

/** Why the file itself requires the object to stay, if it does. */
export function ownRequirementOf(layout: ObjectLayout): ObjectRequirement | undefined {
  const { graph, module, keys, spelling } = layout;
  const cause = module.at(layout.object);
  if (!layout.isPlain) return { why: "it has a variable, a type or a wrapper of its own", cause };
  if (spelling === "export =" && !module.runtime.elidesImports)
    return { why: "this file's settings allow only `export =`", cause };
  if (module.facts.dynamicScope !== undefined)
    return { why: "an `eval` would see the new variables", cause: module.at(module.facts.dynamicScope) };
  const { names, open } =
    spelling === "export default"
      ? graph.namesOf(module)
      : { names: new Set(module.facts.exports.map(({ name }) => name)), open: undefined };
  if (open) return { why: "a star of this file may bring the same names", cause: open };
  const taken = takenNamesOf(layout);
  for (const { name, last } of keys) {
    if (name !== "default" && names.has(name)) return { why: `the module exports \`${name}\` already`, cause };
    // A module with a `then` is awaited by `import()`.
    if (name === "then" || name === "__esModule")
      return { why: `\`${name}\` has a meaning of its own as an export`, cause };
    if (last.kind === "spread") continue;
    const isRenamed = !isBindable(name) || taken.has(name);
    if (
      last.form === "accessor" ||
      name === "default" ||
      (last.form === "method" && last.usesSuper) ||
      (last.form !== "value" && isRenamed)
    )
      return { why: `\`${name}\` cannot be declared on its own`, cause: module.at(last) };
  }
  const literal = module.facts.language === "ts" && keys.find(({ last }) => last.kind === "own" && last.mayBeLiteral);
  if (!literal) return undefined;
  return {
    why: `as a constant, \`${literal.name}\` would get a narrower type`,
    cause: module.at(literal.last),
    isHarmless: true,
  };
}

export function dissolve(layout: ObjectLayout): Edit[] {
  const { module, statement, keys } = layout;
  const sources = new SpreadSources(layout);
  const taken = takenNamesOf(layout);
  const declares: string[] = [];
  // A spread namespace's `default` is a member that nobody reads; as an export it would pose as the object.
  const named = keys.filter(({ name }) => name !== "default");
  const reexported = new Set(named.filter((key) => canReexport(layout, key)));

  function declare(key: Key): Parts | undefined {
    const { name, last } = key;
    if (name === "default" || reexported.has(key)) return undefined;
    if (last.kind === "own" && last.constant) return [code.exportList([[last.constant, name]])];
    let local = toIdentifier(name);
    while (!isBindable(local) || taken.has(local) || (local !== name && keys.some((other) => other.name === local)))
      local = `_${local}`;
    taken.add(local);
    declares.push(local);
    if (last.kind === "own" && last.form === "method")
      return [`export ${last.keyword} `, name, ownValueOf(layout, last)];
    const declaration = code.constant(local, last.kind === "own" ? ownValueOf(layout, last) : sources.read(last, name));
    return local === name
      ? [ast.exportNamedDeclaration(declaration)]
      : [declaration, "\n", code.exportList([[local, name]])];
  }

  const lines = statementsFor(layout, declare);
  const edit: Edit =
    lines.length > 0
      ? { ...replace(module, statement, ...join(lines, "\n")), declares }
      : { kind: "remove", module, span: statement };
  return [...sources.finish([...reexported]), edit];
}
