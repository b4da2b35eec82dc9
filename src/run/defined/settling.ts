import type { Change, Module } from "../../sdk/contract/change.js";

/** Changes that overlap take a round each, so a few dozen rounds in one file may be right. */
const MAX_VERSIONS = 100;

/** A file that doubles in every round would use up the memory long before that. */
const maxLengthAfter = (first: number): number => 20 * first + 1_000_000;

interface Edited {
  latest: Module;
  versions: number;
  firstLength: number;
}

/** Notices a transform that never runs out of changes, sooner than the limit on all rounds would. */
export class Settling {
  readonly #edited = new Map<string, Edited>();

  /** The module that a change edits although that should have settled by now. */
  restlessIn({ edits }: Change): Module | undefined {
    return edits.find(({ module }) => !this.#admits(module))?.module;
  }

  #admits(module: Module): boolean {
    const edited = this.#edited.get(module.path) ?? { latest: module, versions: 1, firstLength: module.text.length };
    this.#edited.set(module.path, edited);
    if (edited.latest !== module) edited.versions++;
    edited.latest = module;
    return edited.versions <= MAX_VERSIONS && module.text.length <= maxLengthAfter(edited.firstLength);
  }
}
