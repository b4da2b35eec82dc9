import type { Transform } from "../src/sdk/index.js";
import commonjsToEsm from "./commonjs-to-esm/index.js";
import defaultToNamed from "./default-to-named/index.js";
import expandReexports from "./expand-reexports/index.js";
import fixDefaultImports from "./fix-default-imports/index.js";
import flattenReexports from "./flatten-reexports/index.js";
import removeBarrels from "./flatten-reexports/remove-barrels/index.js";
import move from "./move/index.js";
import namedToNamespace from "./named-to-namespace/index.js";
import namespaceToNamed from "./namespace-to-named/index.js";
import removeGlobals from "./remove-globals/index.js";
import renameExport from "./rename-export/index.js";
import replaceImports from "./replace-imports/index.js";
import rewriteSpecifiers from "./rewrite-specifiers/index.js";

/** What `all` runs, in order. */
export const standardTransforms: readonly Transform[] = [
  fixDefaultImports,
  removeGlobals,
  expandReexports,
  flattenReexports,
  namespaceToNamed,
];

/** The others run only when named. */
export const transforms: readonly Transform[] = [
  removeBarrels,
  ...standardTransforms,
  defaultToNamed,
  namedToNamespace,
  move,
  commonjsToEsm,
  replaceImports,
  rewriteSpecifiers,
  renameExport,
];
