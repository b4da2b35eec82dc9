// Everything in the project that reaches an injected name, outside the hacks themselves.

import { append, GLOBAL_OBJECTS, type Module, type Place, type Span, topLevelNamesOf } from "../../src/sdk/index.js";
import { unusedAids } from "./aids.js";
import type { GlobalUse } from "./facts/free-use.js";
import type { AmbientDeclaration } from "./facts/global-declarations.js";
import type { ComputedAccess } from "./facts/global-trail.js";
import { globalUsesOf } from "./facts/global-uses.js";
import { isInside, spansOf } from "./hacks.js";
import { type Injection, injectionsIn } from "./injections.js";
import type { Run } from "./options.js";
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

const REACHING = new Set([...GLOBAL_OBJECTS, "eval", "Function", "setTimeout", "setInterval"]);

function mayReach({ facts, text }: Module, names: ReadonlySet<string>): boolean {
  if (facts.free.some((name) => names.has(name) || REACHING.has(name))) return true;
  return (
    (facts.language === "ts" && /\bdeclare\s|\binterface Window\b/.test(text)) ||
    /stubGlobal|runInThisContext/.test(text)
  );
}

export function survey(run: Run, hacks: readonly Injection[]): Survey {
  const { graph } = run;
  const names = new Set(hacks.flatMap(({ copies }) => [...copies.keys()]));
  const understood = (module: Module) =>
    injectionsIn(graph, module).filter((hack) => hack.doesMore === undefined || hack.copies.size > 0);
  const isHack = (module: Module, span: Span) => isInside(understood(module).flatMap(spansOf), span);
  const aids = hacks.flatMap((hack) => hack.aids);
  const onlyForHacks = unusedAids(run, hacks, isHack);
  // `copy(from, to)` writes to the global object only for the hack that hands it that.
  const isAid = (module: Module, span: Span) =>
    aids.some((aid) => {
      if (aid.path !== module.path || !isInside([aid.span], span)) return false;
      const isUnused = [...onlyForHacks.keys()].some(
        (each) => each.path === aid.path && each.span.start === aid.span.start,
      );
      return isUnused || !GLOBAL_OBJECTS.some((name) => new RegExp(`\\b${name}\\b`).test(module.textOf(aid.span)));
    });

  const found: Survey = { uses: new Map(), computed: [], declarations: new Map(), loose: new Map() };
  const add = <T extends { name: string }>(map: Map<string, T[]>, item: T) => {
    if (names.has(item.name)) append(map, item.name, item);
  };
  let escapes = false;
  for (const module of graph.modules.values()) {
    const declared =
      module.facts.syntax === "script" ? topLevelNamesOf(module.facts).filter((name) => names.has(name)) : [];
    for (const name of declared.length > 0 && unparsedNamesOf(graph).scripts.get(module.path) === "classic"
      ? declared
      : [])
      add(found.uses, {
        module,
        name,
        start: 0,
        end: 0,
        form: "indirect",
        role: "write",
        isLater: false,
        isTolerant: false,
      });
    if (!mayReach(module, names)) continue;
    const read = module.read(globalUsesOf);
    const isOutside = (span: Span) => !isHack(module, span) && !isAid(module, span);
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
    if (![...module.text.matchAll(/\.([\w$]+)/g)].some(([, name = ""]) => names.has(name))) continue;
    for (const [name, start] of module.read(globalUsesOf).members)
      if (names.has(name)) found.loose.set(name, module.at(start));
  }
  return found;
}
