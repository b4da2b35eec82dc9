import { append } from "../../util/collections.js";
/** Sets of files that belong together: union-find. */
export class Groups {
  readonly #parents = new Map<string, string>();

  #leaderOf(path: string): string {
    let at = path;
    for (let parent = this.#parents.get(at); parent !== undefined; parent = this.#parents.get(at)) {
      const above = this.#parents.get(parent) ?? parent;
      this.#parents.set(at, above);
      at = above;
    }
    return at;
  }

  join(paths: readonly string[]): void {
    let first: string | undefined;
    for (const path of paths) {
      const leader = this.#leaderOf(path);
      first ??= leader;
      if (leader !== first) this.#parents.set(leader, first);
    }
  }

  /** These files by group, both in the given order. */
  partition(paths: readonly string[]): string[][] {
    const groups = new Map<string, string[]>();
    for (const path of paths) append(groups, this.#leaderOf(path), path);
    return [...groups.values()];
  }
}
