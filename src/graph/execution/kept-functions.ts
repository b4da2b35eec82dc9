// Whether the functions that a module hands to others as it loads are only kept, and not called.
import { isKnownToKeep } from "../../facts/side-effects/known-pure.js";
import type { Handoff, Mention } from "../../facts/side-effects/types.js";
import { wrappersIn } from "../../facts/side-effects/wrappers.js";
import { NAMESPACE } from "../../facts/types.js";
import { memoize } from "../../util/memoize.js";
import { lookUp, namesOf } from "../exports/lookup.js";
import { type Graph, perKey } from "../graph.js";
import type { Module } from "../module.js";
import { openTargetOf } from "../targets.js";
import type { CalledValue } from "./callees.js";
import { valuesBehind } from "./callees.js";
import type { Cycle } from "./cycles.js";
import { definitionOf, definitionsOf } from "./definitions.js";
import { importBehind } from "./effects.js";

/** Of each module, the top-level names that may run while a cycle loads, and those that other modules then use. */
const namesUsedIn = perKey((graph, cycle: Cycle) => {
  const used = memoize((_module: Module) => ({ mentioned: new Set<Mention>(), imported: new Set<string>() }));
  const queue: [Module, Mention][] = [];
  const add = (module: Module, mention: Mention) => {
    const { mentioned } = used(module);
    if (mentioned.size < mentioned.add(mention).size) queue.push([module, mention]);
  };
  for (const module of cycle)
    for (const { mention, runs, handoffs } of module.loading.reads) if (runs && !handoffs) add(module, mention);
  for (const [module, mention] of queue) {
    for (const next of definitionsOf(graph, module).get(mention)?.mentions ?? []) add(module, next);
    const imported = importBehind(graph, module, mention);
    const target = imported && openTargetOf(graph, module, imported.request);
    if (!target) continue;
    for (const name of imported.name === NAMESPACE ? namesOf(graph, target).names : [imported.name]) {
      const route = lookUp(graph, target, name);
      const found = route.kind === "found" ? definitionOf(graph, route) : undefined;
      if (!found) continue;
      used(found.module).imported.add(found.definition.name);
      add(found.module, found.definition.name);
    }
  }
  return used;
});

/** Returns a test of whether a handoff, made while this cycle loads, leaves the function uncalled. */
export function keepingIn(graph: Graph, cycle: Cycle): (module: Module, handoff: Handoff) => boolean {
  const answers = new Map<Handoff, boolean>();

  function decide(module: Module, handoff: Handoff): boolean {
    if ("storedIn" in handoff) {
      // Nothing says when a package, or CommonJS, takes things out of its registry.
      if (!module.isOwn || module.facts.commonjs) return handoff.readers.length === 0;
      const { mentioned, imported } = namesUsedIn(graph, cycle)(module);
      return !imported.has(handoff.storedIn) && !handoff.readers.some((name) => mentioned.has(name));
    }
    const values = valuesBehind(graph, module, handoff.callee, isKnownToKeep);
    const keeps = ({ module: home, key, rest }: CalledValue) => {
      const outer = home.read(wrappersIn).get(key);
      const wrapper = rest.length === 0 ? outer : rest.join() === "()" ? outer?.result : undefined;
      const onward = wrapper?.[handoff.isCalledAgain ? "twice" : "once"][handoff.index];
      return onward?.every((each) => isKept(home, each)) === true;
    };
    return values?.every(keeps) === true;
  }

  function isKept(module: Module, handoff: Handoff): boolean {
    if (!answers.has(handoff)) {
      // Wrappers that call each other are not followed round.
      answers.set(handoff, false);
      answers.set(handoff, decide(module, handoff));
    }
    return answers.get(handoff) === true;
  }
  return isKept;
}
