// The edits that turn a default export itself into a named one.
import type { DefaultHead, DefaultSyntax } from "../../facts/exports/default-syntax.js";
import { topLevelNamesOf } from "../../facts/scope/names.js";
import { finalRole } from "../../facts/scope/roles.js";
import type { Export, Request } from "../../facts/types.js";
import { isLoadNeeded } from "../../graph/execution/needed-loads.js";
import type { DefaultExport } from "../../graph/exports/default-export.js";
import { isExportedAs } from "../../graph/exports/default-export.js";
import { linkOf, ownExportOf } from "../../graph/exports/lookup.js";
import { type Graph, perKey } from "../../graph/graph.js";
import { loads } from "../../graph/interop/erasure.js";
import { memberOf } from "../../graph/interop/member.js";
import { referencesTo } from "../../graph/references/export-references.js";
import type { ExportUsers } from "../../graph/references/export-users.js";
import { nameReaderOf } from "../../graph/references/name-readers.js";
import { isDeclarationFile } from "../../source/kinds.js";
import { pastComment } from "../../source/lines.js";
import type { Span } from "../../source/position.js";
import { type Edit, type Module, replace } from "../contract/change.js";
import type { Obstacle } from "../contract/obstacle.js";
import { code } from "./code.js";
import { isBindable } from "./identifiers.js";
import { keyIn, type Renaming } from "./renaming.js";

/** What a new variable would change about the default: its `name`, or the type that goes with it. */
export function obstacleToNamingDefault(
  graph: Graph,
  exported: DefaultExport,
  users: ExportUsers,
): Obstacle<"reads-name" | "also-a-type"> | undefined {
  const { module, syntax, local } = exported;
  if (local !== undefined) return undefined;
  if (syntax?.form === "declaration" || (syntax?.form === "expression" && syntax.isAnonymous)) {
    const cause = nameReaderOf(graph, exported, users);
    return cause && { reason: "reads-name", cause };
  }
  const link = syntax?.form === "variable" && syntax.copied.link && linkOf(module, syntax.copied.link);
  const isAlias = link || (syntax?.form === "expression" && syntax.isQualifiedName);
  if (module.facts.language !== "ts" || !isAlias) return undefined;
  const { references, lost } = referencesTo(graph, module, "default");
  for (const { module: user, binding } of references) {
    const use = binding.uses.find((each) => finalRole(each) === "type");
    if (use) return { reason: "also-a-type", cause: user.at(use) };
  }
  // What another module reassigns is a variable, and so no type.
  const member = link ? memberOf(graph, module, link.request, link.binding.imported) : undefined;
  const origin = member?.status === "present" ? member.route?.origin : undefined;
  const isVariable = origin?.kind === "export" && origin.export.reassigned !== undefined;
  return lost && !isVariable ? { reason: "also-a-type", cause: lost } : undefined;
}

const variablesOf = perKey((_graph, module: Module) => {
  return new Set([...topLevelNamesOf(module.facts), ...module.facts.free, ...module.runtime.jsxFactories]);
});

/** A name for a new top-level variable that clashes with nothing and captures nothing. */
export function variableFor(graph: Graph, module: Module, name: string): string {
  const taken = variablesOf(graph, module);
  let variable = name;
  for (let number = 2; taken.has(variable) || !isBindable(variable); number++) variable = name + number;
  return variable;
}

/** Whether the module would still be loaded at the same moment without this request. */
function isRedundant(graph: Graph, module: Module, request: Request): boolean {
  if (!loads(graph, module, request) || !isLoadNeeded(graph, module, request)) return true;
  const loading = module.facts.requests.filter((each) => each.topLevel && loads(graph, module, each));
  const target = graph.targetOf(module, request);
  return loading
    .slice(0, loading.indexOf(request) + 2)
    .some((each) => each !== request && graph.targetOf(module, each) === target);
}

/** The default is an item between braces. It goes if the module has the name already. */
function renameItem(renaming: Renaming, { module, entry }: DefaultExport, name: string, isExported: boolean): Edit[] {
  const { graph } = renaming;
  const isOwn = isExported && ownExportOf(graph, module, name) !== undefined;
  const link = entry.link && !entry.list ? linkOf(module, entry.link) : undefined;
  if (isOwn && !link) return [{ kind: "unexport", module, exports: [entry] }];
  if (isExported && link) {
    const { request, binding } = link;
    const isLoaded = request.bindings.length > 1 || isRedundant(graph, module, request);
    const add = isLoaded ? [] : [{ kind: "import" as const, specifier: request.specifier, bindings: [] }];
    if (isOwn || isLoaded) return [{ kind: "relink", module, request, drop: [binding], add }];
  }
  renaming.word(module, keyIn(module, entry, "default", -1), name);
  return [];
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
  graph: Graph,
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
  const { end } = syntax.heads.at(-1) as DefaultHead;
  const lineEnd = pastComment(module.text, end);
  const list = replace(module, { start: lineEnd, end: lineEnd }, "\n", code.exportList([[local, name]], isType));
  // A declaration has no semicolon to go by, so the rest of the file decides.
  const semicolon = syntax.form === "declaration" ? /;\s*(?:\}|$)/m.test(module.text) : module.text[end - 1] === ";";
  return [...edits, { ...list, semicolon }];
}

/** `isSpiedOn`: once compiled, `export const a` would send the module's own uses of `a` to the spy too. */
export function nameDefault(renaming: Renaming, exported: DefaultExport, name: string, isSpiedOn = false): Edit[] {
  const { graph } = renaming;
  const { module, syntax, local } = exported;
  const isExported = isExportedAs(graph, exported, module, name);
  const existing = isExported ? module.facts.exports.find((entry) => entry.name === name) : undefined;
  if (!syntax) return renameItem(renaming, exported, name, isExported);
  if (syntax.form !== "variable" || local === undefined) return declareInPlace(graph, exported, syntax, name, existing);

  const { declaredAt } = syntax.copied;
  const statement = syntax.heads[0] as DefaultHead;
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
