// A default import, a namespace, and the result of a `require` or an `import()` are objects whose members count as names.
// The object goes to the new module with the members that it has there. The others are imported by name, or stay.
//
//   import kit from "kit";           import kit from "kit2";
//   kit.Button, kit.Dialog;          import { Modal } from "kit2/modal";
//                                    kit.Button, Modal;
import type { Binding, MemberUse, Use } from "../../src/sdk/index.js";
import {
  isCall,
  isObstacle,
  isPlainObject,
  isRequire,
  isUsedAtRunTime,
  membersPickedIn,
  membersUsedBy,
  NAMESPACE,
  obstacleInUse,
} from "../../src/sdk/index.js";
import { isTrusted } from "./address.js";
import {
  absenceAt,
  checkedDestinationOf,
  destinationOf,
  isDestination,
  type NameOutcome,
  type NewExport,
} from "./destination.js";
import type { ReplaceObstacle } from "./reasons.js";
import { ruleBookOf } from "./rule-book.js";
import { defaultKindOf, quoted, type Source } from "./source.js";
import { startsChain } from "./whole-library.js";
import { namesBehind } from "./whole-module.js";

export type ObjectBinding = Pick<Binding, "imported" | "local" | "uses">;

export interface ObjectPlan {
  /** The name that the rules know the object by: `default` or `NAMESPACE`. */
  name: string;
  /** Where the object itself goes. */
  home?: NewExport;
  /** The members that go along with it. */
  carried: string[];
  /** The members that are taken from elsewhere by name. */
  taken: Map<string, NewExport>;
  /** The members that are still read from the old module, and `NAMESPACE` if all of it is. */
  stays: string[];
  obstacles: ReplaceObstacle[];
}

/** Every function has these. */
const INHERITED = new Set(["call", "apply", "bind", "name", "length", "prototype"]);

/** Code that is handed the object may change or compare it, as `partial(f, _)` does. These uses do neither. */
const leavesObjectAlone = ({ role }: Use): boolean =>
  isCall(role) || ["new", "computed", "inspect", "probe", "type", "typeof", "doc"].includes(role);

/** A required function or class is its module's default, where a required table of names is a namespace. */
function nameOfObject(
  { context: { graph }, module, request }: Source,
  { imported }: ObjectBinding,
  whole: readonly Use[],
): string {
  if (imported !== NAMESPACE || !isRequire(request) || whole.length === 0) return imported;
  const old = graph.targetOf(module, request);
  if (whole.some(({ role }) => isCall(role) || role === "new")) return "default";
  const shape = old.kind === "module" ? old.facts.commonjs : undefined;
  return shape && !isPlainObject(shape) && defaultKindOf(graph, old) === "exports" ? "default" : NAMESPACE;
}

/** Whether the new module's default is known to have a member, or known to lack it. */
function isOnDefault(source: Source, { request }: NewExport, name: string): boolean | undefined {
  const { context, module } = source;
  const { graph } = context;
  const target = graph.targetOf(module, request);
  if (target.kind === "asset") return true;
  if (target.kind !== "module" || graph.defaultIsWhole(module, request, target)) {
    const { status } = graph.memberOf(module, { ...request, kind: "require" }, name);
    return status === "unknown" ? undefined : status === "present";
  }
  const value = graph.exportedValueOf(target, "default");
  if (value && graph.keysOf(value).includes(name)) return true;
  return value?.kind === "object" && value.shape && !graph.membersOfShape(value.module, value.shape).open
    ? false
    : undefined;
}

/** `Button.Group` is a property of a value, which is checked no more than it would be on a named import. */
function isMereProperty({ context: { graph }, module, request }: Source, name: string): boolean {
  const old = graph.targetOf(module, request);
  return old.kind === "module" && defaultKindOf(graph, old) !== "exports" && graph.lookUp(old, name).kind === "missing";
}

/** Whether a member can go on being read from the object, once that is the new module's. */
function isCarried(source: Source, home: NewExport, name: string, isValue: boolean): boolean {
  const to = destinationOf(source, name);
  // A rule for the default alone is about a value, whatever its members are.
  if (!to) return home.name !== NAMESPACE;
  if (!isDestination(to) || to.module !== home.module || to.name !== name) return false;
  const isNamed = !absenceAt(source, to, name, isValue);
  if (home.name === NAMESPACE) return isNamed;
  return (
    isOnDefault(source, home, name) ?? (!isNamed && (isTrusted(source, home.specifier) || isMereProperty(source, name)))
  );
}

/** Why the object cannot go to `home` although code may read any of its members. */
function obstacleToWhole(source: Source, name: string, home: NewExport, use: Use): ReplaceObstacle | undefined {
  const { context, module, request, subject, holds } = source;
  const cause = module.at(use);
  if (holds[0]) return { ...holds[0].obstacle, details: { member: "*", ...holds[0].obstacle.details } };
  const refuse = (why: string): ReplaceObstacle => ({
    reason: "whole-module",
    cause,
    details: { specifier: quoted(request.specifier), why },
  });
  const { names, isOpen } = namesBehind(source, name);
  const lost = names.find((each) => !isCarried(source, home, each, false));
  if (lost !== undefined) return refuse(`${quoted(home.specifier)} would not give it \`${lost}\``);
  if (!isOpen || name !== NAMESPACE) return undefined;
  // A module that is no longer installed has no names to keep.
  const isGone = context.graph.targetOf(module, request).kind === "unresolved";
  const isVouched = (isGone || isTrusted(source, home.specifier)) && !ruleBookOf(context).splits(subject);
  return isVouched ? undefined : refuse("its names are not all known");
}

/** Where the object itself may go. `whole` are the uses that take no one member. */
function homeOf(source: Source, { local }: ObjectBinding, name: string, whole: readonly Use[]): NameOutcome {
  const { context, module, subject } = source;
  const home = checkedDestinationOf(source, name, false);
  const isEmptied = home === undefined && ruleBookOf(context).empties(subject);
  const call = whole.find(({ role }) => isCall(role));
  if (call && (home || isEmptied) && startsChain(subject, isDestination(home) ? home.module : undefined))
    return { reason: "chain", cause: module.at(call), details: { name: `${local}(…)` } };
  const [use] = whole;
  if (use && isEmptied)
    return obstacleInUse(module, local, use) ?? { reason: "escapes", cause: module.at(use), details: { name: local } };
  // Calling or rendering a default reads none of its members.
  const open = whole.find(({ role }) => name === NAMESPACE || !(isCall(role) || role === "new" || role === "tag"));
  return (open && isDestination(home) && obstacleToWhole(source, name, home, open)) || home;
}

function byName(source: Source, { local }: ObjectBinding, use: MemberUse): NameOutcome {
  const { context, module } = source;
  const to = checkedDestinationOf(source, use.name, isUsedAtRunTime(use));
  if (!to || isObstacle(to)) return to && { ...to, cause: to.cause ?? module.at(use.first) };
  if (to.imported === NAMESPACE) return to;
  const obstacle = context.graph.obstacleToImport(module, to.request, local, { ...use, name: to.imported });
  return obstacle ?? to;
}

export function planObject(source: Source, binding: ObjectBinding): ObjectPlan {
  const { module } = source;
  const isInherited = ({ member }: Use) =>
    member && INHERITED.has(member.name) && !isDestination(checkedDestinationOf(source, member.name, true));
  const whole = binding.uses.filter((use) => obstacleInUse(module, binding.local, use) || isInherited(use));
  const members = [...membersPickedIn(binding.uses.filter((use) => !whole.includes(use))).values()];
  // JSX and a direct `eval` need the variable without naming it.
  const implicit = membersUsedBy(module, { local: binding.local, uses: [] });
  const needsObject = whole.length > 0 || members.length === 0 || isObstacle(implicit);
  const name = nameOfObject(source, binding, whole);
  const home = homeOf(source, binding, name, whole);

  const fitting = isDestination(home)
    ? members.filter((use) => isCarried(source, home, use.name, isUsedAtRunTime(use)))
    : [];
  const outcomesOf = (uses: readonly MemberUse[]) =>
    uses.map((use) => [use.name, byName(source, binding, use)] as const);
  const destinationsIn = (outcomes: ReturnType<typeof outcomesOf>) =>
    new Map(outcomes.filter((entry): entry is [string, NewExport] => isDestination(entry[1])));
  const others = outcomesOf(members.filter((use) => !fitting.includes(use)));
  const obstacles = others.flatMap(([, outcome]) => (outcome && isObstacle(outcome) ? outcome : []));
  if (others.every(([, outcome]) => isDestination(outcome))) {
    const plan = { name, carried: fitting.map((use) => use.name), taken: destinationsIn(others), stays: [], obstacles };
    if (!needsObject && fitting.length === 0) return plan;
    if (isDestination(home)) return { ...plan, home };
  }

  // The object stays. If it could have gone, its members stay with it: they may share its state, as `moment.locale` does.
  if (needsObject && home && isObstacle(home)) obstacles.push(home);
  if (isObstacle(implicit) && !home && ruleBookOf(source.context).empties(source.subject)) obstacles.push(implicit);
  const isBound =
    needsObject && (isDestination(home) || !whole.every(leavesObjectAlone) || module.facts.dynamicScope !== undefined);
  const taken = destinationsIn([...others, ...outcomesOf(fitting)]);
  if (isBound && obstacles.length === 0 && taken.size > 0) obstacles.push(obstacleToParting(source, binding, whole));
  if (isBound) taken.clear();
  const stays = members.map((use) => use.name).filter((each) => !taken.has(each));
  return { name, carried: [], taken, stays: needsObject ? [...stays, name] : stays, obstacles };
}

function obstacleToParting({ module }: Source, { local }: ObjectBinding, whole: readonly Use[]): ReplaceObstacle {
  const found = membersUsedBy(module, { local, uses: whole.filter((use) => !leavesObjectAlone(use)) });
  return isObstacle(found) ? found : { reason: "escapes", details: { name: local } };
}
