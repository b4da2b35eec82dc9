import type { Change, Context, DefaultExport, Module } from "../../src/sdk/index.js";
import { defaultOf, defineTransform, isObstacle, leave, linkOf, perRound } from "../../src/sdk/index.js";
import { reserve } from "./export-conflicts.js";
import { options } from "./options.js";
import { type DefaultObstacle, obstacleBy, reasons } from "./reasons.js";
import { rename } from "./rename.js";
import { split } from "./split.js";
import { usersOf } from "./users.js";

function convert(context: Context, paths: readonly string[]): Change | DefaultObstacle {
  const { graph } = context;
  const group: Module[] = [];
  for (const path of paths) {
    const module = graph.modules.get(path);
    if (module?.facts.syntax !== "esm" || module.facts.commonjs)
      return { reason: "counterpart-differs", cause: { path, start: 0 }, details: { file: context.show(path) } };
    const [user] = graph.unseenUsersOfExports(module);
    if (user) return obstacleBy(user);
    group.push(module);
  }
  const users = usersOf(graph, group);
  if (isObstacle(users)) return users;
  // A namespace import or a mock may reach the module without asking for its default.
  const isTaken = users.references.length + users.accesses.length + users.stubKeys.length > 0;
  if (!isTaken && group.every((module) => graph.needsDefaultUser(module))) return { reason: "not-imported" };
  const defaults = group.flatMap((module) => {
    const entry = defaultOf(module);
    return entry ? graph.defaultExportOf(module, entry) : [];
  });
  const outcome =
    (group.length === 1 && split(context, defaults[0] as DefaultExport, users)) ||
    rename(context, group, defaults, users);
  if (isObstacle(outcome)) return outcome;

  const { edits, gains, message } = outcome;
  // A change that the engine will refuse must not keep a name from another.
  if (
    edits.every((edit) =>
      context.canEdit(edit.module, "span" in edit ? edit.span : "request" in edit ? edit.request : undefined),
    )
  )
    for (const { modules, name } of gains) reserve(context, modules, name);
  const conversions = defaults.map(({ module, entry }) => ({ at: module.at(entry), message }));
  return { kind: "change", conversions, edits, altersInterface: true };
}

/** By the first path of each group of counterparts. */
const decisionsOf = perRound((_context: Context) => new Map<string, Change | DefaultObstacle>());

/** A change comes only with the first call for its group. */
function decide(context: Context, module: Module): Change | DefaultObstacle | undefined {
  const paths = context.graph.counterpartsOf(module);
  const decisions = decisionsOf(context);
  const known = decisions.get(paths[0] as string);
  if (known) return isObstacle(known) ? known : undefined;
  const decision = convert(context, paths);
  decisions.set(paths[0] as string, decision);
  return decision;
}

export default defineTransform({
  name: "default-to-named",
  summary: "Turn default exports into named ones, and update every user",
  unit: "default export",
  options,
  examples: ["src/", 'src/ --public "src/plugins/**" --dry-run', "src/ --breaking"],
  reasons,
  *plan(module, context) {
    const entry = defaultOf(module);
    // A single-file component is its own default.
    if (!entry || module.facts.component) return;
    // The module behind `export { default } from` goes first, so that this one takes over its name in the next round.
    const link = entry.link && linkOf(module, entry.link);
    const behind = link?.binding.imported === "default" ? context.graph.openTargetOf(module, link.request) : undefined;
    const earlier = behind && context.canEdit(behind) && defaultOf(behind) ? decide(context, behind) : undefined;
    if (earlier && !isObstacle(earlier)) yield earlier;
    const decision = decide(context, module);
    if (decision) yield isObstacle(decision) ? leave(module.at(entry), decision) : decision;
  },
});
