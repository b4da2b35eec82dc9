// Who uses an export or a binding, and how?
export { boundaryOf } from "../../graph/references/boundaries.js";
export { ruleAgainstNewSubpaths, ruleOnSpelling } from "../../graph/references/configured.js";
export { counterpartsOf, unseenUserOfDefault } from "../../graph/references/counterparts.js";
export {
  type ExportReference,
  objectUsesOf,
  referencesByName,
  referencesTo,
  starsPassingOn,
} from "../../graph/references/export-references.js";
export { type Import, importersOf } from "../../graph/references/importers.js";
export type { MemberAccess } from "../../graph/references/object-uses.js";
export { namespaceListerOf, namesTakenBy } from "../../graph/references/object-uses.js";
export { needsDefaultUser } from "../../graph/references/outside-loaders.js";
export { unparsedTexts } from "../../graph/references/texts.js";
export { type UnseenUser, unseenUserOf } from "../../graph/references/unseen-users.js";
export { isReexportUsed, passesAnythingOn } from "../../graph/references/used-reexports.js";
export { type MemberUse, obstacleToImport } from "./members.js";
