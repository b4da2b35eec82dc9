// What the pipeline is given, and what it returns.
import type { Graph } from "../graph/graph.js";
import type { Project } from "../project/types.js";
import type { Rename, Revision } from "../source/revision.js";
import type { Readings } from "./bisect/caching-reader.js";
import type { Withholding } from "./bisect/withholding.js";
import type { ResolvedOptions } from "./options/request.js";
import type { Finding, Progress, Result } from "./result.js";
import type { Step } from "./rounds/schedule.js";

export interface RunRequest {
  project: Project;
  cwd: string;
  /** The files that may be edited. */
  targets: ReadonlySet<string>;
  /** The same for a transform that takes operands instead of paths, if the run has both kinds. */
  wholeProject?: ReadonlySet<string>;
  steps: readonly Step[];
  options: ResolvedOptions;
  onProgress?: (progress: Progress) => void;
  /** Gets what a custom transform prints. */
  onOutput?: (text: string) => void;
  /** Gets the project as it was read. That graph holds only until the first change is made. */
  onRead?: (graph: Graph, targets: ReadonlySet<string>) => void;
  /** For `--bisect`: what this plan leaves out, and what earlier plans have parsed. */
  withholding?: Withholding;
  readings?: Readings;
  /** The files that `--shard` or `--owner` gave to the first plan. A later one stays within them. */
  part?: ReadonlySet<string>;
}

export interface Outcome {
  revisions: Revision[];
  renames: Rename[];
  /** Its places are in the files as they were read. */
  result: Result;
  /** The same findings, placed in the revised files; for a run that writes. */
  findingsAfter: Finding[];
  barrelsAfter?: Result["barrels"];
  /** The project after the whole run, also if `revisions` are those of one shard. */
  graph: Graph;
}

/** An outcome without its graph, which takes most of the memory. */
export type Planned = Omit<Outcome, "graph">;

export const withoutGraph = ({ graph, ...planned }: Outcome): Planned => planned;
