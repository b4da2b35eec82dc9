// A default import, a namespace, and the result of a `require` or an `import()` are objects whose members count as names.
// The object goes to the new module with the members that it has there. The others are imported by name, or stay.
//
//   import kit from "kit";           import kit from "kit2";
//   kit.Button, kit.Dialog;          import { Modal } from "kit2/modal";
//                                    kit.Button, Modal;
import type { Binding, MemberUse, Module, Role, Use } from "../../src/sdk/index.js";
import {
  isCall,
  isObstacle,
  isPlainObject,
  isRequire,
  isUsedAtRunTime,
  membersPickedIn,
  membersReadBy,
  membersUsedBy,
  NAMESPACE,
  obstacleInUse,
} from "../../src/sdk/index.js";
import { isCarried, obstacleToWhole } from "./carrying.js";
import { checkedDestinationOf, destinationOf, isDestination, type NameOutcome, type NewExport } from "./destination.js";
import type { ReplaceObstacle } from "./reasons.js";
import { ruleBookOf } from "./rule-book.js";
import { defaultKindOf, type Source } from "./source.js";
import { startsChain } from "./whole-library.js";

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

/** An object's uses, sorted by what they need. */
interface Usage {
  /** The uses that take no one member. */
  whole: Use[];
  members: MemberUse[];
  /** JSX and a direct `eval` need the variable without naming it. */
  implicit: ReplaceObstacle | undefined;
  needsObject: boolean;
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

const obstacleToUse = (module: Module, name: string, use: Use): ReplaceObstacle =>
  obstacleInUse(module, name, use) ?? { reason: "escapes", cause: module.at(use), details: { name } };

/** Where the object itself may go. */
function homeOf(source: Source, { local }: ObjectBinding, name: string, { whole, implicit }: Usage): NameOutcome {
  const { context, module, subject } = source;
  const home = checkedDestinationOf(source, name, false);
  const isEmptied = home === undefined && ruleBookOf(context).empties(subject);
  const call = whole.find(({ role }) => isCall(role));
  if (call && (home || isEmptied) && startsChain(subject, isDestination(home) ? home.module : undefined))
    return { reason: "chain", cause: module.at(call), details: { name: `${local}(…)` } };
  const [use] = whole;
  if (isEmptied) return use ? obstacleToUse(module, local, use) : implicit;
  const open = whole.find(({ role }) => name === NAMESPACE || readsMembers(role));
  return (open && isDestination(home) && obstacleToWhole(source, name, home, open)) || home;
}

/** Calling or rendering a default reads none of its members. */
const readsMembers = (role: Role): boolean => !isCall(role) && role !== "new" && role !== "tag";

/** `kit.default` is an object in turn, of which any member may be read. */
function obstacleOnDefault(source: Source, { name, roles, first }: MemberUse): ReplaceObstacle | undefined {
  const to = name === "default" && [...roles].some(readsMembers) ? destinationOf(source, name) : undefined;
  return isDestination(to) && to.name === name ? obstacleToWhole(source, name, to, first) : undefined;
}

/** The members that go along with the object. A pattern takes all its members from the object, or none. */
function carriedBy(
  source: Source,
  home: NewExport,
  { uses }: ObjectBinding,
  members: readonly MemberUse[],
): MemberUse[] {
  const fits = (use: MemberUse) =>
    isCarried(source, home, use.name, isUsedAtRunTime(use)) && !obstacleOnDefault(source, use);
  const leaving = new Set(members.filter((use) => !fits(use)).map(({ name }) => name));
  const torn = uses.filter((use) => membersReadBy([use]).some((name) => leaving.has(name)));
  for (const name of membersReadBy(torn)) leaving.add(name);
  return members.filter(({ name }) => !leaving.has(name));
}

function byName(source: Source, { local }: ObjectBinding, use: MemberUse): NameOutcome {
  const { context, module } = source;
  const to = checkedDestinationOf(source, use.name, isUsedAtRunTime(use));
  if (!to || isObstacle(to)) return to && { ...to, cause: to.cause ?? module.at(use.first) };
  const onDefault = obstacleOnDefault(source, use);
  if (onDefault || to.imported === NAMESPACE) return onDefault ?? to;
  const obstacle = context.graph.obstacleToImport(module, to.request, local, { ...use, name: to.imported });
  return obstacle ?? to;
}

function usageOf(source: Source, { local, uses }: ObjectBinding): Usage {
  const { module } = source;
  const isInherited = ({ member }: Use) =>
    member && INHERITED.has(member.name) && !isDestination(checkedDestinationOf(source, member.name, true));
  const whole = uses.filter((use) => obstacleInUse(module, local, use) || isInherited(use));
  const members = [...membersPickedIn(uses.filter((use) => !whole.includes(use))).values()];
  const unnamed = membersUsedBy(module, { local, uses: [] });
  const implicit = isObstacle(unnamed) ? unnamed : undefined;
  return { whole, members, implicit, needsObject: whole.length > 0 || members.length === 0 || implicit !== undefined };
}

function takeByName(
  source: Source,
  binding: ObjectBinding,
  members: readonly MemberUse[],
): Pick<ObjectPlan, "taken" | "obstacles"> {
  const taken = new Map<string, NewExport>();
  const obstacles: ReplaceObstacle[] = [];
  for (const use of members) {
    const outcome = byName(source, binding, use);
    if (isDestination(outcome)) taken.set(use.name, outcome);
    else if (outcome) obstacles.push(outcome);
  }
  return { taken, obstacles };
}

/** Why no member may leave an object that stays: code that gets hold of the object could tell. */
function obstacleToParting(
  { module }: Source,
  { local }: ObjectBinding,
  { whole, implicit }: Usage,
): ReplaceObstacle | undefined {
  if (implicit?.reason === "direct-eval") return implicit;
  const use = whole.find((each) => !leavesObjectAlone(each));
  return use && obstacleToUse(module, local, use);
}

export function planObject(source: Source, binding: ObjectBinding): ObjectPlan {
  const usage = usageOf(source, binding);
  const { members, needsObject } = usage;
  const name = nameOfObject(source, binding, usage.whole);
  const home = homeOf(source, binding, name, usage);
  const fitting = isDestination(home) ? carriedBy(source, home, binding, members) : [];
  const others = members.filter((use) => !fitting.includes(use));
  const { taken, obstacles } = takeByName(source, binding, others);
  if (taken.size === others.length) {
    const plan = { name, carried: fitting.map((use) => use.name), taken, stays: [], obstacles };
    if (!needsObject && fitting.length === 0) return plan;
    if (isDestination(home)) return { ...plan, home };
  }

  // The object stays, so what it would have carried has to go by name.
  for (const [member, to] of takeByName(source, binding, fitting).taken) taken.set(member, to);
  if (needsObject && home && isObstacle(home)) obstacles.push(home);
  const parting = taken.size > 0 ? obstacleToParting(source, binding, usage) : undefined;
  if (parting && obstacles.length === 0) obstacles.push(parting);
  // An object that could have gone keeps its members: they may share its state, as `moment.locale` does.
  if (parting || (needsObject && isDestination(home))) taken.clear();
  const stays = members.map((use) => use.name).filter((each) => !taken.has(each));
  return { name, carried: [], taken, stays: needsObject ? [...stays, name] : stays, obstacles };
}
