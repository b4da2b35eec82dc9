// Compares what each name resolves to in our walk and in @typescript-eslint/scope-manager.
import { analyze } from "@typescript-eslint/scope-manager";
import { parseSync, visitorKeys } from "oxc-parser";
import { TYPE } from "../../dist/src/facts/scope/scope.js";
import { Tree } from "../../dist/src/facts/scope/tree.js";

const startsOf = (identifiers) => identifiers.map(({ start }) => start);

/** For each reference's offset, the declarations that it means. */
function theirsOf(path, text) {
  const lang = /\.tsx$/.test(path) ? "tsx" : /\.d\.ts$/.test(path) ? "dts" : /ts$/.test(path) ? "ts" : "jsx";
  const { program } = parseSync(path, text, {
    lang,
    sourceType: "module",
    astType: "ts",
    range: true,
    preserveParens: false,
  });
  const options = { sourceType: "module", childVisitorKeys: visitorKeys, lib: [], jsxPragma: null };
  const found = new Map();
  for (const scope of analyze(program, options).scopes) {
    for (const { identifier, resolved, init } of scope.references) {
      // To the library, `const a = 1` also refers to `a`.
      const declarations = startsOf(resolved?.defs.map(({ name }) => name) ?? []);
      if (!init && !declarations.includes(identifier.start)) found.set(identifier.start, resolved?.defs ?? []);
    }
  }
  return found;
}

const isNamespace = ({ type, node }) => type === "TSModuleName" || node.type === "ImportNamespaceSpecifier";

/** Where the walk follows the TypeScript compiler and the library does not. */
function isKnownDifference(node, meaning, variable, definitions) {
  // A namespace does not hide a type of its name.
  if (meaning === TYPE && definitions.some(isNamespace)) return true;
  // A signature cannot see the body's declarations, even one that is named like a parameter of the other meaning.
  const isOther = (each) => (meaning === TYPE ? each.type === "Parameter" : each.node.type === "TSTypeParameter");
  if (definitions.some(isOther) && definitions.every((each) => isOther(each) || each.name.start > node.start))
    return true;
  // The parts of a merged enum see each other's members.
  return (
    variable?.identifiers.every(({ parent }) => {
      const { type, start, end } = parent.parent ?? {};
      return type === "TSEnumDeclaration" && (node.start < start || end <= node.start);
    }) ?? false
  );
}

/** `kind` is `missed` or `extra` if only one side sees a reference, and `resolved` if they disagree about it. */
export function differencesIn(path, text) {
  const theirs = theirsOf(path, text);
  const differences = [];
  const note = (kind, start, more) => {
    const around = `${text.slice(Math.max(0, start - 50), start)}»${text.slice(start, start + 30)}`;
    differences.push({ kind, start, around, ...more });
  };
  for (const { node, scope, meaning } of Tree.of(path, text).walk.references) {
    const variable = scope.lookUp(node.name, meaning);
    const ours = startsOf(variable?.identifiers ?? []);
    const definitions = theirs.get(node.start);
    const expected = definitions && startsOf(definitions.map(({ name }) => name));
    theirs.delete(node.start);
    if (isKnownDifference(node, meaning, variable, definitions ?? [])) continue;
    if (!expected) note("extra", node.start, { parent: node.parent.type });
    else if (ours.length + expected.length > 0 && !expected.some((start) => ours.includes(start)))
      note("resolved", node.start, { parent: node.parent.type, ours, expected });
  }
  for (const start of theirs.keys()) note("missed", start);
  return differences;
}
