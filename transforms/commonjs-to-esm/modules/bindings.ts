// Whether the constants that a `require` sets can be the bindings of an import.
import type { Module, Span } from "../../../src/sdk/index.js";
import { contains, innerScopesOf, isBindable, NAMESPACE, topLevelNamesOf } from "../../../src/sdk/index.js";
import { type RequireCall, requireCallsOf } from "./source.js";
import type { Offer } from "./targets.js";

/** Whether a constant of an inner scope can move to the top level without meeting another of its name. */
function canMoveUp({ module, request }: RequireCall, scope: Span, local: string, imported: string): boolean {
  const meaningsOf = (call: RequireCall) =>
    (call.site.declaration?.names ?? [])
      .filter((name) => name.local === local)
      .map((name) => `${call.request.specifier} ${name.imported}`);
  const isShared = requireCallsOf(module)
    .flatMap(meaningsOf)
    .every((meaning) => meaning === `${request.specifier} ${imported}`);
  const isHidden = innerScopesOf(module.innerScopes).some(
    (outer) => outer.names.includes(local) && contains(outer, scope) && !contains(scope, outer),
  );
  return isShared && !isHidden && !isTaken(module, local);
}

const isTaken = ({ facts }: Module, name: string): boolean =>
  topLevelNamesOf(facts).includes(name) || facts.free.includes(name);

export function bindsByImport(call: RequireCall, offer: Offer): boolean {
  const { declaration } = call.site;
  return (
    declaration?.names.every(
      ({ imported, local }) =>
        (imported === NAMESPACE || offer.hasName(imported)) &&
        isBindable(local) &&
        (!declaration.scope || canMoveUp(call, declaration.scope, local, imported)),
    ) ?? false
  );
}
