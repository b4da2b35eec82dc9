// One name for the default export of a module and of its counterparts.

import type { Context, Explorer, ExportReference, Module } from "../../src/sdk/index.js";
import { finalRole, isObstacle, linkOf, replace } from "../../src/sdk/index.js";
import { declare } from "./declare.js";
import type { DefaultExport } from "./default-export.js";
import { modulesGaining } from "./export-conflicts.js";
import { nameCandidatesFor } from "./name-candidates.js";
import type { DefaultObstacle } from "./reasons.js";
import type { DefaultConversion } from "./split.js";
import { isReplacement, renameUsers, type Users } from "./users.js";

const needsVariable = ({ syntax, local }: DefaultExport): boolean => syntax !== undefined && local === undefined;

/** What a new variable would change about the default: its `name`, or the type that goes with it. */
function obstacleToVariable(graph: Explorer, { module, syntax }: DefaultExport): DefaultObstacle | undefined {
  const isAnonymous = syntax?.form === "declaration" || (syntax?.form === "expression" && syntax.isAnonymous);
  const link = syntax?.form === "variable" && syntax.copied.link && linkOf(module, syntax.copied.link);
  const isAlias = module.facts.language === "ts" && (link || (syntax?.form === "expression" && syntax.isQualifiedName));
  if (!isAnonymous && !isAlias) return undefined;
  const { references, lost } = graph.referencesTo(module, "default");
  for (const { module: user, binding } of references) {
    const use = binding.uses.find((each) => (isAnonymous ? each.member?.name === "name" : finalRole(each) === "type"));
    if (use) return { reason: isAnonymous ? "reads-name" : "also-a-type", cause: user.at(use) };
  }
  const own =
    syntax?.form === "declaration" && syntax.isClass
      ? module.text.search(/\b(?:this\.constructor|new\.target)\.name\b/)
      : -1;
  if (own >= 0) return { reason: "reads-name", cause: module.at(own) };
  // What another module reassigns is a variable, and so no type.
  const member = link ? graph.memberOf(module, link.request, link.binding.imported) : undefined;
  const origin = member?.status === "present" ? member.route?.origin : undefined;
  const isVariable = origin?.kind === "export" && origin.export.reassigned !== undefined;
  return isAlias && lost && !isVariable ? { reason: "also-a-type", cause: lost } : undefined;
}

function gainersOf(
  context: Context,
  group: readonly Module[],
  defaults: readonly DefaultExport[],
  name: string,
): Module[] | "taken" | DefaultObstacle {
  const others = group.filter((module) => !defaults.some((exported) => exported.module === module));
  if (others.some((module) => context.graph.lookUp(module, name).kind !== "missing")) return "taken";
  let gainers: Module[] = [];
  for (const exported of defaults) {
    const { syntax, local } = exported;
    const isStuck = syntax?.form === "variable" && exported.isPartlyExported && !syntax.copied.declaredAt;
    if (isStuck && name === local) return "taken";
    const gaining = modulesGaining(context, exported, name);
    if (!Array.isArray(gaining)) return gaining;
    gainers = gainers.concat(gaining);
  }
  return gainers;
}

function chooseName(
  context: Context,
  group: readonly Module[],
  defaults: readonly DefaultExport[],
): DefaultConversion["gains"][number] | DefaultObstacle {
  let first: string | undefined;
  let obstacle: DefaultObstacle | undefined;
  for (const name of nameCandidatesFor(context.graph, defaults)) {
    first ??= name;
    const modules = gainersOf(context, group, defaults, name);
    if (Array.isArray(modules)) return { name, modules };
    // A barrel that lists another of the wishes itself hides that one from its users.
    if (modules !== "taken") obstacle ??= modules;
  }
  for (let number = 2; first && !obstacle; number++) {
    const modules = gainersOf(context, group, defaults, first + number);
    if (Array.isArray(modules)) return { name: first + number, modules };
    if (modules !== "taken") obstacle = modules;
  }
  return obstacle ?? { reason: "no-name" };
}

export function rename(
  context: Context,
  group: readonly Module[],
  defaults: readonly DefaultExport[],
  users: Users,
): DefaultConversion | DefaultObstacle {
  const { graph } = context;
  for (const exported of defaults.filter(needsVariable)) {
    const obstacle = obstacleToVariable(graph, exported);
    if (obstacle) return obstacle;
  }
  const gain = chooseName(context, group, defaults);
  if (isObstacle(gain)) return gain;
  const { name } = gain;

  // Where the name exists already, a mock of one of the two exports would come to replace both.
  const twins = group.flatMap((module) => graph.objectUsesOf(module).members.get(name) ?? []);
  const isSpiedOn = users.accesses.some((access) => isReplacement(access) && access.request.kind !== "mock");
  const clash =
    twins.find(isReplacement) ?? (gain.modules.length === 0 ? users.accesses.find(isReplacement) : undefined);
  if (clash) return { reason: "mocked", cause: clash.module.at(clash.use) };

  // One variant may pass on another's default: `export { default } from "./a.native.js"` is user and export at once.
  const isRelay = ({ module, entry }: DefaultExport, reference: ExportReference) =>
    reference.module === module && reference.binding.start === entry.start;
  const references = users.references.filter((reference) => !defaults.some((exported) => isRelay(exported, reference)));
  const edits = renameUsers(graph, { ...users, references }, name);
  if (isObstacle(edits)) return edits;
  const declarations = defaults.flatMap((exported) => {
    const { module, entry } = exported;
    return users.references.some((reference) => isRelay(exported, reference))
      ? replace(
          module,
          entry,
          module.textOf(entry).replace(/["']?default[\s\S]*/, () => name),
        )
      : declare(graph, exported, name, isSpiedOn);
  });
  return { message: `The default export becomes \`${name}\``, edits: [...declarations, ...edits], gains: [gain] };
}
