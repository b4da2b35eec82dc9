// In what order does the program load, now and with some edits?
export { dangerOfEntering, entriesOf, pinsOf } from "../../graph/execution/cycle-entries.js";
export { type Cycle, cycleOf } from "../../graph/execution/cycles.js";
export { definitionsOf } from "../../graph/execution/definitions.js";
export { effectsOf, importBehind } from "../../graph/execution/effects.js";
export { type Event, loadOrderOf, type Order } from "../../graph/execution/load-order.js";
export { earlyEffectsOf, type Loadable, loadablesOf, loadStepsOf } from "../../graph/execution/load-steps.js";
export type { LoadTimeRead } from "../../graph/execution/load-time-reads.js";
export { entriesAbove, type LoadEdge, linksOf } from "../../graph/execution/timeline.js";
