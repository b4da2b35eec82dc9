// Which members of a module's object a file uses, and whether each of them can be imported by name.

import { scopesDeclaring, topLevelNamesOf } from "../../facts/scope/names.js";
import { isCall, isErased } from "../../facts/scope/roles.js";
import type { Binding, Request, Role, Span, Use } from "../../facts/types.js";
import { declaredBy } from "../../graph/exports/origins.js";
import { readsReceiver } from "../../graph/exports/receiver.js";
import { type Graph, packageNameOf } from "../../graph/graph.js";
import { isCompiledByName, serverEntryForbidding } from "../../graph/interop/compiler-names.js";
import { isRequire, type Member, memberOf } from "../../graph/interop/member.js";
import type { Module } from "../../graph/module.js";
import { implicitUseOf } from "../../graph/references/bindings.js";
import { rewiringOf } from "../../graph/references/mocks.js";
import { mockLacking } from "../../graph/references/partial-mocks.js";
import { openTargetOf } from "../../graph/targets.js";
import { isDeclarationFile } from "../../source/kinds.js";
import type { Obstacle } from "../contract/obstacle.js";
import type { Reason } from "../contract/options.js";

/** The reasons for which a member cannot be imported by name. */
export const memberReasons = {
  escapes: {
    message: "`{name}` is used as a whole",
    wayOut: "Pass or export the members that are needed instead of the object",
  },
  "computed-member": {
    message: "`{name}[…]` picks its member at run time",
    wayOut: "Look the member up in an object that lists the candidates",
  },
  "direct-eval": {
    message: "A direct `eval` or a `with` can reach `{name}`",
    wayOut: "Remove it, or make the `eval` indirect",
  },
  "jsx-factory": {
    message: "JSX in this file is compiled to calls on `{name}`",
    wayOut: "Switch to the automatic JSX runtime",
  },
  "member-assigned": {
    message: "`{name}.{member}` is assigned or replaced",
    wayOut: "Export a function that makes the change",
  },
  "reads-this": {
    message: "`{member}` may read `this`, which is `{name}` in the call at {call}",
    wayOut: "Make the function name its siblings instead of reaching them through `this`",
  },
  "presence-test": {
    message: "`{name}.{member}` is tested for presence, and may be missing in another version of {specifier}",
    wayOut: "Drop the test once every supported version has the member",
  },
  "name-matters": {
    message: "A compiler knows `{member}` of {specifier} by its name, which is taken in this file",
    wayOut: "Rename the other `{member}`",
  },
  "server-module": {
    message: "A server component loads this file, and there Next.js refuses a named import of `{member}`",
    wayOut: 'Keep the namespace, or move the code that needs it to a file with "use client"',
  },
  "partial-mock": {
    message: "A mock of {specifier} lacks `{member}`, so asking for it by name would fail in that test",
    wayOut: "Add the member to the mock, or spread the real module into it",
  },
  rewired: {
    message: "A test reaches the variable `{name}` by its name",
    wayOut: "Mock the module instead of the variable",
  },
  "missing-member": {
    message: "{specifier} does not export `{member}`",
    wayOut: "Remove the use, or add the export",
  },
  "hidden-member": {
    message: "Node cannot import `{member}` by name from the CommonJS module {specifier}",
    wayOut: "Use the default import; if a bundler runs this file, pass --interop bundler",
  },
  "ambiguous-member": {
    message: "Two stars of {specifier} bring `{member}`",
    wayOut: "Settle the clash with `expand-reexports --except FILE:{member}`",
  },
  "unknown-package": {
    message: "{specifier} cannot be shown to export `{member}`",
    wayOut: "Vouch for it with --trust {package}, or install it and ask it with --load {package}",
    flag: "--trust {package}",
  },
  "unknown-module": {
    message: "{specifier} cannot be shown to export `{member}`",
    wayOut: "List its exports plainly; if the specifier is a bundler's alias, pass --alias FROM=TO",
  },
} satisfies Record<string, Reason>;

export type MemberReason = keyof typeof memberReasons;

/** One member, and all that is done with it. */
export interface MemberUse {
  name: string;
  roles: Set<Role>;
  first: Span;
  firstCall?: Span;
}

/** The members that some uses take by name, in the order of their first use. */
export function membersPickedIn(uses: readonly Use[]): Map<string, MemberUse> {
  const members = new Map<string, MemberUse>();
  const add = (name: string, role: Role, at: Span) => {
    const member = members.get(name) ?? { name, roles: new Set<Role>(), first: at };
    members.set(name, member);
    member.roles.add(role);
    if (isCall(role)) member.firstCall ??= at;
  };
  for (const { member, pattern } of uses) {
    if (member && member.role !== "link") add(member.name, member.role, member);
    for (const each of pattern?.properties ?? []) add(each.name, each.hasDefault ? "probe" : "read", each);
  }
  return members;
}

/** Why a use needs the object itself, which the variable `name` holds, rather than some of its members. */
export function obstacleInUse(module: Module, name: string, use: Use): Obstacle<MemberReason> | undefined {
  const { role, member, pattern } = use;
  if (member?.role === "write")
    return { reason: "member-assigned", cause: module.at(use), details: { name, member: member.name } };
  if (role === "link" || pattern || (member && member.role !== "alias")) return undefined;
  return { reason: role === "computed" ? "computed-member" : "escapes", cause: module.at(use), details: { name } };
}

/** The members that a binding is used for, if it is used for nothing else. */
export function membersUsedBy(
  module: Module,
  { local, uses }: Pick<Binding, "local" | "uses">,
): Map<string, MemberUse> | Obstacle<MemberReason> {
  const implicit = implicitUseOf(module, local);
  if (implicit) return { reason: implicit.kind, cause: module.at(implicit), details: { name: local } };
  for (const use of uses) {
    const obstacle = obstacleInUse(module, local, use);
    if (obstacle) return obstacle;
  }
  return membersPickedIn(uses);
}

/** Whether any use of a member is left once types are erased. */
export const isUsedAtRunTime = ({ roles }: MemberUse): boolean => ![...roles].every(isErased);

/** The obstacle for a member that cannot be shown to exist. */
export function absenceOf(
  member: Exclude<Member, { status: "present" }>,
  request: Request,
  name: string,
): Obstacle<MemberReason> {
  const packageName = packageNameOf(request.specifier);
  const reason =
    member.status === "unknown"
      ? packageName
        ? "unknown-package"
        : "unknown-module"
      : (`${member.status}-member` as const);
  return {
    reason,
    cause: member.cause,
    details: { member: name, specifier: JSON.stringify(request.specifier), package: packageName },
  };
}

/** Whether the file has something else than this export under its name. */
function isNameTaken({ facts, innerScopes }: Module, { specifier }: Request, name: string): boolean {
  const isImported = facts.requests.some(
    (each) =>
      each.specifier === specifier && each.bindings.some(({ imported, local }) => imported === name && local === name),
  );
  return (
    (!isImported && topLevelNamesOf(facts).includes(name)) ||
    facts.free.includes(name) ||
    scopesDeclaring(innerScopes, name).length > 0
  );
}

/** What speaks against importing a member by name. */
export function obstacleToImport(
  graph: Graph,
  module: Module,
  request: Request,
  local: string,
  use: MemberUse,
): Obstacle<MemberReason> | undefined {
  const { name, roles, first } = use;
  const details = { name: local, member: name, specifier: JSON.stringify(request.specifier) };
  const rewiring = rewiringOf(graph, module, local);
  if (rewiring) return { reason: "rewired", cause: rewiring, details };
  const mock = isUsedAtRunTime(use) ? mockLacking(graph, module, request, name) : undefined;
  if (mock) return { reason: "partial-mock", cause: mock, details };
  const member = memberOf(graph, module, request, name);
  const server = isUsedAtRunTime(use) && serverEntryForbidding(graph, module, request, name);
  if (server) return { reason: "server-module", cause: server, details };
  if (isUsedAtRunTime(use) && isCompiledByName(request.specifier, name) && isNameTaken(module, request, name))
    return { reason: "name-matters", cause: module.at(first), details };
  // What `require` returns also has the methods that it inherits, which no list of exports shows.
  const call = use.firstCall && (member.status === "present" || isRequire(request)) && module.at(use.firstCall);
  const need = call && readsReceiver(graph, module, request, [name]);
  if (need) return { reason: "reads-this", cause: need.cause ?? call, details: { ...details, call } };
  if (member.status !== "present") {
    // A type leaves nothing to fail at run time, and is as right or wrong by name as it was before.
    const isTypeOfUnknown =
      !isUsedAtRunTime(use) && (member.status !== "missing" || !openTargetOf(graph, module, request));
    if (isTypeOfUnknown && member.status !== "ambiguous") return undefined;
    const absence = absenceOf(member, request, name);
    return { ...absence, cause: absence.cause ?? module.at(first) };
  }
  // `export declare const a` leaves no export behind, so only its type can be imported.
  const origin = declaredBy(member.route);
  const isAmbient =
    origin?.kind === "export" && origin.export.form === "ambient" && !isDeclarationFile(origin.module.path);
  // Decorator metadata keeps the import of a class that is only named as a type.
  const mayBeLinked = module.runtime.emitsMetadata && !module.runtime.isCompiledToCommonJs;
  if (isAmbient && (isUsedAtRunTime(use) || (mayBeLinked && origin.export.meaning === "value")))
    return absenceOf({ status: "missing", cause: origin.module.at(origin.export) }, request, name);
  if (
    (roles.has("probe") || roles.has("optional-call")) &&
    name !== "default" &&
    !isDeclaredInProject(graph, module, request, member)
  ) {
    return { reason: "presence-test", cause: module.at(first), details };
  }
  return undefined;
}

function isDeclaredInProject(
  graph: Graph,
  module: Module,
  request: Request,
  { route }: Member & { status: "present" },
): boolean {
  const origin = route?.origin;
  const home = origin && ("module" in origin ? origin.module : origin.target);
  const target = home ?? graph.targetOf(module, request);
  return target.kind === "module" && target.isOwn;
}
