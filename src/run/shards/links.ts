import { append } from "../../util/collections.js";
import { componentsOf } from "../../util/strong-components.js";
import type { Groups } from "./groups.js";

/** A changed file, and the modules that its change counts on. */
export interface Reliance {
  path: string;
  on: readonly string[];
}

/** Edges between files, from every version that a run has seen: a mix of shards can have any of them. */
export class Links {
  readonly #targets = new Map<string, string[]>();
  readonly #sources = new Map<string, string[]>();

  add(path: string, targets: readonly string[]): void {
    const known = new Set(this.#targets.get(path));
    for (const target of targets) {
      if (known.has(target)) continue;
      known.add(target);
      append(this.#targets, path, target);
      append(this.#sources, target, path);
    }
  }

  /** Joins each file to the altered modules that it counts on, at any distance. Each edge is followed once. */
  tie(reliances: readonly Reliance[], altered: ReadonlySet<string>, groups: Groups): void {
    const leading = new Set(altered);
    for (const path of leading) for (const source of this.#sources.get(path) ?? []) leading.add(source);

    // Two files that meet on the way both reach what lies beyond.
    const firstVisitors = new Map<string, string>();
    for (const { path, on } of reliances) {
      const pending = [...on];
      for (const at of pending) {
        if (!leading.has(at)) continue;
        const visitor = firstVisitors.get(at);
        if (visitor !== undefined) {
          groups.join([visitor, path]);
          continue;
        }
        firstVisitors.set(at, path);
        if (altered.has(at)) groups.join([path, at]);
        for (const target of this.#targets.get(at) ?? []) pending.push(target);
      }
    }
  }

  /** For each file, one that stands for its cycle, or itself. */
  cycles(): Map<string, string> {
    const components = componentsOf(this.#targets.keys(), (path) => this.#targets.get(path) ?? []);
    return new Map(components.flatMap((members) => members.map((path) => [path, members[0] as string] as const)));
  }
}
