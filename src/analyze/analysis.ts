import type { Location, RunError, Tally } from "../run/result.js";

export interface Compared<T> {
  before: T;
  after: T;
}

/** A module and everything that it loads, each module once. */
export interface Load {
  modules: number;
  /** Of source text, as UTF-8. */
  bytes: number;
}

export interface EntryLoad extends Compared<Load> {
  file: string;
  kind: "entry" | "test";
}

export interface BarrelLoad extends Compared<Load & { importers: number }> {
  file: string;
}

/** Both lists have the largest first. */
export interface TransformGain extends Tally {
  reasons: { reason: string; left: number }[];
  flags: { flag: string; left: number }[];
}

/** A load effect, and how many imports are left with it as their cause. */
export interface Effect extends Location {
  left: number;
}

export interface Work {
  filesChanged: number;
  converted: number;
  left: number;
}

/** What a migration would gain: the library's result and the JSON report. Each list has what matters most first. */
export interface Analysis {
  version: 1;
  summary: Work & { filesRead: number };
  transforms: TransformGain[];
  effects: Effect[];
  packages: (Work & { folder: string })[];
  entries: EntryLoad[];
  barrels: BarrelLoad[];
  /** Each cycle is the files that all load each other. */
  cycles: Compared<string[][]>;
  errors: RunError[];
}
