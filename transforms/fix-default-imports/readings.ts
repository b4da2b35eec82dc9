// What a broken binding may have meant.
import { topLevelNamesOf } from "../../src/facts/names.js";
import { membersReadBy } from "../../src/facts/roles.js";
import { type Binding, NAMESPACE } from "../../src/facts/types.js";
import { lookUp } from "../../src/graph/exports.js";
import { listsPackage } from "../../src/graph/graph.js";
import { loadedOf } from "../../src/graph/loaded.js";
import { isRequire } from "../../src/graph/member.js";
import { keysOf, type Offer, offerOf, spellsKey } from "../../src/graph/offers.js";
import { exportedNamesOf, isNamedLikeFile, isNear } from "./candidates.js";
import { absenceOf, has, hasMarker, hasWholeDefault, type Link } from "./link.js";
import { isEnumeration, isInvocation, suits } from "./usage.js";

/** An export (or `NAMESPACE`), and the members to read from it. */
export type Reading = readonly [imported: string, ...members: string[]];

/** What the module's author thinks of as its default, and how this request reaches it. */
export function mainExportOf(link: Link): { reading: Reading; offer: Offer } | undefined {
  const { graph, module, request, target, interop } = link;
  const { lacksInteropHelpers } = module.settings;
  let reading: Reading | undefined = ["default"];
  if (target.facts.commonjs && !hasMarker(link)) {
    const offer = offerOf(graph, target, NAMESPACE) as Offer;
    if (isRequire(request)) return { reading: [NAMESPACE], offer };
    return lacksInteropHelpers ? undefined : { reading, offer };
  }
  if (hasWholeDefault(link)) reading = interop === "node" ? ["default", "default"] : undefined;
  const offer = reading && offerOf(graph, target, "default");
  return reading && offer && { reading, offer };
}

/** Whether a default export is the value that `name` stands for. */
function isThatValue(link: Link, { uses }: Binding, name: string, offer: Offer): boolean {
  const { graph, module, target, request } = link;
  if (!suits(module, uses, offer)) return false;
  if (offer.name === name) return true;
  const keys = keysOf(graph, offer);
  const others = exportedNamesOf(link);
  if ([...others, ...keys].some((other) => isNear(name, other))) return false;
  // A variable of that name which the default does not wrap lacks its own `export`.
  const isDeclared = topLevelNamesOf(offer.module.facts).includes(name);
  if (isDeclared && !offer.source.includes(`(${name}`)) return false;
  const members = membersReadBy(uses);
  const hasMembers = members.every((member) => keys.includes(member));
  if (isNamedLikeFile(name, target)) return offer.kind !== "object" || hasMembers;

  // An anonymous default that is all there is, used as what it is.
  const lacking = request.bindings.filter(({ imported }) => imported === "default" || absenceOf(link, imported));
  if (offer.name !== undefined || lacking.length > 1 || others.some((other) => !keys.includes(other))) return false;
  if (offer.kind === "object") return members.length > 0 && hasMembers;
  return /function|class/.test(offer.kind) && keys.length === 0 && uses.some((use) => isInvocation(module, use));
}

/** For `import { a }` where there is no `a`. */
export function readingsOfName(link: Link, binding: Binding): Reading[] {
  const name = binding.imported;
  const main = mainExportOf(link);
  if (!main) return [];
  const { reading, offer } = main;
  return [
    ...(isThatValue(link, binding, name, offer) ? [reading] : []),
    ...(keysOf(link.graph, offer).includes(name) ? [[...reading, name] as const] : []),
  ];
}

/** Whether `module.exports` has a name that Node's lexer does not see. */
export function isAssigned({ graph, module, request, target }: Link, name: string): boolean {
  if (lookUp(graph, target, name).kind === "found" || listsPackage(graph.options.trust, request.specifier)) return true;
  const declarations = graph.declarationsOf(module, request);
  if (declarations && lookUp(graph, declarations, name).kind === "found") return true;
  // `--load` is asked as `require` would see the package.
  const loaded = loadedOf(graph, module, { ...request, kind: "require" });
  return loaded ? loaded.members.has(name) : spellsKey(graph, target, name);
}

/** The named export that a binding for the whole, or for a missing default, is called after. */
export function namedReadings(link: Link, { local, uses }: Binding): Reading[] {
  const { graph, module, target } = link;
  const names = exportedNamesOf(link);
  const fits = (name: string) =>
    has(link, name) && suits(module, uses, offerOf(graph, target, name) ?? { kind: "unknown" });
  const alike = names.filter((name) => (local === "default" ? isNamedLikeFile(name, target) : name === local));
  // The only export is what is called or used as a type, whatever its name.
  const isOneThing = uses.some((use) => isInvocation(module, use) || use.role === "type");
  const meant = alike.length === 0 && names.length === 1 && isOneThing ? names : alike;
  return meant.filter(fits).map((name) => [name]);
}

/** For `import a` where there is no default. */
export function readingsOfDefault(link: Link, binding: Binding): Reading[] {
  const { graph, module, request, target } = link;
  const { uses } = binding;
  const named = namedReadings(link, binding);
  // `require("m").default` is how a compiler spells `module.exports`.
  if (isRequire(request) && target.facts.commonjs && !hasMarker(link)) {
    const offer = offerOf(graph, target, NAMESPACE) as Offer;
    if (offer.kind !== "object" || offer.name === binding.local) return [[NAMESPACE]];
  }
  const members = membersReadBy(uses);
  const isBag =
    members.length > 0
      ? members.every((member) => has(link, member))
      : named.length === 0 &&
        uses.some((use) => isEnumeration(module, use)) &&
        exportedNamesOf(link).every((name) =>
          /function|class|primitive/.test(offerOf(graph, target, name)?.kind ?? ""),
        );
  const misfits = uses.some((use) => isInvocation(module, use) || use.role === "type" || use.member?.role === "write");
  return isBag && !misfits ? [...named, [NAMESPACE]] : named;
}
