// The edits that turn a default export itself into a named one.

import type { Edit, Explorer, Export, Module, Request, Span } from "../../src/sdk/index.js";
import { code, isDeclarationFile, linkOf, pastComment, replace } from "../../src/sdk/index.js";
import { type DefaultExport, isExportedAs } from "./default-export.js";
import { variableFor } from "./export-conflicts.js";
import type { DefaultSyntax, Head } from "./facts/default-syntax.js";
import { keyIn, reexportAs } from "./users.js";

/** Whether the module would still be loaded at the same moment without this request. */
function isRedundant(graph: Explorer, module: Module, request: Request): boolean {
  if (!graph.loads(module, request) || !graph.isLoadNeeded(module, request)) return true;
  const loading = module.facts.requests.filter((each) => each.topLevel && graph.loads(module, each));
  const target = graph.targetOf(module, request);
  return loading
    .slice(0, loading.indexOf(request) + 2)
    .some((each) => each !== request && graph.targetOf(module, each) === target);
}

function renameItem(graph: Explorer, { module, entry, local }: DefaultExport, name: string, isExported: boolean): Edit {
  const isOwn = isExported && graph.ownExportOf(module, name) !== undefined;
  const link = entry.link && !entry.list ? linkOf(module, entry.link) : undefined;
  if (isOwn && !link) return { kind: "unexport", module, exports: [entry] };
  if (isExported && link) {
    const { request, binding } = link;
    const isLoaded = request.bindings.length > 1 || isRedundant(graph, module, request);
    const add = isLoaded ? [] : [{ kind: "import" as const, specifier: request.specifier, bindings: [] }];
    if (isOwn || isLoaded) return { kind: "relink", module, request, drop: [binding], add };
  }
  if (link?.binding.imported === "default" && !link.binding.braced) {
    return reexportAs(module, link.request, link.binding, "default", name);
  }
  const key = keyIn(module, entry, -1);
  const source = link ? link.binding.imported : local;
  if (source === name && key.pair) return replace(module, key.pair, name);
  // In `export { default } from`, one word is both names.
  return replace(module, key, key.pair?.start === key.start ? code.exportSpecifier("default", name) : name);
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
  existing?: Export,
): Edit[] {
  const { module, isType, isPartlyExported } = exported;
  const local = exported.local ?? variableFor(graph, module, name);
  const staysExported = local === name && (!existing || isPartlyExported);
  const edits = syntax.heads.flatMap(({ exportAt, keyword, id }) => {
    const span = staysExported ? keyword : { start: exportAt, end: keyword.end };
    const gap = /[\r\n]/.test(module.text[span.end] ?? "") ? "" : " ";
    if (!id) return { ...replace(module, span, `const ${local} =${gap}`), declares: [local] };
    const head = replace(module, span, !staysExported && !isType && isDeclarationFile(module.path) ? "declare " : "");
    return id.start < id.end ? head : [head, insertName(module, id, local)];
  });
  if (staysExported || existing) return edits;
  const { end } = syntax.heads.at(-1) as Head;
  const lineEnd = pastComment(module.text, end);
  const list = replace(module, { start: lineEnd, end: lineEnd }, "\n", code.exportList([[local, name]], isType));
  // A declaration has no semicolon to go by, so the rest of the file decides.
  const semicolon = syntax.form === "declaration" ? /;\s*(?:\}|$)/m.test(module.text) : module.text[end - 1] === ";";
  return [...edits, { ...list, semicolon }];
}

/** `isSpiedOn`: once compiled, `export const a` would send the module's own uses of `a` to the spy too. */
export function declare(graph: Explorer, exported: DefaultExport, name: string, isSpiedOn: boolean): Edit[] {
  const { module, syntax, local } = exported;
  const isExported = isExportedAs(graph, exported, module, name);
  const existing = isExported ? module.facts.exports.find((entry) => entry.name === name) : undefined;
  if (!syntax) return [renameItem(graph, exported, name, isExported)];
  if (syntax.form !== "variable" || local === undefined) return declareInPlace(graph, exported, syntax, name, existing);

  const { declaredAt } = syntax.copied;
  const statement = syntax.heads[0] as Head;
  const removal: Edit = { kind: "remove", module, span: statement };
  // Without a list of exports, a declaration file exports all that it declares.
  const prefersList = syntax.hasComments || isSpiedOn || isDeclarationFile(module.path);
  if (local === name && declaredAt && (exported.isPartlyExported || !(existing || prefersList)))
    return [...declaredAt.map((start) => replace(module, { start, end: start }, "export ")), removal];
  if (existing) return [removal];
  const comments = statement.comments
    .map((comment) => module.textOf(comment))
    .map((text) => text + (text.startsWith("//") ? "\n" : " "));
  const list = replace(module, statement, ...comments, code.exportList([[local, name]], exported.isType));
  return [{ ...list, semicolon: module.text[statement.end - 1] === ";" }];
}
