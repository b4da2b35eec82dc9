// All that a transform imports from the engine: the contract, the questions and the edit builders. It is published as
// `import-codemods/sdk`, so a name that is added here has to be kept: docs/sdk-reference.md lists them all.
/// <reference types="node" preserve="true" />
export { isRelative } from "../project/resolve/resolve.js";
export * from "./collections.js";
export * from "./contract/index.js";
export * from "./edits/index.js";
export { marksTypes } from "./edits/rebind.js";
export * from "./facts.js";
export type {
  Cycle,
  EffectOrder,
  EffectSource,
  Loadable,
  LoadEdge,
  LoadTimeRead,
  OrderCheck,
  OrderDifference,
  OrderGoal,
  Rejection,
  RewrittenRequest,
  StateAccess,
  Timeline,
} from "./questions/execution.js";
export type { Explorer } from "./questions/explorer.js";
export type {
  DefaultExport,
  DefaultHead,
  Exportable,
  ExportedValue,
  Origin,
  Route,
  StarNames,
} from "./questions/exports.js";
export type { Runtime } from "./questions/interop.js";
export type { FileMention, LocatedPath } from "./questions/mentions.js";
export type {
  Binding,
  Compilation,
  Export,
  Matcher,
  Module,
  NewSubpath,
  Package,
  Place,
  Project,
  Request,
  Role,
  Shape,
  Span,
  Target,
  Unreachable,
  Use,
} from "./questions/modules.js";
export type { Mutation } from "./questions/mutation.js";
export type {
  ExportReference,
  ExportUsers,
  Import,
  MemberAccess,
  MemberUse,
  NamingUsers,
  PlacedMock,
  UnseenUser,
  WholeUse,
} from "./questions/references.js";
export * from "./text.js";
