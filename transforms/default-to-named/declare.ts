// The edits that turn a default export itself into a named one.
import type { Head } from "../../src/facts/default-export.js";
import { NAMESPACE, type Request } from "../../src/facts/types.js";
import type { Graph } from "../../src/graph/graph.js";
import { loads } from "../../src/graph/loads.js";
import { ownNamesOf } from "../../src/graph/name-users.js";
import { type Edit, type Module, replace } from "../../src/plan/change.js";
import { isOffered, linkOf, type Subject } from "./subject.js";
import { aliased } from "./users.js";

/** A list of one export, spaced and ended as the file does it. */
function listOf({ text }: Module, { local, isType }: Subject, name: string, semicolon: boolean): string {
  const space = /^(?:import|export)(?: type)? \{[\w$]/m.test(text) ? "" : " ";
  return `export ${isType ? "type " : ""}{${space}${aliased(local as string, name)}${space}}${semicolon ? ";" : ""}`;
}

/** Whether the module would still be loaded at the same moment without this request. */
function isSpare(graph: Graph, module: Module, request: Request): boolean {
  if (!loads(graph, module, request)) return true;
  const loading = module.facts.requests.filter((each) => each.topLevel && loads(graph, module, each));
  const target = graph.targetOf(module, request);
  return loading
    .slice(0, loading.indexOf(request) + 2)
    .some((each) => each !== request && graph.targetOf(module, each) === target);
}

function renameItem(graph: Graph, { module, entry, local }: Subject, name: string, isThere: boolean): Edit {
  const isOwn = isThere && ownNamesOf(graph, module).has(name);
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

function nameDeclaration(module: Module, { keyword, id }: Head, name: string): Edit[] {
  const edits = [replace(module, keyword, "")];
  if (!id || id.start < id.end) return edits;
  // `function ()` becomes `function name()`, and `class {` keeps its blank.
  const blank = /^[ \t]+(?=[(<])/.exec(module.text.slice(id.start, id.start + 20))?.[0] ?? "";
  const isStarAhead = / \*$/.test(module.text.slice(id.start - 2, id.start)) && blank === "";
  return [
    ...edits,
    replace(module, { start: id.start, end: id.start + blank.length }, isStarAhead ? name : ` ${name}`),
  ];
}

/** `isSpiedOn`: once compiled, `export const a` would send the module's own uses of `a` to the spy too. */
export function declare(graph: Graph, subject: Subject, name: string, isSpiedOn: boolean): Edit[] {
  const { module, syntax, local } = subject;
  const isThere = isOffered(graph, subject, module, name);
  if (!syntax) return [renameItem(graph, subject, name, isThere)];
  const { heads } = syntax;
  const last = heads.at(-1) as Head;

  if (syntax.form === "declaration") {
    if (local === undefined || (local === name && !isThere && !syntax.isMerged))
      return heads.flatMap((head) => nameDeclaration(module, head, name));
    const isAmbient = /\.d\.[cm]?ts$/.test(module.path) && !subject.isType;
    const edits = heads.map(({ exportAt, keyword }) =>
      replace(module, { start: exportAt, end: keyword.end }, isAmbient ? "declare " : ""),
    );
    const lineEnd = last.end + (/^[ \t]*\/\/.*/.exec(module.text.slice(last.end, last.end + 500))?.[0].length ?? 0);
    const list = listOf(module, subject, name, /;\r?$/m.test(module.text));
    return isThere ? edits : [...edits, replace(module, { start: lineEnd, end: lineEnd }, `\n${list}`)];
  }
  if (syntax.form === "expression" || local === undefined) {
    const isAtLineEnd = /[\r\n]/.test(module.text[last.keyword.end] ?? "");
    return [replace(module, last.keyword, `const ${name} =${isAtLineEnd ? "" : " "}`)];
  }

  const { declaredAt } = syntax.copied;
  const removal: Edit = { kind: "remove", module, span: last };
  if (isThere && ownNamesOf(graph, module).has(name)) return [removal];
  if (local === name && declaredAt !== undefined && !syntax.hasComments && !isSpiedOn)
    return [replace(module, { start: declaredAt, end: declaredAt }, "export "), removal];
  const statement = module.textOf(last);
  const comments = statement.match(/\/\*[\s\S]*?\*\//g)?.map((comment) => `${comment} `) ?? [];
  return [replace(module, last, ...comments, listOf(module, subject, name, statement.endsWith(";")))];
}
