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

/** `ideal` is the figure if every name came from its declaration, whatever that would break. */
export interface ComparedWithIdeal<T> extends Compared<T> {
  ideal: T;
}

/** How many modules one of `files` files loads, on average. */
export interface Average extends ComparedWithIdeal<number> {
  files: number;
}

/** Whether the migration, only the ideal, or neither loads at least 10% fewer modules. */
export type Verdict = "worthwhile" | "blocked" | "no-gain";

/** What keeps imports from their declarations. The location is that of the code in the way. */
export interface RootCause extends Location {
  reason: string;
  /** Of one of the imports. */
  message: string;
  wayOut: string;
  /** For `not-exposed`: the package's name, or else its folder. */
  package?: string;
  /** The barrels that are still loaded because of it, the most imported first. */
  barrels: string[];
  imports: number;
  /** The modules that the average entry would load beyond the ideal if this were the only cause. */
  modules: number;
  /** The modules that the average entry would load less if only this cause went. */
  saving: number;
}

/** One more run, with a flag that was not given. */
export interface FlagTrial {
  flag: string;
  /** How many places are no longer left. It is absent where the flag chooses another transform. */
  freed?: number;
  /** How many modules the average entry loads after that run. */
  modules: number;
  verdict: Verdict;
}

export interface EntryLoad extends ComparedWithIdeal<Load> {
  file: string;
  kind: "entry" | "test";
}

export interface BarrelLoad extends Compared<Load & { importers: number }> {
  file: string;
}

/** Both lists have the largest first. */
export interface TransformGain extends Tally {
  reasons: { reason: string; left: number }[];
  /** Each flag that was tried, with the places that it freed. */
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
  verdict: Verdict;
  /** The verdict, the causes and the trials go by `entries`, or by `modules` if there is no entry or test file. */
  averages: { entries: Average; modules: Average };
  causes: RootCause[];
  trials: FlagTrial[];
  /** The other flags that findings suggest. Nothing is known about what they would free. */
  untried: { flag: string; findings: number }[];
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
