// Can a value change, and may a live binding become a copy?
export { copyHazardOf } from "../../graph/mutation/copies.js";
export { copyInCycle } from "../../graph/mutation/cycle-copies.js";
export { type Mutation, mutationOf } from "../../graph/mutation/mutations.js";
export { copiesChangingCommonJs } from "../../graph/mutation/shared-state.js";
export { patchesOf, patchOf } from "../../graph/mutation/writes.js";
export { obstacleToCopying } from "./member-copies.js";
