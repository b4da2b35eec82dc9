// The code that would notice any change to a module's keys, because it takes them all or replaces them unseen.
import type { ExportUsers, Module, Place, WholeUse } from "../../src/sdk/index.js";
import { contains, isBindable, isCall, isErased } from "../../src/sdk/index.js";
import { ownMemberOf } from "./facts/own-member.js";
import { exportsLeadingTo, firstPlaceOf } from "./old-name.js";
import type { RenameObstacle } from "./reasons.js";
import type { Subject } from "./subject.js";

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

function mayShowKeys(subject: Subject, whole: WholeUse): boolean {
  if (subject.isType) return mayShowTypes(whole);
  if (whole.kind === "receiver") return !isFollowedInside(subject, whole);
  // These only ask for a name, so an alias serves them.
  return whole.kind !== "computed" && whole.kind !== "path";
}

/** Where a CommonJS module hands its own object on, or a method that needs the member is taken off that object. */
function escapeInCommonJs({ context: { graph }, from, to }: Subject, module: Module): Place | undefined {
  const member = module.read(ownMemberOf(from));
  // Every object has a `valueOf`, so the method would find one whatever it is called on.
  if (member.methodsUsingIt.length > 0 && to in Object.prototype) return module.at(member.accesses.at(-1) ?? 0);
  if (member.escape !== undefined) return module.at(member.escape);
  for (const method of member.methodsUsingIt) {
    const { references } = graph.referencesTo(module, method);
    const { accesses } = graph.usersOfExport([module], method);
    const taken = accesses.filter(
      ({ use }) => !use.member || !(isCall(use.member.role) || use.member.role === "write"),
    );
    const place = firstPlaceOf({ references, accesses: taken, stubKeys: [] });
    if (place) return place;
  }
  return undefined;
}

export function obstacleInUsers(
  subject: Subject,
  group: readonly Module[],
  users: ExportUsers,
): RenameObstacle | undefined {
  const { context, isType } = subject;
  const { graph } = context;
  const whole = users.wholes.find((each) => mayShowKeys(subject, each));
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

export function obstacleOutside(
  subject: Subject,
  group: readonly Module[],
  users: ExportUsers,
): RenameObstacle | undefined {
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
