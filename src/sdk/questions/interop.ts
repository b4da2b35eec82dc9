// How is a file run, and what does it get from another one?
export { isAliasedConstEnum, loads, survives, survivesByName } from "../../graph/interop/erasure.js";
export { memberOf } from "../../graph/interop/member.js";
export { type CompletedSpecifier, nativeSpecifierOf } from "../../graph/interop/native-specifier.js";
export type { Runtime } from "../../graph/runtime.js";
