// Small questions about facts, names and paths, which need no graph.
export { type MockCall, type MockFactory, mockCallsOf } from "../facts/mocks/movable-calls.js";
export { GLOBAL_OBJECTS } from "../facts/scope/global-objects.js";
export { ANY_NAME, innerScopesOf, scopesDeclaring, topLevelNamesOf } from "../facts/scope/names.js";
export type { NamedVariable, Pair } from "../facts/scope/occurrences.js";
export { finalRole, isCall, isErased, membersReadBy, picksMembers } from "../facts/scope/roles.js";
export { NAMESPACE } from "../facts/types.js";
export { withoutVariants } from "../graph/execution/load-steps.js";
export { builtinMembers } from "../graph/exports/builtins.js";
export { enumerableMembersOf } from "../graph/exports/commonjs.js";
export { defaultOf } from "../graph/exports/default-export.js";
export { isPlainObject } from "../graph/exports/exported-values.js";
export { linkOf } from "../graph/exports/lookup.js";
export { declaredBy, entryOf, isDocType, isSameBinding, isSameOrigin } from "../graph/exports/origins.js";
export { starsOf } from "../graph/exports/stars.js";
export { listsPackage, packageNameOf, perGraph, perKey, redirected } from "../graph/graph.js";
export { getsWholeAsDefault, interopOf, isRequire } from "../graph/interop/member.js";
export { isUsed } from "../graph/references/bindings.js";
export { isGlobalIn, isPlatformGlobal } from "../graph/references/platform-globals.js";
export { packageMockedBy } from "../graph/references/standing-mocks.js";
export { globMatcher } from "../project/files/glob.js";
export { parseObject } from "../project/files/json.js";
export { goesToRegistry } from "../project/packages/dependencies.js";
export { captureOf, fill } from "../project/packages/subpath-map.js";
export { allowsOnly } from "../project/packages/versions.js";
export { declarationPathOf, PLATFORM_SUFFIXES } from "../project/resolve/probe.js";
export type { Refusal } from "../project/spelling-types.js";
export type { Importer } from "../project/types.js";
export { isDeclarationFile, isScript, isSource, isTypeScript } from "../source/kinds.js";
export { Unreadable } from "../source/unreadable.js";
export { copyReasons } from "./questions/member-copies.js";
export {
  absenceOf,
  isUsedAtRunTime,
  memberReasons,
  membersPickedIn,
  membersUsedBy,
  obstacleInUse,
} from "./questions/members.js";
