// In what order does the program load, now and with some edits?
export type { StateAccess } from "../../facts/side-effects/types.js";
export type { OrderDifference } from "../../graph/execution/comparison.js";
export { checkerOfCycle, isOrderFree } from "../../graph/execution/cycle-edits.js";
export {
  dangerOfEntering,
  dangersOfEntering,
  isTooLarge,
  pinsOf,
  readsSecuredBy,
} from "../../graph/execution/cycle-entries.js";
export { type Cycle, cycleOf } from "../../graph/execution/cycles.js";
export { definitionsOf } from "../../graph/execution/definitions.js";
export { importableRootsUnder } from "../../graph/execution/effect-roots.js";
export { effectsOf, importBehind } from "../../graph/execution/effects.js";
export { checkerOfEntries } from "../../graph/execution/entry-edits.js";
export { entriesAbove } from "../../graph/execution/load-moment.js";
export { type EffectOrder, type EffectSource, loadOrderOf } from "../../graph/execution/load-order.js";
export { type LoadEdge, loadStepsOf, requestsInOrder, runsBefore } from "../../graph/execution/load-steps.js";
export type { LoadTimeRead } from "../../graph/execution/load-time-reads.js";
export { type Loadable, loadablesOf } from "../../graph/execution/loadables.js";
export { earlyEffectsOf, type RewrittenRequest } from "../../graph/execution/moments.js";
export { isLoadNeeded } from "../../graph/execution/needed-loads.js";
export type { OrderCheck, Rejection } from "../../graph/execution/order-check.js";
export { goalOf, type OrderGoal } from "../../graph/execution/order-goal.js";
export { type Timeline, timelineOf } from "../../graph/execution/timeline.js";
