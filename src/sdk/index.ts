// All that a transform imports from the engine: the contract, the questions and the edit builders.
export { isRelative } from "../project/resolve/resolve.js";
export * from "./collections.js";
export * from "./contract/index.js";
export * from "./edits/index.js";
export { marksTypes } from "./edits/rebind.js";
export * from "./facts.js";
export type * from "./questions/execution.js";
export type { Explorer } from "./questions/explorer.js";
export type * from "./questions/exports.js";
export type * from "./questions/interop.js";
export type * from "./questions/mentions.js";
export type * from "./questions/modules.js";
export type * from "./questions/mutation.js";
export type * from "./questions/references.js";
export * from "./text.js";
