// Whether a module can export one thing under both names.
import type { Module, NamingUsers, Place } from "../../src/sdk/index.js";
import { isDocType } from "../../src/sdk/index.js";
import { hasNewName } from "./clashes.js";
import { ownMemberOf } from "./facts/own-member.js";
import { firstPlaceOf, needForOldName, sitesOf, usersIn } from "./old-name.js";
import type { RenameObstacle } from "./reasons.js";
import type { Subject } from "./subject.js";
import { isAmbientValue, routeOf } from "./subject.js";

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

/** The first place where a mock or a spy replaces the export. */
function replacementAmong({ stubKeys, accesses }: NamingUsers): Place | undefined {
  const writes = accesses.filter(({ use }) => use.member?.role === "write");
  return firstPlaceOf({ stubKeys, accesses: writes, references: [] });
}

/** Where the old name has to stay. Code of the project that goes on asking for it would get past a mock of the new one. */
export function obstacleToAlias(subject: Subject, group: readonly Module[]): RenameObstacle | undefined {
  const need = needForOldName(subject, group);
  if (!need) return undefined;
  if (!group.every((module) => canHaveAlias(subject, module))) return { reason: "no-alias", cause: need.cause };
  const isAskedFor = need.cause && subject.context.graph.modules.has(need.cause.path) && need.reason !== "unseen-user";
  const cause = isAskedFor ? replacementAmong(usersIn(subject, group)) : undefined;
  return cause && { reason: "mocked", cause };
}

/** Where both names exist, a mock of one of them would come to replace both. */
export function obstacleToMerging(subject: Subject, group: readonly Module[]): RenameObstacle | undefined {
  const users = usersIn(subject, group);
  if (sitesOf(users).length === 0 || !group.some((module) => hasNewName(subject, module))) return undefined;
  const cause = replacementAmong(users) ?? replacementAmong(subject.context.graph.usersOfExport(group, subject.to));
  return cause && { reason: "mocked", cause };
}
