// What a transform's own tree readers, in its `facts` folder, may import besides `index.ts`. A reader is a function from
// a syntax tree to plain data; `module.read(reader)` runs it and remembers the result.
export { commonJsObjectOf } from "../facts/commonjs/commonjs.js";
export type { LazyFact } from "../facts/facts.js";
export { constantOf, HOLE, partialStringOf } from "../facts/imports/partial-strings.js";
export { Requests } from "../facts/imports/requests.js";
export { declaredIdentifiers, isExplicitExport, meaningOf } from "../facts/scope/declarations.js";
export {
  assignmentTo,
  directiveOf,
  dottedName,
  type FunctionNode,
  findNode,
  forEachChild,
  identifiersOf,
  immediateCallOf,
  isFunction,
  isMarkedType,
  keyOf,
  type Node,
  type NodeOf,
  nameOf,
  parentOf,
  spanOf,
  stringOf,
  timingOf,
  unwrap,
  wrapped,
} from "../facts/scope/nodes.js";
export { ANY_MEANING, type Reference, VALUE, type Variable } from "../facts/scope/scope.js";
export { Tree } from "../facts/scope/tree.js";
export { isWrite, propertiesOf, reassignmentOf, roleOf, useOf, usesOf } from "../facts/scope/uses.js";
export { CHANGING_METHODS } from "../facts/side-effects/known-pure.js";
export { errorAsModule } from "../source/parse-script.js";
export { Unreadable } from "../source/unreadable.js";
