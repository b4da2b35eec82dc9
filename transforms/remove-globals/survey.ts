// Everything in the project that reaches an injected name, outside the hacks themselves.

import { append, type Module, type Place, type Span, topLevelNamesOf } from "../../src/sdk/index.js";
import { unusedAids } from "./aids.js";
import type { GlobalUse } from "./facts/free-use.js";
import { indirectUse } from "./facts/free-use.js";
import type { AmbientDeclaration } from "./facts/global-declarations.js";
import type { ComputedAccess } from "./facts/global-trail.js";
import { globalUsesOf } from "./facts/global-uses.js";
import type { Injection } from "./injection.js";
import { isInside, spansOf } from "./injection.js";
import { injectionsIn } from "./injections.js";
import type { Run } from "./options.js";
import { mayMention, mayUseGlobals } from "./prefilters.js";
import { unparsedNamesOf } from "./unparsed-names.js";

export type In<T> = T & { module: Module };

export interface Survey {
  uses: Map<string, In<GlobalUse>[]>;
  computed: In<ComputedAccess>[];
  declarations: Map<string, In<AmbientDeclaration>[]>;
  /** Where a name is read of an object that may be the global one, which is handed around somewhere. */
  loose: Map<string, Place>;
}

const TEST = /(?:^|[\\/])(?:tests?|__tests__|specs?)[\\/]|\.(?:test|spec)\./;

/** A file without module syntax that nothing loads as a module cannot be given an import. */
export function isClassicScript({ graph }: Run, module: Module): boolean {
  const { facts, path } = module;
  const loadedAs = unparsedNamesOf(graph).scripts.get(path);
  if (facts.syntax !== "script" || loadedAs) return facts.syntax !== "esm" && loadedAs === "classic";
  const isModule = module.runtime.format === "esm" && facts.requests.length + facts.patterns.length > 0;
  return (
    !isModule &&
    path.endsWith(".js") &&
    graph.importersOf(module).length === 0 &&
    !TEST.test(path.slice(graph.project.root.length))
  );
}

export function survey(run: Run, hacks: readonly Injection[]): Survey {
  const { graph } = run;
  const names = new Set(hacks.flatMap(({ copies }) => [...copies.keys()]));
  const understood = (module: Module) =>
    injectionsIn(graph, module).filter((hack) => hack.doesMore === undefined || hack.copies.size > 0);
  const isHack = (module: Module, span: Span) => isInside(understood(module).flatMap(spansOf), span);
  const unused = [...unusedAids(run, hacks, isHack)];
  const isInUnusedAid = (module: Module, span: Span) =>
    unused.some(([aid, home]) => home === module && isInside([aid.span], span));

  const found: Survey = { uses: new Map(), computed: [], declarations: new Map(), loose: new Map() };
  const add = <T extends { name: string }>(map: Map<string, T[]>, item: T) => {
    if (names.has(item.name)) append(map, item.name, item);
  };
  let escapes = false;
  for (const module of graph.modules.values()) {
    // What a classic script declares at its top level is a global.
    if (module.facts.syntax === "script" && unparsedNamesOf(graph).scripts.get(module.path) === "classic")
      for (const name of topLevelNamesOf(module.facts))
        add(found.uses, { ...indirectUse({ start: 0, end: 0 }, name, true), module });
    if (!mayUseGlobals(module, names)) continue;
    const read = module.read(globalUsesOf);
    // In `copy(math, globalThis)`, what `copy` does to the global object belongs to the code that calls it.
    const isOutside = (access: Span & { via?: Span }) =>
      [access, access.via ?? access].every((span) => !isHack(module, span) && !isInUnusedAid(module, span));
    for (const use of read.uses)
      if (names.has(use.name) && (use.form === "indirect" ? isOutside(use) : !isHack(module, use)))
        add(found.uses, { ...use, module });
    for (const access of read.computed) if (isOutside(access)) found.computed.push({ ...access, module });
    for (const declaration of read.declarations) add(found.declarations, { ...declaration, module });
    escapes ||= read.escapes.some(
      (span) => isOutside(span) && !injectionsIn(graph, module).some((hack) => isInside([hack], span)),
    );
  }
  for (const module of escapes ? graph.modules.values() : []) {
    if (![...names].some((name) => mayMention(module, name))) continue;
    for (const [name, start] of module.read(globalUsesOf).members)
      if (names.has(name)) found.loose.set(name, module.at(start));
  }
  return found;
}
