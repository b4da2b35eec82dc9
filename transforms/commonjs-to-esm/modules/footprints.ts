// What a piece of loading does and depends on, which tells whether two pieces can change places.
//
//   process.env.MODE = "test";                 // changes the environment
//   const { mode } = require("./settings");    // settings.js reads process.env as it loads
//
// An import would run settings.js first. That is safe only if neither piece writes what the other reads, and at most
// one has an effect. The engine says what is an effect and what is read; this file adds those up over modules.
import type { Explorer, Module, Place, Target } from "../../../src/sdk/index.js";
import { environmentChangesOf, environmentReadOf, stateReadOf } from "./load-reads.js";

/** Each field is the first place where that happens. */
export interface Footprint {
  /** It is the code of a module, and not one of Node's own or a JSON file. */
  runs?: boolean;
  effect?: Place;
  /** It changes `process`, a global or an installed package. */
  changesEnvironment?: Place;
  /** It adds to a prototype of the language, which any code may read. */
  changesLanguage?: Place;
  /** It has a function that changes the environment, which any effect may call. */
  mayChangeEnvironment?: Place;
  readsEnvironment?: Place;
  /** It reads a value of another module that can change. */
  readsState?: Place;
}

export const joined = (a: Footprint, b: Footprint): Footprint => ({
  runs: a.runs || b.runs,
  effect: a.effect ?? b.effect,
  changesEnvironment: a.changesEnvironment ?? b.changesEnvironment,
  mayChangeEnvironment: a.mayChangeEnvironment ?? b.mayChangeEnvironment,
  changesLanguage: a.changesLanguage ?? b.changesLanguage,
  readsEnvironment: a.readsEnvironment ?? b.readsEnvironment,
  readsState: a.readsState ?? b.readsState,
});

const environmentChangeOf = (footprint: Footprint): Place | undefined =>
  footprint.changesEnvironment ?? (footprint.mayChangeEnvironment && footprint.effect);

/** Why `later` cannot run before `earlier`. The cause is in `earlier`, and `why` completes "code that …". */
export function conflictOf(earlier: Footprint, later: Footprint): { cause: Place; why: string } | undefined {
  if (earlier.changesLanguage && later.runs) return { cause: earlier.changesLanguage, why: "changes what it may read" };
  const change = environmentChangeOf(earlier);
  if (change && later.readsEnvironment) return { cause: change, why: "changes what it may read" };
  if (earlier.effect && later.readsState) return { cause: earlier.effect, why: "may change what it reads" };
  if (earlier.effect && later.effect) return { cause: earlier.effect, why: "has an effect, as it has itself" };
  const read = (environmentChangeOf(later) && earlier.readsEnvironment) || (later.effect && earlier.readsState);
  return read && { cause: read, why: "reads what it may change" };
}

/**
 * The footprint of a module's own code up to an offset, without its `require` calls. Only the state of a module that
 * passes `isShared` counts: nobody can have changed one that is only just being loaded.
 */
export function footprintOfCode(
  graph: Explorer,
  module: Module,
  isShared: (owner: Target) => boolean,
  until = module.text.length,
): Footprint {
  const isRequest = ({ start, end }: { start: number; end: number }) =>
    module.facts.requests.some(
      (request) => request.kind === "require" && request.start === start && request.end === end,
    );
  const effect = graph.effectsOf(module).find((each) => each.end <= until && !isRequest(each));
  const changes = environmentChangesOf(graph, module);
  const placeOf = (found: { start: number } | undefined) => found && module.at(found);
  return {
    runs: true,
    effect: placeOf(effect),
    changesLanguage: placeOf(changes.find(({ isLater, end, isLanguage }) => isLanguage && !isLater && end <= until)),
    changesEnvironment: placeOf(effect && changes.find(({ isLater, end }) => !isLater && end <= until)),
    mayChangeEnvironment: placeOf(changes.find(({ isLater }) => isLater)),
    readsEnvironment: placeOf(environmentReadOf(graph, module, until)),
    readsState: placeOf(stateReadOf(graph, module, until, isShared)),
  };
}
