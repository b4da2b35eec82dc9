// Whether the constants that a `require` sets can be the bindings of an import.
import type { Span } from "../../../src/sdk/index.js";
import { contains, NAMESPACE, scopesDeclaring, topLevelNamesOf } from "../../../src/sdk/index.js";
import type { Offer } from "./offer.js";
import { type RequireCall, requireCallsOf } from "./source.js";

const isImportable = ({ site }: RequireCall, offer: Offer): boolean =>
  site.declaration?.names.every(({ imported }) => imported === NAMESPACE || offer.hasName(imported)) ?? false;

/** Whether a constant of an inner scope can move to the top level, where it may only meet an import of the same thing. */
function canMoveUp(
  { module, request }: RequireCall,
  offer: Offer,
  scope: Span,
  local: string,
  imported: string,
): boolean {
  const namesakes = requireCallsOf(module).filter(({ site }) =>
    site.declaration?.names.some((name) => name.local === local),
  );
  const isSame = (other: RequireCall) =>
    other.request.specifier === request.specifier &&
    other.site.declaration?.names.some((name) => name.local === local && name.imported === imported);
  const isTopLevelImport = namesakes.some((other) => !other.site.declaration?.scope && isImportable(other, offer));
  const isTaken =
    module.facts.free.includes(local) || (topLevelNamesOf(module.facts).includes(local) && !isTopLevelImport);
  const isHidden = scopesDeclaring(module.innerScopes, local).some(
    (outer) => contains(outer, scope) && !contains(scope, outer),
  );
  return namesakes.every(isSame) && !isTaken && !isHidden;
}

export function bindsByImport(call: RequireCall, offer: Offer): boolean {
  const { names = [], scope } = call.site.declaration ?? {};
  return (
    isImportable(call, offer) &&
    names.every(({ imported, local }) => !scope || canMoveUp(call, offer, scope, local, imported))
  );
}
