// Who uses an export or a binding, and how?
export { boundaryOf, wholeBoundaryOf } from "../../graph/references/boundaries.js";
export {
  replacingRuleOf,
  ruleAgainstNewSubpaths,
  ruleOnNameOf,
  ruleOnSpelling,
} from "../../graph/references/configured.js";
export { counterpartsOf, unseenUsersOfExports } from "../../graph/references/counterparts.js";
export {
  type ExportReference,
  objectUsesOf,
  referencesByName,
  referencesTo,
  starsPassingOn,
} from "../../graph/references/export-references.js";
export {
  type ExportUsers,
  type NamingUsers,
  otherDefaultOf,
  usersOfExport,
} from "../../graph/references/export-users.js";
export { type Import, importersOf } from "../../graph/references/importers.js";
export { unparsedMockOf, unparsedUserOf } from "../../graph/references/mentions.js";
export { isLoadedBeforeMock, mocksBehind, mocksOnName, spiesOn } from "../../graph/references/mocked-names.js";
export { isSeenBy, mocksOf, type PlacedMock, rewiringOf, standInsOf } from "../../graph/references/mocks.js";
export { seenNameReaderOf } from "../../graph/references/name-readers.js";
export type { WholeUse } from "../../graph/references/object-users.js";
export type { MemberAccess } from "../../graph/references/object-uses.js";
export { namespaceListerOf, namesTakenBy } from "../../graph/references/object-uses.js";
export { needsDefaultUser } from "../../graph/references/outside-loaders.js";
export { mockLacking } from "../../graph/references/partial-mocks.js";
export { patternUsersOf } from "../../graph/references/pattern-users.js";
export { modulesMatching } from "../../graph/references/patterns.js";
export { ruleAgainstRespelling, ruleReplacing, rulesNaming } from "../../graph/references/respelled.js";
export { isTest } from "../../graph/references/test-loads.js";
export { unparsedTexts } from "../../graph/references/texts.js";
export { type UnseenUser, unseenUserOf } from "../../graph/references/unseen-users.js";
export { isReexportUsed, passesAnythingOn } from "../../graph/references/used-reexports.js";
export { type MemberUse, obstacleToImport } from "./members.js";
