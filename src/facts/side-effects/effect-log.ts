// What a search for effects has found so far.
import type { Node } from "../scope/nodes.js";
import type { Span } from "../types.js";
import { Accesses, readsAt } from "./accesses.js";
import type { Owner, Ownership } from "./ownership.js";
import type { Callee, LoadEffect, StateAccess } from "./types.js";

export class EffectLog {
  found: LoadEffect[] = [];
  /** Whether changing the module's own state is harmless, as it is while that module loads. */
  isLoading = true;
  /** Some code that was looked at calls a function that may run its arguments. */
  sawCall = false;
  /** The module has a top-level `await`. */
  sawAwait = false;
  #observed = new Accesses();

  constructor(readonly ownership: Ownership) {}

  /** The effects that are reported while `look` runs. */
  collect(isLoading: boolean, look: () => void): LoadEffect[] {
    this.found = [];
    this.isLoading = isLoading;
    look();
    return this.found;
  }

  report(at: Span, visible: boolean, callee?: Callee): void {
    this.found.push({ start: at.start, end: at.end, visible, callee });
  }

  /** Whether changing a value with this owner is no effect. */
  isOwn(owner: Owner): boolean {
    return owner === "call" || (owner === "module" && this.isLoading);
  }

  observe(node: Node): void {
    for (const read of readsAt(node, this.ownership))
      if (read.root !== "own" || !this.isLoading) this.#observed.add(read);
  }

  /** The shared state that the code has read since this was last asked. */
  takeObserved(): StateAccess[] {
    const { list } = this.#observed;
    this.#observed = new Accesses();
    return list;
  }
}
