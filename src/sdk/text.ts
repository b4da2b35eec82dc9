// For laying out edits. No decision about safety may rest on these.
export { GAP, withoutComments } from "../source/comments.js";
export { indentAt, lineStartOf, matchAt, nextLineAfter, pastComment, skipAt } from "../source/lines.js";
export { contains } from "../source/position.js";
export { type Splice, splice, textOutside } from "../source/splice.js";
