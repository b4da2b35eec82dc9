// The export that is to be renamed: where it is declared, and which modules pass it on.
import { resolve } from "node:path";
import type { Explorer, Export, Module, NameChange, Origin, Request, Route } from "../../src/sdk/index.js";
import {
  defaultOf,
  editDistance,
  InputError,
  isBindable,
  isDeclarationFile,
  isSameOrigin,
  isSource,
  NAMESPACE,
  perRun,
} from "../../src/sdk/index.js";
import { ownMemberOf } from "./facts/own-member.js";
import { parseRename, type RenameContext } from "./options.js";

export interface Subject {
  context: RenameContext;
  from: string;
  to: string;
  /** The module where the rename starts, with the files that stand in for it. */
  origins: readonly Module[];
  /** It leaves nothing behind at run time, so only types can use it. */
  isType: boolean;
}

export const groupOf = (graph: Explorer, module: Module): Module[] =>
  graph.counterpartsOf(module).flatMap((path) => graph.modules.get(path) ?? []);

export const involvesDefault = ({ from, to }: NameChange): boolean => from === "default" || to === "default";

/** Outside a declaration file, `declare const a` stands for something that other code provides under that name. */
export const isAmbientValue = (module: Module, { form }: Export): boolean =>
  form === "ambient" && !isDeclarationFile(module.path);

/** The way to a name's declaration. A member of CommonJS is the module's own wherever that assigns it. */
export function routeOf(graph: Explorer, module: Module, name: string): Route | undefined {
  const lookup = graph.lookUp(module, name);
  return lookup.kind === "found" ? lookup : undefined;
}

type MemberOrigin = Origin & { kind: "member" };

/** In CommonJS, an alias is a member of its own with the same value. */
function isSameMember(a: MemberOrigin, b: MemberOrigin): boolean {
  const [first, second] = [a, b].map(({ module, entry }) => module.read(ownMemberOf(entry.name)).definitions.at(-1));
  const isSameVariable = first?.variable !== undefined && first.variable.name === second?.variable?.name;
  return a.module === b.module && (isSameVariable || first?.copies === b.entry.name || second?.copies === a.entry.name);
}

/** Whether two exports of a module are one thing, so that one name is an alias of the other. */
export function isAlias(graph: Explorer, module: Module, { from, to }: NameChange): boolean {
  const [old, renamed] = [routeOf(graph, module, from), routeOf(graph, module, to)];
  if (!old || !renamed) return false;
  if (isSameOrigin(old.origin, renamed.origin)) return true;
  if (old.origin.kind === "member" && renamed.origin.kind === "member") return isSameMember(old.origin, renamed.origin);
  // `export default a` is a copy, which nothing can tell from `a` if that never changes.
  const entry = involvesDefault({ from, to }) ? defaultOf(module) : undefined;
  return (
    entry !== undefined &&
    graph.isExportedAs(graph.defaultExportOf(module, entry), module, from === "default" ? to : from)
  );
}

function moduleAt({ graph }: RenameContext, file: string): Module {
  const path = resolve(graph.options.cwd, file);
  const module = graph.modules.get(path);
  if (module) return module;
  const kind = graph.project.kindAt(path);
  if (kind !== "file")
    throw new InputError(kind ? "this is a folder; name the file that has the export" : "no such file", path);
  if (!isSource(path)) throw new InputError("this is not a JavaScript or TypeScript module", path);
  throw new InputError("this file does not parse, or is not the project's own code", path);
}

function missingExport(graph: Explorer, module: Module, name: string): InputError {
  const { kind } = graph.lookUp(module, name);
  if (kind === "ambiguous") return new InputError(`two stars bring different exports called \`${name}\``, module.path);
  if (kind === "unknown") return new InputError(`it cannot be shown to export \`${name}\``, module.path);
  const distanceTo = (other: string) => editDistance(name.toLowerCase(), other.toLowerCase());
  const [nearest] = [...graph.namesOf(module).names].sort((a, b) => distanceTo(a) - distanceTo(b));
  const hint =
    nearest !== undefined && distanceTo(nearest) <= Math.max(2, name.length / 3) ? ` Did you mean \`${nearest}\`?` : "";
  return new InputError(`it has no export called \`${name}\`.${hint}`, module.path);
}

/** A barrel only passes the name on, so the rename starts where the name does. A new default is the given file's own. */
function startOf(graph: Explorer, start: Route, names: NameChange): Route {
  const { from, to } = names;
  // An earlier run may have renamed it behind a barrel that kept the old name.
  const isRenamedIn = ({ module, name }: Route) =>
    name === to && (!routeOf(graph, module, from) || isAlias(graph, module, names));
  const goesOn = (next: Route) => next.module.isOwn && (next.name === from || isRenamedIn(next));
  let route = start;
  while (to !== "default" && route.next && goesOn(route.next)) route = route.next;
  return route;
}

function checkNewName(graph: Explorer, module: Module, names: NameChange): void {
  const { kind } = graph.lookUp(module, names.to);
  if ((kind === "found" || kind === "ambiguous") && !isAlias(graph, module, names))
    throw new InputError(`it has another export called \`${names.to}\``, module.path);
}

function checkStart(graph: Explorer, route: Route, names: NameChange): void {
  const { module, step } = route;
  const { from, to } = names;
  const refuse = (problem: string) => new InputError(problem, module.path);
  if (involvesDefault(names) && (module.facts.commonjs || module.facts.component))
    throw refuse(`the default export of ${module.facts.component ? "a component" : "CommonJS"} is the module itself`);
  if (step?.imported === NAMESPACE && module.facts.language === "ts" && to !== "default" && !isBindable(to))
    throw refuse(`TypeScript allows no namespace called \`${to}\``);
  const isOwn = route.export ?? (module.facts.commonjs && module.read(ownMemberOf(from)).definitions[0]);
  if (step && !isOwn)
    throw refuse(
      `it takes \`${from}\` with all the exports of "${step.request.specifier}"; list them with expand-reexports first`,
    );
  checkNewName(graph, module, names);
}

/** The operands are judged by the project as it is before any change. */
const startPathOf = perRun((context: RenameContext): string => {
  const { graph, options } = context;
  const { file, ...names } = parseRename(options.renameExport);
  const module = moduleAt(context, file);
  const route = routeOf(graph, module, names.from);
  if (!route && graph.lookUp(module, names.from).kind !== "ambiguous" && routeOf(graph, module, names.to))
    return module.path;
  if (!route) throw missingExport(graph, module, names.from);
  const start = startOf(graph, route, names);
  if (start.name === names.from) checkStart(graph, start, names);
  checkNewName(graph, module, names);
  return start.module.path;
});

export function subjectOf(context: RenameContext): Subject {
  const { graph, options } = context;
  const { from, to } = parseRename(options.renameExport);
  const origins = groupOf(graph, graph.modules.get(startPathOf(context)) as Module);
  const routes = origins.flatMap((module) => routeOf(graph, module, from) ?? routeOf(graph, module, to) ?? []);
  const isType = routes.every(({ origin }) => origin.kind === "export" && origin.export.meaning === "type");
  return { context, from, to, origins, isType };
}

/** The way from a module's export to the subject, if that is what the name means there. */
export function routeToSubject(
  { context, origins, from, to }: Subject,
  module: Module,
  name: string,
): Route | undefined {
  const route = routeOf(context.graph, module, name);
  for (let step = route; step; step = step.next)
    if (origins.includes(step.module) && (step.name === from || step.name === to)) return route;
  return undefined;
}

/** The `export *` through which a module has the old name, if it does not name it itself. */
export function starOf(subject: Subject, module: Module): Request | undefined {
  const route = routeToSubject(subject, module, subject.from);
  return route?.step?.request.kind === "star" ? route.step.request : undefined;
}
