// What one star brings: its names, and what each of them is.
import type { Explorer, Export, Module, Place, Request, Route, StarNames, Target } from "../../src/sdk/index.js";
import { isDeclarationFile, packageNameOf } from "../../src/sdk/index.js";
import { ambientNamesOf } from "./ambient-names.js";
import type { ExpandObstacle } from "./reasons.js";

export interface Brought {
  star: Request;
  name: string;
  meaning: Export["meaning"];
  /** From the star's target on. Absent where that cannot be looked into. */
  route?: Route;
  /** Stars further down clash over it. */
  clash?: Route[];
  /** It exists at run time, but the target's declarations have no such value. */
  isUndeclared?: boolean;
}

export interface Supply {
  brought: Brought[];
  /** Why `brought` may not be all. */
  obstacle?: ExpandObstacle;
}

export const isAmbient = ({ path }: Module): boolean => isDeclarationFile(path);

export function openExports({ specifier }: Request, cause: Place, target: Target): ExpandObstacle {
  const name = target.kind === "module" && target.isOwn ? undefined : packageNameOf(specifier);
  const details = { specifier: JSON.stringify(specifier), package: name };
  return { reason: name ? "open-package" : "open-exports", cause, details };
}

function namesIn(
  graph: Explorer,
  module: Module,
  request: Request,
  target: Target,
): StarNames & { names: Set<string> } {
  const isEsm = target.kind === "module" && !target.facts.commonjs;
  const brings = isEsm ? graph.namesOf(target) : graph.starNamesOf({ target, module, request });
  const names = new Set(brings.names);
  names.delete("default");
  return { names, open: brings.open };
}

/** `export declare const x` and `export declare const enum E` leave nothing behind. */
export function isOnlyDeclared({ origin }: Route): boolean {
  if (origin.kind !== "export" || origin.module.facts.language !== "ts") return false;
  if (isAmbient(origin.module)) return origin.export.meaning === "inlined";
  return origin.export.form === "ambient";
}

function describe(graph: Explorer, module: Module, star: Request, source: Target, name: string): Brought {
  const lookup = source.kind === "module" ? graph.lookUp(source, name) : undefined;
  if (lookup?.kind === "ambiguous") return { star, name, meaning: "value", clash: lookup.routes };
  if (lookup?.kind !== "found") return { star, name, meaning: "value" };
  const { origin } = lookup;
  let meaning = origin.kind === "export" ? origin.export.meaning : "value";
  // A re-export that ends in a package is a type if the package's declarations say so.
  if (origin.kind !== "export" || !origin.module.isOwn || isAmbient(origin.module)) {
    const member = isAmbient(module) ? undefined : graph.memberOf(module, star, name);
    if (member?.status === "present") meaning = member.meaning;
  }
  return { star, name, meaning: lookup.typeOnly ? "type" : meaning, route: lookup, isUndeclared: false };
}

function isOnlyType(graph: Explorer, declarations: Module, name: string): boolean {
  const lookup = graph.lookUp(declarations, name);
  if (lookup.kind !== "found") return false;
  return lookup.typeOnly || (lookup.origin.kind === "export" && lookup.origin.export.meaning === "type");
}

/** Each build may or may not have the mark of a compiled module. */
const unmarked = (names: ReadonlySet<string>): string[] => [...names].filter((name) => name !== "__esModule");

function differingVariant(
  graph: Explorer,
  module: Module,
  star: Request,
  names: Set<string>,
): ExpandObstacle | undefined {
  const here = unmarked(names);
  const variant = graph.variantsOf(module, star).find((each) => {
    const there = namesIn(graph, module, star, each);
    return there.open || unmarked(there.names).length !== here.length || here.some((name) => !there.names.has(name));
  });
  const cause = variant && "path" in variant ? { path: variant.path, start: 0 } : undefined;
  return variant && { reason: "variants-differ", cause, details: { specifier: JSON.stringify(star.specifier) } };
}

/** `declare module "m" { … }` is how the built-ins are typed. Where nothing types one, a list loses nothing. */
function withAmbientTypes(graph: Explorer, module: Module, star: Request, existing: Brought[]): Brought[] | undefined {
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
export function supplyOf(graph: Explorer, module: Module, star: Request): Supply {
  const { language } = module.facts;
  const declarations = graph.declarationsOf(module, star);
  const target = (star.typeOnly && declarations) || graph.followed(module, star);
  const { names, open } = namesIn(graph, module, star, target);
  const declared = declarations && declarations !== target ? namesIn(graph, module, star, declarations) : undefined;
  const isDeclared = open && declared && !declared.open && module.runtime.interop === "bundler" && language === "ts";
  const isChecked = language === "ts" && declared !== undefined;

  const brought: Brought[] = [];
  const all = declared ? new Set([...(isChecked ? declared.names : []), ...names, ...declared.names]) : names;
  for (const name of all) {
    const exists = names.has(name);
    const item = describe(graph, module, star, exists ? target : (declarations as Module), name);
    const isErased = exists ? !isAmbient(module) && item.route && isOnlyDeclared(item.route) : !isDeclared;
    if (item.meaning === "inlined") {
      // File by file, the compiler cannot inline it: it emits the project's own, and has none for a declared one.
      if (module.runtime.isolatedModules || language === "js") item.meaning = isErased || !exists ? "type" : "value";
    } else if (isErased) item.meaning = "type";
    if (star.typeOnly) item.meaning = "type";
    item.isUndeclared =
      isChecked &&
      item.meaning === "value" &&
      (!declared.names.has(name) || isOnlyType(graph, declarations as Module, name));
    brought.push(item);
  }

  if (open && !isDeclared) return { brought, obstacle: openExports(star, open, target) };
  const isTypedElsewhere = target.kind === "builtin" || (declared?.names.size === 0 && names.size > 0);
  const typed = language === "ts" && isTypedElsewhere ? withAmbientTypes(graph, module, star, brought) : brought;
  if (!typed || (language === "ts" && declared?.open))
    return { brought, obstacle: { reason: "ambient-types", details: { specifier: JSON.stringify(star.specifier) } } };
  const obstacle = target === declarations || open ? undefined : differingVariant(graph, module, star, names);
  // With variants, the mark cannot be asked of a build that lacks it.
  const hasVariants = graph.variantsOf(module, star).length > 0;
  return { brought: hasVariants ? typed.filter(({ name }) => name !== "__esModule") : typed, obstacle };
}
