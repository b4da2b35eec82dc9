// Which files does a file name, in whatever way?
export { mentionsIn } from "../../graph/mentions/index.js";
export type { FileMention } from "../../graph/mentions/types.js";
