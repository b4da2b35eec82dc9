// Which files does a file name, in whatever way?
export { mentionsIn } from "../../graph/mentions/index.js";
export type { FileMention, LocatedPath } from "../../graph/mentions/types.js";
export { namesMeantBy } from "../../graph/moves/patterns.js";
