// What a search for effects has found so far.
import type { Node } from "../scope/nodes.js";
import type { Span } from "../types.js";
import { Accesses, readsAt } from "./accesses.js";
import type { Ownership } from "./ownership.js";
import type { Condition, LoadEffect, OwnIf, StateAccess } from "./types.js";

export class EffectLog {
  found: LoadEffect[] = [];
  /** Some code that was looked at calls a function that may run its arguments. */
  sawCall = false;
  /** The module has a top-level `await`. */
  sawAwait = false;
  /** Some code that was looked at reads an environment variable. */
  sawEnvironment = false;
  /** How many changes to own values have been seen. */
  changes = 0;
  #observed = new Accesses();

  constructor(readonly ownership: Ownership) {}

  /** The effects that are reported while `look` runs. `entry` is the function that another module calls, if any. */
  collect(entry: Node | undefined, look: () => void): LoadEffect[] {
    this.found = [];
    this.sawEnvironment = false;
    this.ownership.entry = entry;
    look();
    return this.found;
  }

  report(at: Span, visible: boolean, unless?: Condition): void {
    this.found.push({ start: at.start, end: at.end, visible, unless });
  }

  /** A change to a value is an effect unless the running code owns the value. */
  change(at: Span, ownIf: OwnIf, visible = true): void {
    this.changes++;
    for (const condition of ownIf ?? [undefined]) this.report(at, visible, condition);
  }

  observe(node: Node): void {
    for (const read of readsAt(node, this.ownership))
      if (read.root !== "own" || this.ownership.entry) this.#observed.add(read);
  }

  /** The shared state that the code has read since this was last asked. */
  takeObserved(): StateAccess[] {
    const { list } = this.#observed;
    this.#observed = new Accesses();
    return list;
  }
}
