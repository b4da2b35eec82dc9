// For laying out edits. No decision about safety may rest on these.
export { GAP } from "../source/comments.js";
export { indentAt, lineStartOf, matchAt, nextLineAfter, pastComment, skipAt } from "../source/lines.js";
export { contains } from "../source/position.js";
