// Why a module cannot get the new name. A star hands every new name on, so a barrel's obstacle is also one for the modules
// behind its stars:
//
//   export * from "./shapes.js";        // index.js: would get `size` from here once `area` is renamed,
//   export * from "./files.js";         // and has a `size` from here already
import type { ExportUsers, Module, Place, Span, WholeUse } from "../../src/sdk/index.js";
import { contains, isBindable, isCall, isDocType, isErased } from "../../src/sdk/index.js";
import { ownMemberOf } from "./facts/own-member.js";
import { exportsLeadingTo, needForOldName, sitesOf, usersIn } from "./old-name.js";
import type { RenameObstacle } from "./reasons.js";
import { groupOf, involvesDefault, isAlias, isAmbientValue, routeOf, routeToSubject, type Subject } from "./subject.js";

export const hasNewName = (subject: Subject, module: Module): boolean =>
  subject.origins.includes(module) && routeOf(subject.context.graph, module, subject.from)
    ? isAlias(subject.context.graph, module, subject)
    : routeToSubject(subject, module, subject.to) !== undefined;

/** A member that is asked for although it is missing must stay missing: `m.size ?? m.area`. */
function probeOfNewName({ context: { graph }, to }: Subject, module: Module): Place | undefined {
  const users = graph.usersOfExport([module], to);
  const references = users.references.filter(({ request }) => request.kind === "require" || request.kind === "dynamic");
  const [user, span] = sitesOf({ ...users, references })[0] ?? [];
  return user && span && user.at(span);
}

function clashIn(subject: Subject, module: Module): RenameObstacle | undefined {
  const { context, from, to } = subject;
  const { graph } = context;
  const details = { file: context.show(module.path) };
  // An alias in CommonJS is a second binding, so two stars that bring the old name would no longer agree.
  const hasCopy = subject.origins.some(({ facts }) => facts.commonjs) && needForOldName(subject, subject.origins);
  if (graph.lookUp(module, from).kind === "ambiguous" || (hasCopy && graph.providersOf(module, from).length > 1))
    return { reason: "name-clash", cause: module.at(0), details: { ...details, to: from } };
  if (hasNewName(subject, module)) return undefined;
  const lookup = graph.lookUp(module, to);
  if (lookup.kind === "unknown") return { reason: "unknown-exports", cause: lookup.place, details };
  const rival = lookup.kind === "found" ? (lookup.export ?? lookup.step?.request ?? 0) : 0;
  const cause = lookup.kind === "missing" ? probeOfNewName(subject, module) : module.at(rival);
  return cause && { reason: "name-clash", cause, details };
}

/** A type is reached only through an object that passes types on too, as `export default m` does. */
function mayShowTypes({ module: { facts }, use }: WholeUse): boolean {
  const isExported = [...facts.exports, ...(facts.commonjs ? [facts.commonjs] : [])].some((span) =>
    contains(span, use),
  );
  return isExported || use.role === "alias" || (use.member !== undefined && isErased(use.member.role));
}

/** The `this` of a CommonJS module's own functions is followed in that module. */
function isFollowedInside({ context: { graph }, origins, from }: Subject, { module, request, use }: WholeUse): boolean {
  const member = graph.memberOf(module, request, use.member?.name ?? "");
  const origin = member.status === "present" ? member.route?.origin : undefined;
  if (origin?.kind !== "member" || !origins.includes(origin.module)) return false;
  return origin.module.read(ownMemberOf(from)).methods.includes(origin.entry.name);
}

/** Where a CommonJS module hands its own object on, or a method that needs the member is taken off that object. */
function escapeInCommonJs({ context: { graph }, from, to }: Subject, module: Module): Place | undefined {
  const member = module.read(ownMemberOf(from));
  // Every object has a `valueOf`, so the method would find one whatever it is called on.
  if (member.methodsUsingIt.length > 0 && to in Object.prototype) return module.at(member.accesses.at(-1) ?? 0);
  if (member.escape !== undefined) return module.at(member.escape);
  for (const method of member.methodsUsingIt) {
    const { references, accesses } = graph.usersOfExport([module], method);
    const taken = accesses.filter(
      ({ use }) => !use.member || !(isCall(use.member.role) || use.member.role === "write"),
    );
    const [user, span] = sitesOf({ references, accesses: taken, stubKeys: [] })[0] ?? [];
    if (user && span) return user.at(span);
  }
  return undefined;
}

function obstacleInUsers(subject: Subject, group: readonly Module[], users: ExportUsers): RenameObstacle | undefined {
  const { context, isType } = subject;
  const { graph } = context;
  const whole = users.wholes.find((each) =>
    isType
      ? mayShowTypes(each)
      : each.kind !== "computed" &&
        each.kind !== "path" &&
        !(each.kind === "receiver" && isFollowedInside(subject, each)),
  );
  if (whole) return { reason: whole.kind === "patch" ? "mocked" : "escapes", cause: whole.module.at(whole.use) };
  // `import a = m.default` is not allowed.
  const alias = isBindable(subject.to) ? undefined : users.accesses.find(({ use }) => use.member?.role === "alias");
  if (alias)
    return {
      reason: "name-clash",
      cause: alias.module.at(alias.use),
      details: { file: context.show(alias.module.path) },
    };
  if (isType) return undefined;
  if (users.opaqueMocks[0]) return { reason: "mocked", cause: users.opaqueMocks[0].place };
  for (const module of group) {
    const replacement = graph.replacingRuleOf(module) ?? graph.unparsedMockOf(module);
    if (replacement) return { reason: "mocked", cause: replacement };
    const cause = module.facts.commonjs && escapeInCommonJs(subject, module);
    if (cause) return { reason: "escapes", cause };
  }
  return undefined;
}

function obstacleOutside(subject: Subject, group: readonly Module[], users: ExportUsers): RenameObstacle | undefined {
  const { graph } = subject.context;
  for (const { module, name } of exportsLeadingTo(subject, group, users)) {
    const lister = subject.isType ? undefined : graph.patternUsersOf(module, name).find(({ mayList }) => mayList);
    if (lister) return { reason: "dynamic-user", cause: lister.place };
    const exposure = graph.project.exposureOf(module.path);
    const [user] = exposure?.kind === "convention" && !exposure.isInScript ? graph.unseenUsersOfExports(module) : [];
    if (user?.kind === "public") return { reason: "needed-outside", details: { detail: user.exposure.detail } };
  }
  return undefined;
}

/** What speaks against any change to the names of these modules. */
function obstacleToNewKeys(subject: Subject, group: readonly Module[], seen: Set<Module>): RenameObstacle | undefined {
  const { context, to } = subject;
  const { graph } = context;
  const users = usersIn(subject, group);
  for (const module of group) seen.add(module);
  let obstacle =
    group.map((module) => clashIn(subject, module)).find(Boolean) ??
    obstacleInUsers(subject, group, users) ??
    obstacleOutside(subject, group, users);
  const stars = to === "default" ? [] : group.flatMap((module) => graph.starsPassingOn(module, to));
  for (const { module } of [...stars, ...users.spreads]) {
    if (obstacle || seen.has(module)) continue;
    const barrel = groupOf(graph, module);
    const passesOldName = routeToSubject(subject, module, subject.from) !== undefined;
    obstacle =
      obstacleToNewKeys(subject, barrel, seen) ?? (passesOldName ? obstacleToAlias(subject, barrel) : undefined);
  }
  return obstacle;
}

function canHaveAlias({ context: { graph }, from }: Subject, module: Module): boolean {
  const route = routeOf(graph, module, from);
  if (!route) return true;
  if (isDocType(route.origin) || (route.export && isAmbientValue(module, route.export))) return false;
  if (!module.facts.commonjs) return true;
  if (route.export) return false;
  const entry = graph.membersOf(module).providers.get(from)?.entry;
  if (entry?.kind !== "member") return true;
  // An alias in CommonJS is a copy.
  const { definitions, openAfter } = module.read(ownMemberOf(from));
  const last = definitions.at(-1);
  const isListed = last?.isProperty === true && last.variable?.isOwnName === false;
  return entry.reassigned === undefined && !entry.conditional && !entry.live && (isListed || openAfter !== undefined);
}

/** Two names are not the same as one where a test replaces only one of them. */
function obstacleToAlias(subject: Subject, group: readonly Module[]): RenameObstacle | undefined {
  const { graph } = subject.context;
  const need = needForOldName(subject, group);
  if (!need) return undefined;
  if (!group.every((module) => canHaveAlias(subject, module))) return { reason: "no-alias", cause: need.cause };
  const { stubKeys, accesses } = usersIn(subject, group);
  const isReplaced = stubKeys.length > 0 || accesses.some(({ use }) => use.member?.role === "write");
  const isInProject = need.cause !== undefined && graph.modules.has(need.cause.path) && need.reason !== "unseen-user";
  if (!isReplaced || !isInProject) return undefined;
  const [module, span] = sitesOf({ stubKeys, accesses, references: [] }).at(-1) as [Module, Span];
  return { reason: "mocked", cause: module.at(span) };
}

/** Where both names exist, a mock of one of them would come to replace both. */
function obstacleToMerging(subject: Subject, group: readonly Module[], users: ExportUsers): RenameObstacle | undefined {
  if (sitesOf(users).length === 0 || !group.some((module) => hasNewName(subject, module))) return undefined;
  const [old, renamed] = [users, subject.context.graph.usersOfExport(group, subject.to)];
  const replacements = [old, renamed].flatMap(({ stubKeys, accesses }) =>
    sitesOf({ stubKeys, accesses: accesses.filter(({ use }) => use.member?.role === "write"), references: [] }),
  );
  const [module, span] = replacements[0] ?? [];
  return module && span && { reason: "mocked", cause: module.at(span) };
}

function obstacleToDefault(subject: Subject, group: readonly Module[]): RenameObstacle | undefined {
  const { graph } = subject.context;
  for (const module of involvesDefault(subject) ? group : []) {
    if (module.facts.commonjs) return { reason: "mocked", cause: module.at(module.facts.commonjs) };
    const other = graph.otherDefaultOf(module, subject.from) ?? usersIn(subject, [module]).spreads[0];
    const details = { specifier: JSON.stringify(other?.request.specifier) };
    if (other) return { reason: "other-default", cause: other.module.at(other.request), details };
  }
  return undefined;
}

/** Why the old name cannot make way for the new one in modules that stand in for each other. */
export function obstacleIn(subject: Subject, group: readonly Module[]): RenameObstacle | undefined {
  const { context } = subject;
  const locked = group.find((module) => !context.canEdit(module));
  if (locked) return { reason: "outside-paths", cause: locked.at(0), details: { file: context.show(locked.path) } };
  return (
    obstacleToNewKeys(subject, group, new Set()) ??
    obstacleToDefault(subject, group) ??
    obstacleToAlias(subject, group) ??
    obstacleToMerging(subject, group, usersIn(subject, group))
  );
}
