// The edits of a module's own `export`: its declaration, or its item in a list.
import type { Edit, Export, Module, Pair, Parts, Request, Span } from "../../src/sdk/index.js";
import {
  ast,
  code,
  indentAt,
  keyIn,
  pastComment,
  replace,
  topLevelVariableOf,
  variableAt,
} from "../../src/sdk/index.js";
import { type ExportedDeclaration, type ExportStatements, exportStatementsOf } from "./facts/export-statements.js";
import type { ModuleRename } from "./module-rename.js";
import { isAmbientValue } from "./subject.js";

/** A statement on a line of its own after another. */
export function statementAfter(module: Module, { start, end }: Span, statement: Parts[number]): Edit {
  const at = pastComment(module.text, end);
  // A declaration has no semicolon to go by, so the rest of the file decides.
  const semicolon = module.text[end - 1] === ";" || /;\s*$/m.test(module.text);
  return { ...replace(module, { start: at, end: at }, `\n${indentAt(module.text, start)}`, statement), semicolon };
}

/** `export { local as name }` after the declarations, with the names that the list would stop from being exported. */
function listAfter(
  job: ModuleRename,
  statements: ExportStatements,
  local: string,
  names: string[],
  freed: string[] = [],
): Edit[] {
  const { module, subject } = job;
  const others = new Set([...freed, ...statements.implicit.filter((name) => name !== subject.from)]);
  const items = [...names.map((name) => [local, name] as const), ...[...others].map((name) => [name, name] as const)];
  const isType = subject.isType && others.size === 0;
  const last = statements.declarations.at(-1) as Span;
  return items.length > 0 ? [statementAfter(module, last, code.exportList(items, isType))] : [];
}

const withoutExport = (module: Module, { keyword, needsDeclare }: ExportedDeclaration): Edit[] =>
  keyword.start < keyword.end ? [replace(module, keyword, needsDeclare ? "declare " : "")] : [];

/** The declaration keeps its name, and gives up its `export` to a list. */
function exportThroughList(job: ModuleRename, statements: ExportStatements): Edit[] {
  const { module, subject, hasNew } = job;
  const { from, to } = subject;
  const { declarations } = statements;
  const [first] = declarations;
  const isOneKind = declarations.every(
    ({ asDefault, others }) => asDefault === first?.asDefault && others.length === 0,
  );
  const form =
    to === "default" && !hasNew && isOneKind && statements.implicit.length === 0 ? first?.asDefault : undefined;
  if (form && form !== "constant")
    return declarations.map(({ keyword: { end } }) => replace(module, { start: end, end }, "default "));
  const edits = declarations.flatMap((declaration) => withoutExport(module, declaration));
  if (form) return [...edits, statementAfter(module, first as Span, ast.exportDefaultDeclaration(code.name(from)))];
  const freed = declarations.flatMap(({ others }) => others);
  return [...edits, ...listAfter(job, statements, from, hasNew ? [] : [to], freed)];
}

function renameDeclarations(job: ModuleRename, statements: ExportStatements, isRenamed: boolean): Edit[] {
  const { module, subject, renaming, hasNew, keepsOld } = job;
  const { from, to } = subject;
  if (!isRenamed) return keepsOld ? listAfter(job, statements, from, [to]) : exportThroughList(job, statements);
  // `export { a as b }` would now export `b` a second time.
  for (const item of hasNew ? module.read(exportStatementsOf(to)).items : [])
    renaming.drop(module, keyIn(module, item, to, -1).pair as Pair);
  const isImplicit = statements.implicit.includes(from);
  return keepsOld && statements.items.length === 0
    ? listAfter(job, statements, to, isImplicit ? [to, from] : [from])
    : [];
}

/** Taking away the last item of a re-export would also take away the load of its module. */
function canDrop({ facts }: Module, { link }: Pair): boolean {
  const request = link && facts.requests[link.request];
  const isTwin = (other: Request) =>
    other !== request && other.topLevel && other.specifier === request?.specifier && !other.typeOnly;
  return !request || request.typeOnly || request.bindings.length > 1 || facts.requests.some(isTwin);
}

export function renameItems(job: ModuleRename, items: readonly Span[]): void {
  const { module, subject, renaming, hasNew, keepsOld } = job;
  for (const item of items) {
    const word = keyIn(module, item, subject.from, -1);
    const pair = word.pair as Pair;
    if (!hasNew) renaming.word(module, word, subject.to);
    else if (canDrop(module, pair)) renaming.drop(module, pair);
    if (keepsOld) renaming.addAlias(module, pair, subject.from);
  }
}

export function renameNamedExport(job: ModuleRename, entry: Export): Edit[] {
  const { module, subject } = job;
  const { from, to } = subject;
  const statements = module.read(exportStatementsOf(from));
  const isListed = statements.declarations.length + statements.items.length > 0;
  // An import that is exported again is renamed as a user, and a new default keeps the name of its declaration.
  const isDeclaredHere = !entry.link && (entry.local === from || !isListed) && to !== "default";
  const variable = isDeclaredHere
    ? (variableAt(module, from, entry.start) ?? topLevelVariableOf(module, from))
    : undefined;
  const isAmbient = isAmbientValue(module, entry);
  const isRenamed = variable !== undefined && !(isAmbient && entry.list) && job.renameVariable(variable);
  // A list would export a variable that the compiler does not write.
  if (isAmbient && !entry.list && !isRenamed) return job.refuse({ reason: "no-alias" });
  renameItems(job, statements.items);
  if (statements.declarations.length > 0) return renameDeclarations(job, statements, isRenamed);
  // JSDoc's `@typedef` and the members of `export =` are exported by being there.
  if (!isListed && !variable && to !== "default") job.renaming.word(module, keyIn(module, entry, from, 0), to);
  else if (!isListed && !isRenamed) job.refuse({ reason: "no-alias" });
  return [];
}
