// Whether a module's members can be named exports without anybody noticing that the object is gone.
import type { Explorer, Module } from "../../../src/sdk/index.js";
import type { ExportedMember, PlainExports } from "../facts/plain-exports.js";
import type { Demands } from "./demands.js";
import { Reach } from "./reach.js";

export const membersOf = ({ literal, statements }: PlainExports): ExportedMember[] => [
  ...(literal?.members ?? []),
  ...statements,
];

/** Whether a function of the module needs the object as its `this`, as far as the module's own code shows. */
function usesReceiver({ facts }: Module, plain: PlainExports): boolean {
  const isMethod = (name: string) =>
    plain.reads.some((read) => read.name === name && read.role === "call") ||
    plain.literal?.members.some(({ names, value }) => names[0] === name && !value.constant && !/^[A-Z]/.test(name));
  return (facts.commonjs?.entries ?? []).some(
    (entry) =>
      entry.kind === "member" &&
      entry.value.kind === "function" &&
      entry.value.readsThis !== undefined &&
      isMethod(entry.name),
  );
}

/** Whether a function reads a member while the module is still to set it. That gives `undefined`, where a variable throws. */
function readsTooEarly(graph: Explorer, module: Module, plain: PlainExports): boolean {
  const setAt = (name: string) => membersOf(plain).find(({ names }) => names.includes(name))?.span.end ?? 0;
  const firstCall = Math.min(
    ...[
      ...module.loading.reads.filter(({ called }) => called),
      ...plain.reads.filter(({ role, isLater }) => (role === "call" || role === "new") && !isLater),
    ].map(({ start }) => start),
  );
  const late = new Set(
    plain.reads.filter(({ name, isLater }) => isLater && setAt(name) > firstCall).map(({ name }) => name),
  );
  return [...late].some((name) =>
    new Reach(graph, new Set([module]))
      .mentionsDuring(module, "evident", setAt(name))
      .some(({ mention }) => mention.root === "exports" && mention.member === name),
  );
}

const isData = ({ value, method }: ExportedMember): boolean =>
  !value.constant && !value.definition && !value.isAnonymous && !method && value.request === undefined;

export function canBeNamed(
  graph: Explorer,
  module: Module,
  plain: PlainExports,
  { object, members, names, nameReads, outside }: Demands,
): boolean {
  const own = new Set(membersOf(plain).flatMap((member) => member.names));
  const isInherited = (name: string) =>
    !own.has(name) && (name in Object.prototype || name === "default" || name === "__esModule");
  if (object || usesReceiver(module, plain) || [...members].some(isInherited)) return false;
  if (
    ![...names].every((name) => own.has(name) || plain.literal?.spreads.length) ||
    readsTooEarly(graph, module, plain)
  )
    return false;
  // A function that is assigned to a member has no name, and one that is declared has.
  if (plain.statements.some((member) => member.value.isAnonymous && member.names.some((name) => nameReads.has(name))))
    return false;
  if (!outside.import && !outside.require) return true;
  // A literal of data that is loaded from outside is a config or a table, which is wanted whole.
  const hasData = plain.literal?.members.some(isData) ?? false;
  return !hasData && (outside.isPresumed === true || (!own.has("default") && plain.markers.length === 0));
}
