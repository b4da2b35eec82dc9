// Whether the new name means something else in a module already.
import type { Module, Place } from "../../src/sdk/index.js";
import { isDeclarationFile } from "../../src/sdk/index.js";
import { firstPlaceOf, needForOldName } from "./old-name.js";
import type { RenameObstacle } from "./reasons.js";
import type { Subject } from "./subject.js";
import { isAlias, routeOf, routeToSubject } from "./subject.js";

export const hasNewName = (subject: Subject, module: Module): boolean =>
  subject.origins.includes(module) && routeOf(subject.context.graph, module, subject.from)
    ? isAlias(subject.context.graph, module, subject)
    : routeToSubject(subject, module, subject.to) !== undefined;

/** A member that is asked for although it is missing must stay missing: `m.size ?? m.area`. */
function probeOfNewName({ context: { graph }, to }: Subject, module: Module): Place | undefined {
  const users = graph.usersOfExport([module], to);
  const references = users.references.filter(({ request }) => request.kind === "require" || request.kind === "dynamic");
  return firstPlaceOf({ ...users, references });
}

export function clashIn(subject: Subject, module: Module): RenameObstacle | undefined {
  const { context, from, to } = subject;
  const { graph } = context;
  const details = { file: context.show(module.path) };
  // An alias in CommonJS is a second binding, so two stars that bring the old name would no longer agree.
  const hasCopy = subject.origins.some(({ facts }) => facts.commonjs) && needForOldName(subject, subject.origins);
  if (graph.lookUp(module, from).kind === "ambiguous" || (hasCopy && graph.providersOf(module, from).length > 1))
    return { reason: "name-clash", cause: module.at(0), details: { ...details, to: from } };
  if (hasNewName(subject, module)) return undefined;
  const lookup = graph.lookUp(module, to);
  // The JavaScript beside a declaration file says what exists.
  if (lookup.kind === "unknown" && isDeclarationFile(module.path) && routeOf(graph, module, from)?.export)
    return undefined;
  if (lookup.kind === "unknown") return { reason: "unknown-exports", cause: lookup.place, details };
  const rival = lookup.kind === "found" ? (lookup.export ?? lookup.step?.request ?? 0) : 0;
  const cause = lookup.kind === "missing" ? probeOfNewName(subject, module) : module.at(rival);
  return cause && { reason: "name-clash", cause, details };
}
