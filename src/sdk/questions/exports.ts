// What does a module export, and where does each name come from?
export type { DefaultHead } from "../../facts/exports/default-syntax.js";
export { lexedNamesOf, membersOf, membersOfShape } from "../../graph/exports/commonjs.js";
export {
  type DefaultExport,
  defaultExportOf,
  type Exportable,
  isExportedAs,
  sourceBehind,
} from "../../graph/exports/default-export.js";
export { type ExportedValue, exportedValueOf, keysOf, spellsKey } from "../../graph/exports/exported-values.js";
export { jsonKeysOf } from "../../graph/exports/json-keys.js";
export { defaultIsWhole, lookUp, namesOf, ownExportOf, type Route } from "../../graph/exports/lookup.js";
export type { Origin } from "../../graph/exports/origins.js";
export { readsReceiver } from "../../graph/exports/receiver.js";
export { runtimeExportsOf } from "../../graph/exports/runtime-exports.js";
export { followed, providersOf, type StarNames, starNamesOf, starTableOf } from "../../graph/exports/stars.js";
