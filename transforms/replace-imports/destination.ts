// Where one name goes, and whether it exists there.
import type { Use } from "../../src/sdk/index.js";
import { absenceOf, finalRole, interopOf, isErased, isObstacle, isRequire, NAMESPACE } from "../../src/sdk/index.js";
import { addressOf, type NewModule } from "./address.js";
import type { ReplaceObstacle } from "./reasons.js";
import { ruleBookOf } from "./rule-book.js";
import { defaultKindOf, quoted, type Source } from "./source.js";
import { needsWholeLibrary } from "./whole-library.js";

export interface NewExport extends NewModule {
  /** The module as the rules spell it, which each importer completes in its own way. */
  module: string;
  /** The export's name there. */
  name: string;
  /** What the request asks for. It differs for a `require`, which gets a CommonJS module's default as the whole. */
  imported: string;
}

/** Undefined if no rule applies. */
export type NameOutcome = NewExport | ReplaceObstacle | undefined;

export const isDestination = (outcome: NameOutcome): outcome is NewExport =>
  outcome !== undefined && !isObstacle(outcome);

export const needsValue = (uses: readonly Use[]): boolean =>
  uses.some((use) => !isErased(finalRole(use)) && use.role !== "export");

/** The old module's default may have been reached in the same odd way, as `kit.default`. */
function losesDefault(
  { context: { graph }, module, request }: Source,
  old: string,
  { request: moved }: NewModule,
): boolean {
  const target = graph.targetOf(module, moved);
  const kind = defaultKindOf(graph, target);
  if (target.kind !== "module" || (old === "default" && kind === defaultKindOf(graph, graph.targetOf(module, request))))
    return false;
  return kind === "marked"
    ? interopOf(module, request) !== "bundler"
    : kind === "exports" && module.runtime.lacksInteropHelpers;
}

/** Where a rule sends a name. It is not looked up there yet. */
export function destinationOf(source: Source, old: string): NameOutcome {
  const { context, module, request, subject, holds } = source;
  const wanted = ruleBookOf(context).follow({ module: subject, name: old });
  if (!wanted) return undefined;
  const hold = holds.find(({ names }) => names?.includes(old) ?? true);
  if (hold) return hold.obstacle;
  if (needsWholeLibrary(source, old, wanted.module)) return { reason: "chain", details: { name: old } };
  const address = addressOf(source, wanted.module, old === NAMESPACE ? subject : old);
  if (isObstacle(address)) return address;
  const destination = { ...address, ...wanted, imported: wanted.name };
  if (wanted.name !== "default") return destination;
  if (isRequire(request)) {
    const isWhole = defaultKindOf(context.graph, context.graph.targetOf(module, address.request)) === "exports";
    return isWhole ? { ...destination, imported: NAMESPACE } : destination;
  }
  const isLost = context.graph.loads(module, request) && losesDefault(source, old, address);
  return isLost
    ? { reason: "default-interop", details: { specifier: quoted(address.specifier), member: old } }
    : destination;
}

/** Why a module cannot be shown to export a name: as a value, if `isValue`. */
export function absenceAt(
  source: Source,
  { request }: NewModule,
  name: string,
  isValue: boolean,
): ReplaceObstacle | undefined {
  const { context, module } = source;
  const { graph } = context;
  // What a query such as `?inline` makes of a file is up to the bundler.
  if (name === NAMESPACE || request.specifier.includes("?")) return undefined;
  const target = graph.targetOf(module, request);
  if (target.kind === "asset" && graph.jsonKeysOf(target.path)?.includes(name)) return undefined;
  const member = graph.memberOf(module, request, name);
  const declarations = graph.declarationsOf(module, request);
  const declared = declarations && graph.lookUp(declarations, name).kind;
  // The type checker goes by the declarations, which may leave out what the JavaScript exports.
  const isUndeclared =
    declared === "missing" &&
    name !== "default" &&
    declarations?.facts.syntax === "esm" &&
    !declarations.facts.commonjs;
  if (member.status !== "present" && !isValue && declared === "found") return undefined;
  if (member.status !== "present")
    return absenceOf(isUndeclared && member.status === "unknown" ? { status: "missing" } : member, request, name);
  const isLacking = (isUndeclared && module.facts.language === "ts") || (isValue && member.meaning === "type");
  return isLacking ? absenceOf({ status: "missing" }, request, name) : undefined;
}

/** Where a rule sends a name, if it is there. */
export function checkedDestinationOf(source: Source, old: string, isValue: boolean): NameOutcome {
  const outcome = destinationOf(source, old);
  return isDestination(outcome) ? (absenceAt(source, outcome, outcome.imported, isValue) ?? outcome) : outcome;
}
