// One name for the default export of a module and of its counterparts.

import type { Context, DefaultExport, ExportUsers, Module } from "../../src/sdk/index.js";
import {
  isObstacle,
  nameDefault,
  obstacleToNamingDefault,
  Renaming,
  renameInAugmentations,
  renameUsers,
} from "../../src/sdk/index.js";
import { modulesGaining } from "./export-conflicts.js";
import { nameCandidatesFor } from "./name-candidates.js";
import type { DefaultObstacle } from "./reasons.js";
import type { DefaultConversion } from "./split.js";
import { isReplacement } from "./users.js";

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
    // Another candidate may still do: a barrel that exports that name itself does not pass ours on.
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
  users: ExportUsers,
): DefaultConversion | DefaultObstacle {
  const { graph } = context;
  for (const exported of defaults) {
    const obstacle = obstacleToNamingDefault(graph, exported, users);
    if (obstacle) return obstacle;
  }
  const gain = chooseName(context, group, defaults);
  if (isObstacle(gain)) return gain;
  const { name } = gain;

  // Where the name exists already, a mock of one of the two exports would come to replace both.
  const existing = group.flatMap((module) => graph.objectUsesOf(module).members.get(name) ?? []);
  const isSpiedOn = users.accesses.some((access) => isReplacement(access) && access.request.kind !== "mock");
  const clash =
    existing.find(isReplacement) ?? (gain.modules.length === 0 ? users.accesses.find(isReplacement) : undefined);
  if (clash) return { reason: "mocked", cause: clash.module.at(clash.use) };

  const names = { from: "default", to: name };
  const inAugmentations = renameInAugmentations(users, names);
  if (isObstacle(inAugmentations)) return inAugmentations;
  const renaming = new Renaming(graph);
  renameUsers(renaming, users, names);
  const declarations = defaults.flatMap((exported) => nameDefault(renaming, exported, name, isSpiedOn));
  const edits = [...declarations, ...renaming.edits(), ...inAugmentations];
  return { message: `The default export becomes \`${name}\``, edits, gains: [gain] };
}
