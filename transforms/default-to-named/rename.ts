// One name for the default export of a module and of its counterparts.

import type { Context, Explorer, ExportReference, Module } from "../../src/sdk/index.js";
import { finalRole, isObstacle, linkOf, replace } from "../../src/sdk/index.js";
import { declare } from "./declare.js";
import type { DefaultExport } from "./default-export.js";
import { modulesGaining } from "./export-conflicts.js";
import { nameCandidatesFor } from "./name-candidates.js";
import { nameReaderOf } from "./name-readers.js";
import type { DefaultObstacle } from "./reasons.js";
import type { DefaultConversion } from "./split.js";
import { isReplacement, keyIn, renameUsers, type Users } from "./users.js";

const needsVariable = ({ syntax, local }: DefaultExport): boolean => syntax !== undefined && local === undefined;

/** What a new variable would change about the default: its `name`, or the type that goes with it. */
function obstacleToVariable(graph: Explorer, exported: DefaultExport, users: Users): DefaultObstacle | undefined {
  const { module, syntax } = exported;
  if (syntax?.form === "declaration" || (syntax?.form === "expression" && syntax.isAnonymous)) {
    const cause = nameReaderOf(graph, exported, users);
    return cause && { reason: "reads-name", cause };
  }
  const link = syntax?.form === "variable" && syntax.copied.link && linkOf(module, syntax.copied.link);
  const isAlias = link || (syntax?.form === "expression" && syntax.isQualifiedName);
  if (module.facts.language !== "ts" || !isAlias) return undefined;
  const { references, lost } = graph.referencesTo(module, "default");
  for (const { module: user, binding } of references) {
    const use = binding.uses.find((each) => finalRole(each) === "type");
    if (use) return { reason: "also-a-type", cause: user.at(use) };
  }
  // What another module reassigns is a variable, and so no type.
  const member = link ? graph.memberOf(module, link.request, link.binding.imported) : undefined;
  const origin = member?.status === "present" ? member.route?.origin : undefined;
  const isVariable = origin?.kind === "export" && origin.export.reassigned !== undefined;
  return lost && !isVariable ? { reason: "also-a-type", cause: lost } : undefined;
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
  users: Users,
): DefaultConversion | DefaultObstacle {
  const { graph } = context;
  for (const exported of defaults.filter(needsVariable)) {
    const obstacle = obstacleToVariable(graph, exported, users);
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

  // One variant may pass on another's default: `export { default } from "./a.native.js"` is user and export at once.
  const isOwnReexport = ({ module, entry }: DefaultExport, reference: ExportReference) =>
    reference.module === module && reference.binding.start === entry.start;
  const references = users.references.filter(
    (reference) => !defaults.some((exported) => isOwnReexport(exported, reference)),
  );
  const edits = renameUsers(graph, { ...users, references }, name);
  if (isObstacle(edits)) return edits;
  const declarations = defaults.flatMap((exported) => {
    const { module, entry } = exported;
    if (!users.references.some((reference) => isOwnReexport(exported, reference)))
      return declare(graph, exported, name, isSpiedOn);
    return replace(module, { start: keyIn(module, entry, 0).start, end: entry.end }, name);
  });
  return { message: `The default export becomes \`${name}\``, edits: [...declarations, ...edits], gains: [gain] };
}
