// General helpers.
export { isBuiltin } from "node:module";
export { append, flatMap, groupBy } from "../util/collections.js";
export { editDistance } from "../util/edit-distance.js";
export { memoize } from "../util/memoize.js";
export {
  foldersUpFrom,
  isWithin,
  outputExtensionOf,
  pathFrom,
  stemOf,
  toPosix,
  withNodePrefix,
  withoutNodePrefix,
} from "../util/paths.js";
export { componentsOf } from "../util/strong-components.js";
