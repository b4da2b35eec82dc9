// What the pipeline is given, and what it returns.
import type { Graph } from "../graph/graph.js";
import type { Project } from "../project/types.js";
import type { Revision } from "../source/revision.js";
import type { ResolvedOptions } from "./options/request.js";
import type { Finding, Progress, Result } from "./result.js";
import type { Step } from "./rounds/schedule.js";

export interface RunRequest {
  project: Project;
  cwd: string;
  /** The files that may be edited. */
  targets: ReadonlySet<string>;
  steps: readonly Step[];
  options: ResolvedOptions;
  onProgress?: (progress: Progress) => void;
  /** Gets what a custom transform prints. */
  onOutput?: (text: string) => void;
  /** Gets the project as it was read. That graph holds only until the first change is made. */
  onRead?: (graph: Graph, targets: ReadonlySet<string>) => void;
}

export interface Outcome {
  revisions: Revision[];
  /** Its places are in the files as they were read. */
  result: Result;
  /** The same findings, placed in the revised files; for a run that writes. */
  findingsAfter: Finding[];
  barrelsAfter?: Result["barrels"];
  /** The project after the whole run, also if `revisions` are those of one shard. */
  graph: Graph;
}
