/** `file` is relative to the working folder, with forward slashes; `line` and `column` count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

/** Something that was left as it is. */
export interface Finding extends Location {
  transform: string;
  /** A stable id, listed on the transform's page. */
  reason: string;
  message: string;
  wayOut: string;
  /** The code that stands in the way. */
  cause?: Location;
  /** The flag that would free it, as in `--trust lodash`. */
  flag?: string;
}

/** A barrel that stays. The finding is its root cause, and the way out is the one step that would free it. */
export interface BarrelFinding extends Finding {
  /** How many imports still load it. */
  imports: number;
  /** How many modules each of them loads through it. */
  modules: number;
}

/** One conversion, located in the file as it was before the run. */
export interface Conversion {
  transform: string;
  line: number;
  column: number;
  message: string;
}

export interface ChangedFile {
  /** The path that it has before the run, if it has one. */
  file: string;
  status: "modified" | "deleted";
  /** Its path after the run, if that is another. Its text may stay as it is. */
  renamedTo?: string;
  /** It does not exist before the run. */
  created?: true;
  changes: Conversion[];
}

export interface RunError extends Partial<Location> {
  message: string;
}

export interface Tally {
  transform: string;
  /** What is counted, in the singular. */
  unit: string;
  converted: number;
  left: number;
}

export interface Summary {
  filesRead: number;
  filesChanged: number;
  converted: number;
  left: number;
  transforms: Tally[];
  /** Whether the changes are on disk. */
  written: boolean;
}

/** What a run did or would do: the library's result and the JSON report. */
export interface Result {
  version: 1;
  files: ChangedFile[];
  findings: Finding[];
  /** What a transform wants known although nothing was left, such as the names that stopped being global. */
  notes: Finding[];
  /** After `remove-barrels`: the barrels that stay, the most costly first. Those that went are the deleted files. */
  barrels?: BarrelFinding[];
  errors: RunError[];
  summary: Summary;
}

export interface Progress {
  phase: "reading" | "planning" | "checking" | "writing" | "bisecting";
  /** For `bisecting`, which comes before each run of `verify`: the runs so far, and the most that there may be. */
  done: number;
  total: number;
  /** For `bisecting`: what the next run tries. For `planning`: the transform, and how far it is. */
  detail?: string;
}
