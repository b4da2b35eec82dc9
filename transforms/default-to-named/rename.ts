// One name for the default export of a module and of its counterparts.

import { finalRole } from "../../src/facts/roles.js";
import { linkOf, lookUp } from "../../src/graph/exports.js";
import type { Graph } from "../../src/graph/graph.js";
import { memberOf } from "../../src/graph/member.js";
import { objectUsesOf, type Taker, takersOf } from "../../src/graph/name-users.js";
import { type Module, replace } from "../../src/plan/change.js";
import { type Context, isObstacle } from "../../src/plan/transform.js";
import { declare } from "./declare.js";
import type { Hindrance } from "./reasons.js";
import { roomFor } from "./room.js";
import type { Outcome } from "./split.js";
import type { Subject } from "./subject.js";
import { isReplacement, renameUsers, type Users } from "./users.js";
import { wishesFor } from "./wishes.js";

const needsVariable = ({ syntax, local }: Subject): boolean => syntax !== undefined && local === undefined;

/** What a new variable would change about the default: its `name`, or the type that goes with it. */
function hindranceToVariable(graph: Graph, { module, syntax }: Subject): Hindrance | undefined {
  const isAnonymous = syntax?.form === "declaration" || (syntax?.form === "expression" && syntax.isAnonymous);
  const link = syntax?.form === "variable" && syntax.copied.link && linkOf(module, syntax.copied.link);
  const isAlias = module.facts.language === "ts" && (link || (syntax?.form === "expression" && syntax.isQualifiedName));
  if (!isAnonymous && !isAlias) return undefined;
  const { takers, lost } = takersOf(graph, module, "default");
  for (const { module: user, binding } of takers) {
    const use = binding.uses.find((each) => (isAnonymous ? each.member?.name === "name" : finalRole(each) === "type"));
    if (use) return { reason: isAnonymous ? "reads-name" : "also-a-type", cause: user.at(use) };
  }
  const own =
    syntax?.form === "declaration" && syntax.isClass
      ? module.text.search(/\b(?:this\.constructor|new\.target)\.name\b/)
      : -1;
  if (own >= 0) return { reason: "reads-name", cause: module.at(own) };
  // What another module reassigns is a variable, and so no type.
  const member = link ? memberOf(graph, module, link.request, link.binding.imported) : undefined;
  const origin = member?.status === "present" ? member.route?.origin : undefined;
  const isVariable = origin?.kind === "export" && origin.export.reassigned !== undefined;
  return isAlias && lost && !isVariable ? { reason: "also-a-type", cause: lost } : undefined;
}

function gainersOf(
  context: Context,
  group: readonly Module[],
  subjects: readonly Subject[],
  name: string,
): Module[] | "taken" | Hindrance {
  const others = group.filter((module) => !subjects.some((subject) => subject.module === module));
  if (others.some((module) => lookUp(context.graph, module, name).kind !== "missing")) return "taken";
  let gainers: Module[] = [];
  for (const subject of subjects) {
    const { syntax, local } = subject;
    const isStuck = syntax?.form === "variable" && subject.isPartlyExported && !syntax.copied.declaredAt;
    if (isStuck && name === local) return "taken";
    const room = roomFor(context, subject, name);
    if (!Array.isArray(room)) return room;
    gainers = gainers.concat(room);
  }
  return gainers;
}

function chooseName(
  context: Context,
  group: readonly Module[],
  subjects: readonly Subject[],
): Outcome["gains"][number] | Hindrance {
  let first: string | undefined;
  let hindrance: Hindrance | undefined;
  for (const name of wishesFor(context.graph, subjects)) {
    first ??= name;
    const modules = gainersOf(context, group, subjects, name);
    if (Array.isArray(modules)) return { name, modules };
    // A barrel that lists another of the wishes itself hides that one from its users.
    if (modules !== "taken") hindrance ??= modules;
  }
  for (let number = 2; first && !hindrance; number++) {
    const modules = gainersOf(context, group, subjects, first + number);
    if (Array.isArray(modules)) return { name: first + number, modules };
    if (modules !== "taken") hindrance = modules;
  }
  return hindrance ?? { reason: "no-name" };
}

export function rename(
  context: Context,
  group: readonly Module[],
  subjects: readonly Subject[],
  users: Users,
): Outcome | Hindrance {
  const { graph } = context;
  for (const subject of subjects.filter(needsVariable)) {
    const hindrance = hindranceToVariable(graph, subject);
    if (hindrance) return hindrance;
  }
  const gain = chooseName(context, group, subjects);
  if (isObstacle(gain)) return gain;
  const { name } = gain;

  // Where the name exists already, a mock of one of the two exports would come to replace both.
  const twins = group.flatMap((module) => objectUsesOf(graph, module).members.get(name) ?? []);
  const isSpiedOn = users.accesses.some((access) => isReplacement(access) && access.request.kind !== "mock");
  const clash =
    twins.find(isReplacement) ?? (gain.modules.length === 0 ? users.accesses.find(isReplacement) : undefined);
  if (clash) return { reason: "mocked", cause: clash.module.at(clash.use) };

  // One variant may pass on another's default: `export { default } from "./a.native.js"` is user and export at once.
  const isRelay = ({ module, entry }: Subject, taker: Taker) =>
    taker.module === module && taker.binding.start === entry.start;
  const takers = users.takers.filter((taker) => !subjects.some((subject) => isRelay(subject, taker)));
  const edits = renameUsers(graph, { ...users, takers }, name);
  if (isObstacle(edits)) return edits;
  const declarations = subjects.flatMap((subject) => {
    const { module, entry } = subject;
    return users.takers.some((taker) => isRelay(subject, taker))
      ? replace(
          module,
          entry,
          module.textOf(entry).replace(/["']?default[\s\S]*/, () => name),
        )
      : declare(graph, subject, name, isSpiedOn);
  });
  return { message: `The default export becomes \`${name}\``, edits: [...declarations, ...edits], gains: [gain] };
}
