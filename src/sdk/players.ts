export { CycleRun } from "../graph/execution/cycle-run.js";
export { Timeline } from "../graph/execution/timeline.js";
