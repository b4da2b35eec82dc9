// `export default { ...rest, ...bar }`, `export = { … }` and `module.exports = { … }`.
import { type SpreadObject, spreadObjectOf } from "../../src/facts/spread-object.js";
import type { Request } from "../../src/facts/types.js";
import { defaultIsWhole } from "../../src/graph/exports.js";
import type { Graph } from "../../src/graph/graph.js";
import { type Change, change, type Module } from "../../src/plan/change.js";
import { isObstacle, leave, note, type Report } from "../../src/plan/transform.js";
import { dissolve, ownNeedOf } from "./dissolve.js";
import type { Expanding } from "./exceptions.js";
import { type Layout, layoutOf } from "./layout.js";
import { hindranceToNewNames } from "./new-names.js";
import { importByName, type Need, type Reader, usersOf } from "./readers.js";
import type { Hindrance } from "./reasons.js";
import { canReexport, Sources } from "./sources.js";
import { spellCommonJs, spellLiteral } from "./spelling.js";

/** Spares nearly every file a second parse. */
function maySpreadModule({ facts, text }: Module): boolean {
  const shape = facts.commonjs ?? facts.exports.find(({ name }) => name === "default")?.shape;
  if (!shape || facts.requests.length === 0 || !text.includes("...")) return false;
  if (shape.entries.some((entry) => entry.kind === "spread" && !entry.star)) return true;
  if (shape.open !== undefined && text.endsWith("...", shape.open)) return true;
  const name = /[\w$]+$/.exec(text.slice(Math.max(shape.start, shape.end - 100), shape.end))?.[0];
  return name !== undefined && text.includes(`...${name}`);
}

/** A default import is a module only if that is CommonJS: `{ ...baseConfig }` merges data. Nor is JSON a module. */
function withoutData(graph: Graph, module: Module, object: SpreadObject): SpreadObject | undefined {
  const spreads = object.parts.filter((part) => part.kind === "spread");
  const data = spreads.filter((spread) => {
    const request = module.facts.requests[spread.request] as Request;
    const target = graph.targetOf(module, request);
    if (!spread.isDefaultImport || target.kind === "builtin") return target.kind === "asset";
    return target.kind !== "module" || !defaultIsWhole(graph, module, request, target);
  });
  return data.length === spreads.length ? undefined : { ...object, open: object.open ?? data[0]?.start };
}

/** The object stays. Where that cannot show, those who only read re-exportable members import them all the same. */
function keep(layout: Layout, readers: readonly Reader[], needs: readonly Need[]): Change {
  const { module, keys, spelling } = layout;
  const sources = new Sources(layout);
  const mayExport = spelling === "export default" && needs.every(({ isHarmless }) => isHarmless);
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

export function* expandObject(module: Module, context: Expanding): Iterable<Change | Report<Hindrance["reason"]>> {
  const { graph } = context;
  const found = maySpreadModule(module) ? module.read(spreadObjectOf) : undefined;
  const object = found && withoutData(graph, module, found);
  if (!object) return;
  const at = module.at(object.statement);
  const layout = layoutOf(graph, module, object);
  if (isObstacle(layout)) return yield leave(at, layout);
  if (layout.spelling === "module.exports") {
    const hindrance = hindranceToNewNames(layout);
    return yield hindrance ? leave(at, hindrance) : keep(layout, [], []);
  }

  const { readers, needs } = usersOf(context, layout);
  const ownNeed = ownNeedOf(layout);
  if (ownNeed) needs.push(ownNeed);
  const [need] = needs;
  if (need) {
    yield keep(layout, readers, needs);
    yield note(at, { reason: "object-kept", cause: need.cause, details: { why: need.why } });
  } else {
    const edits = [...dissolve(layout), ...readers.flatMap((reader) => importByName(layout, reader))];
    yield change(at, "The object becomes named exports", edits, { altersInterface: true });
  }
}
