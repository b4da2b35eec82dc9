// Everything in the project that reaches an injected name, outside the injections themselves.

import { append, type Module, type Place, type Span, topLevelNamesOf } from "../../../src/sdk/index.js";
import { unusedHelpers } from "../edits/unused-helpers.js";
import type { GlobalUse } from "../facts/free-use.js";
import { indirectUse } from "../facts/free-use.js";
import type { AmbientDeclaration } from "../facts/global-declarations.js";
import type { ComputedAccess } from "../facts/global-object-tracker.js";
import { globalUsesOf } from "../facts/global-uses.js";
import { injectionsIn } from "../injections/find.js";
import type { Injection } from "../injections/injection.js";
import { isInside, spansOf, targetOfSource } from "../injections/injection.js";
import type { GlobalsContext } from "../options.js";
import { mayMention, mayUseGlobals } from "../prefilters.js";
import { unparsedNamesOf } from "../unparsed-names.js";

export type In<T> = T & { module: Module };

export interface GlobalReferences {
  uses: Map<string, In<GlobalUse>[]>;
  computed: In<ComputedAccess>[];
  declarations: Map<string, In<AmbientDeclaration>[]>;
  /** Where a name is read of an object that may be the global one, which is handed around somewhere. */
  loose: Map<string, Place>;
}

const TEST = /(?:^|[\\/])(?:tests?|__tests__|specs?)[\\/]|\.(?:test|spec)\./;

/** A file without module syntax that nothing loads as a module cannot be given an import. */
export function isClassicScript({ graph }: GlobalsContext, module: Module): boolean {
  const { facts, path } = module;
  const loadedAs = unparsedNamesOf(graph).scripts.get(path);
  if (facts.syntax !== "script" || loadedAs) return facts.syntax !== "esm" && loadedAs === "classic";
  const isModule = module.runtime.format === "esm" && facts.requests.length + facts.patterns.length > 0;
  const isTest = TEST.test(path.slice(graph.project.root.length));
  return !isModule && !isTest && path.endsWith(".js") && graph.importersOf(module).length === 0;
}

export function findGlobalReferences(context: GlobalsContext, injections: readonly Injection[]): GlobalReferences {
  const { graph } = context;
  const names = new Set(injections.flatMap(({ copies }) => [...copies.keys()]));
  const understood = (module: Module) =>
    injectionsIn(graph, module).filter((injection) => injection.doesMore === undefined || injection.copies.size > 0);
  const isInjection = (module: Module, span: Span) => isInside(understood(module).flatMap(spansOf), span);
  const unused = [...unusedHelpers(context, injections, isInjection)];
  const isInUnusedHelper = (module: Module, span: Span) =>
    unused.some(([helper, home]) => home === module && isInside([helper.span], span));

  const isExporterOf = (name: string, module: Module) =>
    injections.some((injection) => {
      const copy = injection.copies.get(name);
      return copy && targetOfSource(graph, injection, copy.source) === module;
    });

  const found: GlobalReferences = { uses: new Map(), computed: [], declarations: new Map(), loose: new Map() };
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
      [access, access.via ?? access].every((span) => !isInjection(module, span) && !isInUnusedHelper(module, span));
    const inScript = isClassicScript(context, module) ? read.inScript : { uses: [], computed: [] };
    // In the module that exports a name, `this.name` means that export, and calls through the global are seen apart.
    const onThis = read.onUnknownThis.filter(({ name }) => names.has(name) && !isExporterOf(name, module));
    for (const use of [...read.uses, ...inScript.uses, ...onThis])
      if (names.has(use.name) && (use.form === "indirect" ? isOutside(use) : !isInjection(module, use)))
        add(found.uses, { ...use, module });
    for (const access of [...read.computed, ...inScript.computed])
      if (isOutside(access)) found.computed.push({ ...access, module });
    for (const declaration of read.declarations) add(found.declarations, { ...declaration, module });
    escapes ||= read.escapes.some(
      (span) => isOutside(span) && !injectionsIn(graph, module).some((injection) => isInside([injection], span)),
    );
  }
  for (const module of escapes ? graph.modules.values() : []) {
    if (![...names].some((name) => mayMention(module, name))) continue;
    for (const [name, start] of module.read(globalUsesOf).members)
      if (names.has(name)) found.loose.set(name, module.at(start));
  }
  return found;
}
