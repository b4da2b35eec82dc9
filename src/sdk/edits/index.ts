// The edit builders.
export { accessEdits, type Copy, copyEdit, obstacleToAccess } from "./accesses.js";
export { aliasFor, isHookName } from "./aliases.js";
export { jsonAttribute } from "./attributes.js";
export { ast, type CodeExpression, type CodeName, type CodeValue, code } from "./code.js";
export {
  type FollowedMoves,
  followMoves,
  type MentionObstacle,
  mentionReasons,
  repairMentions,
} from "./follow-moves.js";
export { isBindable, isIdentifierName, isImplicit, nameForModule, toIdentifier } from "./identifiers.js";
export { nameDefault, obstacleToNamingDefault, variableFor } from "./name-default.js";
export { keepPrefix, rebind } from "./rebind.js";
export { type NameChange, renameInAugmentations, renameKey, renameUsers } from "./rename-users.js";
export { separatorAfter } from "./renamed-items.js";
export { keyIn, Renaming } from "./renaming.js";
export { isRelinkable, repointAccess, repointItem } from "./repoint.js";
export { obstacleToSpecifier } from "./restrictions.js";
export { type MockCopy, splitMock } from "./split-mock.js";
export { endOfImports, statementOf, withoutGuard } from "./statements.js";
export { obstacleToRenaming, topLevelVariableOf, variableAt } from "./variables.js";
