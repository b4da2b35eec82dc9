import { isDeclarationFile } from "../../source/kinds.js";
import { shapeOf } from "../commonjs/shape.js";
import type { Requests } from "../imports/requests.js";
import { declaredIdentifiers, formOf, isExplicitExport, meaningOf } from "../scope/declarations.js";
import { isMarkedType, type Node, type NodeOf, nameOf, spanOf } from "../scope/nodes.js";
import { ANY_MEANING, type Variable } from "../scope/scope.js";
import { lateReassignmentOf, reassignmentOf } from "../scope/uses.js";
import type { Export, Shape, Span } from "../types.js";
import { assignedMembersOf } from "./ambient.js";
import { evaluate, evaluateVariable, UNKNOWN } from "./values.js";

function exportOf(name: string, at: Span, variable: Variable | undefined, requests: Requests): Export {
  const { start, end } = at;
  const entry: Export = { start, end, name, local: variable?.name, typeOnly: false, meaning: "value", value: UNKNOWN };
  if (!variable) return entry;
  const bound = requests.byVariable.get(variable);
  const isImport = bound?.request.kind === "import" || bound?.request.kind === "import-equals";
  // `import type { A }` may share its name with a `const A`, and then the value is this module's own.
  if (bound && isImport && variable.identifiers.length === 1) {
    const { request, binding } = bound;
    entry.link = { request: requests.indexOf(request), binding: request.bindings.indexOf(binding) };
    entry.typeOnly = binding.typeOnly;
    return entry;
  }
  entry.meaning = meaningOf(variable);
  entry.form = formOf(variable);
  if (entry.meaning !== "value") return entry;
  entry.value = evaluateVariable(variable, requests);
  entry.reassigned = reassignmentOf(variable)?.start;
  if (entry.reassigned !== undefined) entry.reassignedLater = lateReassignmentOf(variable)?.start;
  if (name === "default") entry.shape = shapeOf(variable.identifiers[0] as Node, requests);
  return entry;
}

function defaultExportOf(statement: NodeOf<"ExportDefaultDeclaration">, requests: Requests): Export {
  const { declaration } = statement;
  const isName = declaration.type === "Identifier";
  const id = isName
    ? declaration
    : declaration.type.endsWith("Expression")
      ? undefined
      : declaredIdentifiers(declaration)[0];
  const variable = id && requests.tree.top.variables?.get(id.name);
  const entry = exportOf("default", statement, variable, requests);
  if (entry.typeOnly || entry.meaning === "type" || (variable && !isName)) return entry;
  // `export default x` copies: it is no link, and later assignments to `x` do not reach it.
  const value = evaluate(declaration, requests);
  const form = declaration.type === "FunctionDeclaration" ? "function" : undefined;
  return {
    ...entry,
    form,
    link: undefined,
    reassigned: undefined,
    reassignedLater: undefined,
    value,
    shape: shapeOf(declaration, requests),
  };
}

/** The named exports, and the object of an `export =`. */
export function exportsIn(requests: Requests): { exports: Export[]; assigned?: Shape } {
  const { tree } = requests;
  const exports = new Map<string, Export>();
  const topLevel = (name: string) => tree.top.variables?.get(name);
  const add = (entry: Export) => {
    // `export type { A } from` can stand beside a value of that name.
    const known = exports.get(entry.name);
    if (!known || known.typeOnly || known.meaning === "type") exports.set(entry.name, entry);
    if (known && known.local !== entry.local) (exports.get(entry.name) as Export).merged = true;
  };
  const isAllExported = isDeclarationFile(tree.path) && !tree.program.body.some(isExplicitExport);
  let assigned: Shape | undefined;

  for (const statement of tree.program.body) {
    const request = requests.byNode.get(statement);
    if (request?.kind === "reexport") {
      for (const [binding, { start, end, local, typeOnly }] of request.bindings.entries()) {
        const link = { request: requests.indexOf(request), binding };
        add({ start, end, name: local, link, typeOnly, meaning: "value", value: UNKNOWN });
      }
    } else if (statement.type === "ExportDefaultDeclaration") add(defaultExportOf(statement, requests));
    else if (statement.type === "TSExportAssignment") {
      assigned = shapeOf(statement.expression, requests);
      const variable = tree.variableOf(statement.expression, ANY_MEANING);
      for (const member of variable ? assignedMembersOf(variable, tree) : []) add(member);
    } else if (statement.type === "ExportNamedDeclaration" && !statement.declaration) {
      for (const item of statement.specifiers) {
        const entry = exportOf(nameOf(item.exported), item, topLevel(nameOf(item.local)), requests);
        add({
          ...entry,
          list: spanOf(statement),
          typeOnly: entry.typeOnly || isMarkedType(statement) || isMarkedType(item),
        });
      }
    } else if (isAllExported || statement.type.includes("Export")) {
      for (const id of declaredIdentifiers(statement)) add(exportOf(id.name, id, topLevel(id.name), requests));
    }
  }
  for (const id of tree.language === "js" ? tree.docs.types : []) {
    if (!exports.has(id.name)) add({ ...spanOf(id), name: id.name, typeOnly: false, meaning: "type", value: UNKNOWN });
  }
  return { exports: [...exports.values()], assigned };
}
