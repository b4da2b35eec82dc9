// What one star brings: its names, and what each of them is.
import type { Export, Request } from "../../src/facts/types.js";
import { ambientNamesOf } from "../../src/graph/ambient-modules.js";
import { lookUp, namesOf, type Route } from "../../src/graph/exports.js";
import { type Graph, packageNameOf, type Target } from "../../src/graph/graph.js";
import { memberOf } from "../../src/graph/member.js";
import { followed, type Offer, offeredBy } from "../../src/graph/stars.js";
import type { Module, Place } from "../../src/plan/change.js";
import { isDeclarationFile } from "../../src/source/kinds.js";
import type { Hindrance } from "./reasons.js";

export interface Brought {
  star: Request;
  name: string;
  meaning: Export["meaning"];
  /** From the star's target on. Absent where that cannot be looked into. */
  route?: Route;
  /** Stars further down clash over it. */
  clash?: Route[];
  /** It exists at run time, but the target's declarations lack it. */
  isUndeclared?: boolean;
}

export interface Supply {
  brought: Brought[];
  /** Why `brought` may not be all. */
  hindrance?: Hindrance;
}

export const isAmbient = ({ path }: Module): boolean => isDeclarationFile(path);

export function openExports({ specifier }: Request, cause: Place, target: Target): Hindrance {
  const name = target.kind === "module" && target.isOwn ? undefined : packageNameOf(specifier);
  const details = { specifier: JSON.stringify(specifier), package: name };
  return { reason: name ? "open-package" : "open-exports", cause, details };
}

function namesIn(graph: Graph, module: Module, request: Request, target: Target): Offer & { names: Set<string> } {
  const isEsm = target.kind === "module" && !target.facts.commonjs;
  const offer = isEsm ? namesOf(graph, target) : offeredBy(graph, { target, module, request });
  const names = new Set(offer.names);
  names.delete("default");
  return { names, open: offer.open };
}

/** `export declare const x` and `export declare const enum E` leave nothing behind. */
export function isOnlyDeclared({ origin }: Route): boolean {
  if (origin.kind !== "export" || origin.module.facts.language !== "ts") return false;
  if (isAmbient(origin.module)) return origin.export.meaning === "inlined";
  const { start } = origin.export;
  return /\bdeclare\s+(?:\w+\s+){1,2}$/.test(origin.module.text.slice(Math.max(0, start - 40), start));
}

function describe(graph: Graph, module: Module, star: Request, source: Target, name: string): Brought {
  const lookup = source.kind === "module" ? lookUp(graph, source, name) : undefined;
  if (lookup?.kind === "ambiguous") return { star, name, meaning: "value", clash: lookup.routes };
  if (lookup?.kind !== "found") return { star, name, meaning: "value" };
  const { origin } = lookup;
  let meaning = origin.kind === "export" ? origin.export.meaning : "value";
  // A re-export that ends in a package is a type if the package's declarations say so.
  if (origin.kind !== "export" || !origin.module.isOwn || isAmbient(origin.module)) {
    const member = isAmbient(module) ? undefined : memberOf(graph, module, star, name);
    if (member?.status === "present") meaning = member.meaning;
  }
  return { star, name, meaning: lookup.typeOnly ? "type" : meaning, route: lookup, isUndeclared: false };
}

/** Each build may or may not have the mark of a compiled module. */
const unmarked = (names: ReadonlySet<string>): string[] => [...names].filter((name) => name !== "__esModule");

function differingVariant(graph: Graph, module: Module, star: Request, names: Set<string>): Hindrance | undefined {
  const here = unmarked(names);
  const variant = graph.variantsOf(module, star).find((each) => {
    const there = namesIn(graph, module, star, each);
    return there.open || unmarked(there.names).length !== here.length || here.some((name) => !there.names.has(name));
  });
  const cause = variant && "path" in variant ? { path: variant.path, start: 0 } : undefined;
  return variant && { reason: "variants-differ", cause, details: { specifier: JSON.stringify(star.specifier) } };
}

/** `declare module "m" { … }` is how the built-ins are typed. Where nothing types one, a list loses nothing. */
function withAmbientTypes(graph: Graph, module: Module, star: Request, existing: Brought[]): Brought[] | undefined {
  const ambient = ambientNamesOf(graph, module, star);
  if (!ambient) return graph.targetOf(module, star).kind === "builtin" ? existing : undefined;
  if (ambient.isOpen) return undefined;
  const byName = new Map(existing.map((item) => [item.name, item]));
  const declared = [...ambient.names].map(([name, meaning]): Brought => {
    const item = byName.get(name) ?? { star, name, meaning: "type" };
    return { ...item, isUndeclared: item.meaning === "value" && meaning !== "value" };
  });
  const undeclared = existing.filter(({ name, meaning }) => meaning === "value" && !ambient.names.has(name));
  return [...declared, ...undeclared.map((item) => ({ ...item, isUndeclared: true }))];
}

/** The JavaScript says what exists, and the declarations say what is a type. */
export function supplyOf(graph: Graph, module: Module, star: Request): Supply {
  const { language } = module.facts;
  const declarations = graph.declarationsOf(module, star);
  const target = (star.typeOnly && declarations) || followed(graph, module, star);
  const { names, open } = namesIn(graph, module, star, target);
  const declared = declarations && declarations !== target ? namesIn(graph, module, star, declarations) : undefined;
  const isVouchedFor = open && declared && !declared.open && module.settings.interop === "bundler" && language === "ts";
  const isChecked = language === "ts" && declared !== undefined;

  const brought: Brought[] = [];
  const all = declared ? new Set([...(isChecked ? declared.names : []), ...names, ...declared.names]) : names;
  for (const name of all) {
    const exists = names.has(name);
    const item = describe(graph, module, star, exists ? target : (declarations as Module), name);
    const isErased = exists ? !isAmbient(module) && item.route && isOnlyDeclared(item.route) : !isVouchedFor;
    if (item.meaning === "inlined") {
      // File by file, the compiler cannot inline it: it emits the project's own, and has none for a declared one.
      if (module.settings.isolatedModules || language === "js") item.meaning = isErased || !exists ? "type" : "value";
    } else if (isErased) item.meaning = "type";
    if (star.typeOnly) item.meaning = "type";
    item.isUndeclared = isChecked && item.meaning === "value" && !declared.names.has(name);
    brought.push(item);
  }

  if (open && !isVouchedFor) return { brought, hindrance: openExports(star, open, target) };
  const isTypedElsewhere = target.kind === "builtin" || (declared?.names.size === 0 && names.size > 0);
  const typed = language === "ts" && isTypedElsewhere ? withAmbientTypes(graph, module, star, brought) : brought;
  if (!typed || (language === "ts" && declared?.open))
    return { brought, hindrance: { reason: "ambient-types", details: { specifier: JSON.stringify(star.specifier) } } };
  const hindrance = target === declarations || open ? undefined : differingVariant(graph, module, star, names);
  // With variants, the mark cannot be asked of a build that lacks it.
  const hasVariants = graph.variantsOf(module, star).length > 0;
  return { brought: hasVariants ? typed.filter(({ name }) => name !== "__esModule") : typed, hindrance };
}
