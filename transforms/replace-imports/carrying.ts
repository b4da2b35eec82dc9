// Whether an object's members are still there once the object comes from the new module.
import type { Span } from "../../src/sdk/index.js";
import { NAMESPACE } from "../../src/sdk/index.js";
import { isTrusted } from "./address.js";
import { absenceAt, destinationOf, isDestination, type NewExport } from "./destination.js";
import type { ReplaceObstacle } from "./reasons.js";
import { ruleBookOf } from "./rule-book.js";
import { defaultKindOf, quoted, type Source } from "./source.js";
import { namesBehind } from "./whole-module.js";

/** Whether the new module's default is known to have a member, or known to lack it. */
function isOnDefault(source: Source, { request }: NewExport, name: string): boolean | undefined {
  const { context, module } = source;
  const { graph } = context;
  const target = graph.targetOf(module, request);
  if (target.kind === "asset") return true;
  if (target.kind !== "module" || graph.defaultIsWhole(module, request, target)) {
    const { status } = graph.memberOf(module, { ...request, kind: "require" }, name);
    return status === "unknown" ? undefined : status === "present";
  }
  const value = graph.exportedValueOf(target, "default");
  if (value && graph.keysOf(value).includes(name)) return true;
  return value?.kind === "object" && value.shape && !graph.membersOfShape(value.module, value.shape).open
    ? false
    : undefined;
}

/** `Button.Group` is a property of a value, which is checked no more than it would be on a named import. */
function isMereProperty({ context: { graph }, module, request }: Source, name: string): boolean {
  const old = graph.targetOf(module, request);
  return old.kind === "module" && defaultKindOf(graph, old) !== "exports" && graph.lookUp(old, name).kind === "missing";
}

/** Whether a member can go on being read from the object, once that is the new module's. */
export function isCarried(source: Source, home: NewExport, name: string, isValue: boolean): boolean {
  const to = destinationOf(source, name);
  // A rule for the default alone is about a value, whatever its members are.
  if (!to) return home.name !== NAMESPACE;
  if (!isDestination(to) || to.module !== home.module || to.name !== name) return false;
  const isNamed = !absenceAt(source, to, name, isValue);
  if (home.name === NAMESPACE) return isNamed;
  return (
    isOnDefault(source, home, name) ?? (!isNamed && (isTrusted(source, home.specifier) || isMereProperty(source, name)))
  );
}

/** Why the object cannot go to `home` although code may read any of its members. */
export function obstacleToWhole(source: Source, name: string, home: NewExport, use: Span): ReplaceObstacle | undefined {
  const { context, module, request, subject, holds } = source;
  const cause = module.at(use);
  if (holds[0]) return holds[0].obstacle;
  const refuse = (why: string): ReplaceObstacle => ({
    reason: "whole-module",
    cause,
    details: { specifier: quoted(request.specifier), why },
  });
  const { names, isOpen } = namesBehind(source, name);
  const lost = names.find((each) => !isCarried(source, home, each, false));
  if (lost !== undefined) return refuse(`${quoted(home.specifier)} would not give it \`${lost}\``);
  if (!isOpen || name !== NAMESPACE) return undefined;
  // A module that is no longer installed has no names to keep.
  const isGone = context.graph.targetOf(module, request).kind === "unresolved";
  const isVouched = (isGone || isTrusted(source, home.specifier)) && !ruleBookOf(context).splits(subject);
  return isVouched ? undefined : refuse("its names are not all known");
}
