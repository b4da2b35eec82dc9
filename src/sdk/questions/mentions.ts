// Which files does a file name, in whatever way?
export { namesMeantBy } from "../../graph/mentions/coverage.js";
export { mentionsIn } from "../../graph/mentions/index.js";
export type { FileMention, LocatedPath } from "../../graph/mentions/types.js";
