// The edits that turn a default export itself into a named one.

import type { Edit, Explorer, Export, Module, Request, Span } from "../../src/sdk/index.js";
import { isDeclarationFile, linkOf, NAMESPACE, pastComment, replace } from "../../src/sdk/index.js";
import { type DefaultExport, isExportedAs } from "./default-export.js";
import { variableFor } from "./export-conflicts.js";
import type { DefaultSyntax, Head } from "./facts/default-syntax.js";
import { aliased } from "./users.js";

/** A list of one export, spaced and ended as the file does it. */
function listOf({ module, isType, syntax }: DefaultExport, local: string, name: string): string {
  const { text } = module;
  const space = /^(?:import|export)(?: type)? \{[\w$]/m.test(text) ? "" : " ";
  const last = syntax?.heads.at(-1) as Head;
  const hasSemicolon = syntax?.form === "declaration" ? /;\s*(?:\}|$)/m.test(text) : text[last.end - 1] === ";";
  return `export ${isType ? "type " : ""}{${space}${aliased(local, name)}${space}}${hasSemicolon ? ";" : ""}`;
}

/** Whether the module would still be loaded at the same moment without this request. */
function isSpare(graph: Explorer, module: Module, request: Request): boolean {
  if (!graph.loads(module, request)) return true;
  const loading = module.facts.requests.filter((each) => each.topLevel && graph.loads(module, each));
  const target = graph.targetOf(module, request);
  return loading
    .slice(0, loading.indexOf(request) + 2)
    .some((each) => each !== request && graph.targetOf(module, each) === target);
}

function renameItem(graph: Explorer, { module, entry, local }: DefaultExport, name: string, isThere: boolean): Edit {
  const isOwn = isThere && graph.ownExportOf(module, name) !== undefined;
  const marker = /^type\s+(?!as\s+\S+$)/.exec(module.textOf(entry))?.[0] ?? "";
  if (!entry.link || entry.list)
    return isOwn
      ? { kind: "unexport", module, exports: [entry] }
      : replace(module, entry, marker + aliased(local as string, name));
  const { request, binding } = linkOf(module, entry.link);
  const isLoaded = request.bindings.length > 1 || isSpare(graph, module, request);
  if (isOwn || (isThere && isLoaded)) {
    const add = isLoaded ? [] : [{ kind: "import" as const, specifier: request.specifier, bindings: [] }];
    return { kind: "relink", module, request, drop: [binding], add };
  }
  const before =
    binding.imported === NAMESPACE
      ? "*"
      : module
          .textOf(entry)
          .slice(marker.length)
          .replace(/\s+as\s+\S+$/, "");
  return replace(module, entry, marker + aliased(before, name));
}

/** `function ()` becomes `function name()`, and `class {` keeps its blank. */
function insertName(module: Module, { start }: Span, name: string): Edit {
  const blank = /^[ \t]+(?=[(<])/.exec(module.text.slice(start, start + 20))?.[0] ?? "";
  const followsStar = module.text.startsWith(" *", start - 2) && blank === "";
  return {
    ...replace(module, { start, end: start + blank.length }, followsStar ? name : ` ${name}`),
    declares: [name],
  };
}

/** A declaration or an expression: it is exported where it stands if its variable can have the name. */
function declareInPlace(
  graph: Explorer,
  exported: DefaultExport,
  syntax: DefaultSyntax,
  name: string,
  twin?: Export,
): Edit[] {
  const { module, isType, isPartlyExported } = exported;
  const local = exported.local ?? variableFor(graph, module, name);
  const staysExported = local === name && (!twin || isPartlyExported);
  const edits = syntax.heads.flatMap(({ exportAt, keyword, id }) => {
    const span = staysExported ? keyword : { start: exportAt, end: keyword.end };
    const gap = /[\r\n]/.test(module.text[span.end] ?? "") ? "" : " ";
    if (!id) return { ...replace(module, span, `const ${local} =${gap}`), declares: [local] };
    const head = replace(module, span, !staysExported && !isType && isDeclarationFile(module.path) ? "declare " : "");
    return id.start < id.end ? head : [head, insertName(module, id, local)];
  });
  if (staysExported || twin) return edits;
  const { end } = syntax.heads.at(-1) as Head;
  const lineEnd = pastComment(module.text, end);
  return [...edits, replace(module, { start: lineEnd, end: lineEnd }, `\n${listOf(exported, local, name)}`)];
}

/** `isSpiedOn`: once compiled, `export const a` would send the module's own uses of `a` to the spy too. */
export function declare(graph: Explorer, exported: DefaultExport, name: string, isSpiedOn: boolean): Edit[] {
  const { module, syntax, local } = exported;
  const isThere = isExportedAs(graph, exported, module, name);
  const twin = isThere ? module.facts.exports.find((entry) => entry.name === name) : undefined;
  if (!syntax) return [renameItem(graph, exported, name, isThere)];
  if (syntax.form !== "variable" || local === undefined) return declareInPlace(graph, exported, syntax, name, twin);

  const { declaredAt } = syntax.copied;
  const statement = syntax.heads[0] as Head;
  const removal: Edit = { kind: "remove", module, span: statement };
  // Without a list of exports, a declaration file exports all that it declares.
  const prefersList = syntax.hasComments || isSpiedOn || isDeclarationFile(module.path);
  if (local === name && declaredAt && (exported.isPartlyExported || !(twin || prefersList)))
    return [...declaredAt.map((start) => replace(module, { start, end: start }, "export ")), removal];
  if (twin) return [removal];
  const comments = module.textOf(statement).match(/\/\*[\s\S]*?\*\//g) ?? [];
  return [replace(module, statement, [...comments, listOf(exported, local, name)].join(" "))];
}
