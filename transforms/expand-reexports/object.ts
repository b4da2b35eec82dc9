// `export default { ...rest, ...bar }`, `export = { … }` and `module.exports = { … }`.
import type { Change, Explorer, Module, Report, Request } from "../../src/sdk/index.js";
import { change, isObstacle, leave, note } from "../../src/sdk/index.js";
import { dissolve, ownRequirementOf } from "./dissolve.js";
import { type SpreadObject, spreadObjectOf } from "./facts/spread-object.js";
import { layoutOf, type ObjectLayout } from "./layout.js";
import { obstacleToNewNames } from "./new-names.js";
import type { Expanding } from "./options.js";
import { importByName, type MemberReader, type ObjectRequirement, usersOf } from "./readers.js";
import type { ExpandObstacle } from "./reasons.js";
import { canReexport, SpreadSources } from "./sources.js";
import { spellCommonJs, spellLiteral } from "./spelling.js";

/** Spares nearly every file a second parse. */
function maySpreadModule({ facts, text }: Module): boolean {
  const shape = facts.commonjs ?? facts.exports.find(({ name }) => name === "default")?.shape;
  return (
    shape !== undefined &&
    facts.requests.length > 0 &&
    text.includes("...") &&
    (shape.open !== undefined ||
      shape.bases.some(({ kind }) => kind === "unknown") ||
      shape.entries.some((entry) => entry.kind === "spread" && !entry.star))
  );
}

/** A default import is a module only if that is CommonJS: `{ ...baseConfig }` merges data. Nor is JSON a module. */
function withoutData(graph: Explorer, module: Module, object: SpreadObject): SpreadObject | undefined {
  const spreads = object.parts.filter((part) => part.kind === "spread");
  const data = spreads.filter((spread) => {
    const request = module.facts.requests[spread.request] as Request;
    const target = graph.targetOf(module, request);
    if (!spread.isDefaultImport || target.kind === "builtin") return target.kind === "asset";
    return target.kind !== "module" || !graph.defaultIsWhole(module, request, target);
  });
  return data.length === spreads.length ? undefined : { ...object, open: object.open ?? data[0]?.start };
}

/** The object stays. Where that cannot show, those who only read re-exportable members import them all the same. */
function keep(
  layout: ObjectLayout,
  readers: readonly MemberReader[],
  requirements: readonly ObjectRequirement[],
): Change {
  const { module, keys, spelling } = layout;
  const sources = new SpreadSources(layout);
  const mayExport = spelling === "export default" && requirements.every(({ isHarmless }) => isHarmless);
  const exportable = keys.filter((key) => mayExport && key.name !== "default" && canReexport(layout, key));
  const names = new Set(exportable.map(({ name }) => name));
  const converted = mayExport
    ? readers.filter(({ members }) => [...members.keys()].every((name) => names.has(name)))
    : [];
  const spelled = spelling === "module.exports" ? spellCommonJs(layout, sources) : spellLiteral(layout, sources);
  const edits = [
    ...sources.finish(exportable),
    ...spelled,
    ...converted.flatMap((reader) => importByName(layout, reader)),
  ];
  return change(module.at(layout.statement), "The object's members are spelled out", edits, { altersInterface: true });
}

export function* expandObject(module: Module, context: Expanding): Iterable<Change | Report<ExpandObstacle["reason"]>> {
  const { graph } = context;
  const found = maySpreadModule(module) ? module.read(spreadObjectOf) : undefined;
  const object = found && withoutData(graph, module, found);
  if (!object) return;
  const at = module.at(object.statement);
  const layout = layoutOf(graph, module, object);
  if (isObstacle(layout)) return yield leave(at, layout);
  if (layout.spelling === "module.exports") {
    const obstacle = obstacleToNewNames(layout);
    return yield obstacle ? leave(at, obstacle) : keep(layout, [], []);
  }

  const { readers, requirements } = usersOf(context, layout);
  const ownRequirement = ownRequirementOf(layout);
  if (ownRequirement) requirements.push(ownRequirement);
  const [requirement] = requirements;
  if (requirement) {
    yield keep(layout, readers, requirements);
    yield note(at, { reason: "object-kept", cause: requirement.cause, details: { why: requirement.why } });
  } else {
    const edits = [...dissolve(layout), ...readers.flatMap((reader) => importByName(layout, reader))];
    yield change(at, "The object becomes named exports", edits, { altersInterface: true });
  }
}
