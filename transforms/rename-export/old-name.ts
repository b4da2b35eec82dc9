// Why a module must go on exporting the old name. Code that only asks for a name is served by an alias:
//
//   shapes[kind](2);        // still finds `area`, once the module has `export { size, size as area }`
//
// Code that may list the names would notice the second one, so there the module stays as it is: see `escapes.ts`.
import type { ExportUsers, Module, NamingUsers, Place, Span, UnseenUser } from "../../src/sdk/index.js";
import { isSource, starsOf } from "../../src/sdk/index.js";
import { ownMemberOf } from "./facts/own-member.js";
import type { RenameObstacle } from "./reasons.js";
import { groupOf, involvesDefault, routeToSubject, type Subject } from "./subject.js";

export const usersIn = (subject: Subject, group: readonly Module[]): ExportUsers =>
  subject.context.graph.usersOfExport(group, subject.from, involvesDefault(subject));

/** The exports through which code may reach the subject: its own, and those that are its module's object. */
export const exportsLeadingTo = (
  { from }: Subject,
  group: readonly Module[],
  { holders }: ExportUsers,
): { module: Module; name: string }[] => [...group.map((module) => ({ module, name: from })), ...holders];

function mayAsk(
  { context: { graph }, from, isType }: Subject,
  module: Module,
  user: UnseenUser,
  users: ExportUsers,
): boolean {
  // A loader takes what nothing else does.
  if (user.kind === "loader") return !isType && (from === "default" || sitesOf(users).length === 0);
  if (user.kind !== "mentioned" || graph.unparsedUserOf(module)) return user.kind !== "dynamic";
  // A config names a package's entry in order to build it, or to stand in for the package.
  return !graph.project.isGivenUp(module.path) && (!isType || isSource(user.place.path));
}

function needOfUnseenUser(subject: Subject, group: readonly Module[], users: ExportUsers): RenameObstacle | undefined {
  const { graph } = subject.context;
  for (const { module, name } of exportsLeadingTo(subject, group, users)) {
    const [pattern] = subject.isType ? [] : graph.patternUsersOf(module, name);
    if (pattern) return needOf({ kind: "dynamic", place: pattern.place });
    for (const user of graph.unseenUsersOfExports(module))
      if (mayAsk(subject, module, user, users)) return needOf(user);
    const start = module.facts.globalNamespace;
    if (start !== undefined) return needOf({ kind: "listed", place: module.at(start), what: "`export as namespace`" });
  }
  return undefined;
}

function needOf(user: UnseenUser): RenameObstacle {
  const unseen = (what: string): RenameObstacle => ({
    reason: "unseen-user",
    cause: "place" in user ? user.place : undefined,
    details: { what },
  });
  switch (user.kind) {
    case "public": {
      const { kind, detail } = user.exposure;
      return kind === "convention"
        ? unseen(`the file is loaded by ${detail}`)
        : { reason: "public", details: { detail } };
    }
    case "dynamic":
      return { reason: "dynamic-user", cause: user.place };
    case "unresolved":
      return { reason: "unresolved-user", cause: user.place, details: { specifier: JSON.stringify(user.specifier) } };
    case "mentioned":
      return unseen("markup, a config, a path in the code or code that is not parsed names this module");
    case "absent":
      return unseen(user.what);
    case "listed":
      return unseen(`scripts may use this module through ${user.what}`);
    case "loader":
      return unseen("nothing imports this module's default export, so a framework or tool may load it");
  }
}

/** Where each user names the export. */
export const sitesOf = ({ references, accesses, stubKeys }: NamingUsers): [Module, Span][] => [
  ...references.map(({ module, binding }): [Module, Span] => [module, binding]),
  ...accesses.map(({ module, use }): [Module, Span] => [module, use]),
  ...stubKeys.map(({ module, key }): [Module, Span] => [module, key]),
];

export function firstPlaceOf(users: NamingUsers): Place | undefined {
  const [module, span] = sitesOf(users)[0] ?? [];
  return span && module?.at(span);
}

function needOfProtectedUser({ context }: Subject, users: ExportUsers): RenameObstacle | undefined {
  const [module, span] = sitesOf(users).find(([module, span]) => !context.canEdit(module, span)) ?? [];
  if (!module || !span) return undefined;
  const reason = context.canEdit(module) ? "ignore-comment" : "outside-paths";
  return { reason, cause: module.at(span), details: { file: context.show(module.path) } };
}

function needOfComputedUse(
  { from, isType }: Subject,
  group: readonly Module[],
  { wholes }: ExportUsers,
): RenameObstacle | undefined {
  if (isType) return undefined;
  const whole = wholes.find(({ kind }) => kind === "computed" || kind === "path");
  const cause = whole?.module.at(whole.use);
  if (whole?.kind === "path")
    return { reason: "unseen-user", cause, details: { what: "the module's path is handed on" } };
  if (whole) return { reason: "computed-member", cause };
  for (const module of group) {
    const start = module.facts.commonjs && module.read(ownMemberOf(from)).computed;
    if (start !== undefined) return { reason: "computed-member", cause: module.at(start) };
  }
  return undefined;
}

/** An export of the module's own hides one of the same name that a star or a spread brings. */
function needToHide(subject: Subject, module: Module): RenameObstacle | undefined {
  const { context, from } = subject;
  const { graph } = context;
  const spreads = module.facts.commonjs?.entries.flatMap((entry) =>
    entry.kind === "spread" ? (module.facts.requests[entry.request] ?? []) : [],
  );
  const hidden = (spreads ?? (from === "default" ? [] : starsOf(module))).find((request) => {
    const target = graph.targetOf(module, request);
    if (target.kind !== "module") return graph.memberOf(module, request, from).status === "present";
    return graph.lookUp(target, from).kind !== "missing" && !routeToSubject(subject, target, from);
  });
  return hidden && { reason: "hides-export", cause: module.at(hidden) };
}

/** A spread has no place for an alias, so the module behind it keeps one for it. */
export function needForOldName(
  subject: Subject,
  group: readonly Module[],
  seen = new Set<Module>(),
): RenameObstacle | undefined {
  const users = usersIn(subject, group);
  let need =
    needOfComputedUse(subject, group, users) ??
    needOfProtectedUser(subject, users) ??
    needOfUnseenUser(subject, group, users);
  for (const module of group) {
    seen.add(module);
    need ??= needToHide(subject, module);
  }
  for (const { module } of users.spreads) {
    if (!seen.has(module) && routeToSubject(subject, module, subject.from))
      need ??= needForOldName(subject, groupOf(subject.context.graph, module), seen);
  }
  return need;
}
