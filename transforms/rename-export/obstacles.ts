// Why a module cannot get the new name. A star hands every new name on, so a barrel's obstacle is also one for the modules
// behind its stars:
//
//   export * from "./shapes.js";        // index.js: would get `size` from here once `area` is renamed,
//   export * from "./files.js";         // and has a `size` from here already
import type { Module } from "../../src/sdk/index.js";
import { obstacleToAlias, obstacleToMerging } from "./aliases.js";
import { clashIn } from "./clashes.js";
import { obstacleInUsers, obstacleOutside } from "./escapes.js";
import { usersIn } from "./old-name.js";
import type { RenameObstacle } from "./reasons.js";
import { groupOf, involvesDefault, routeToSubject, type Subject, starOf } from "./subject.js";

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
  const locked = group.find((module) => !context.canEdit(module) && !starOf(subject, module));
  if (locked) return { reason: "outside-paths", cause: locked.at(0), details: { file: context.show(locked.path) } };
  return (
    obstacleToNewKeys(subject, group, new Set()) ??
    obstacleToDefault(subject, group) ??
    obstacleToAlias(subject, group) ??
    obstacleToMerging(subject, group)
  );
}
