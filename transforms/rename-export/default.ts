// Giving a default export a name.
import type { DefaultExport, Edit, Export, NamedVariable, Span } from "../../src/sdk/index.js";
import {
  ast,
  code,
  contains,
  nameDefault,
  obstacleToNamingDefault,
  topLevelVariableOf,
  variableFor,
} from "../../src/sdk/index.js";
import { renameItems, statementAfter } from "./declaration.js";
import { exportStatementsOf } from "./facts/export-statements.js";
import type { ModuleRename } from "./module-rename.js";
import { usersIn } from "./old-name.js";

/** The variable that is declared to be the default export, and is exported in no other way. */
function ownVariableOf({ module, entry, local, syntax }: DefaultExport): NamedVariable | undefined {
  const isImported = entry.link !== undefined || (syntax?.form === "variable" && syntax.copied.link !== undefined);
  const isShared = module.facts.exports.some((other) => other !== entry && other.local === local);
  return local === undefined || isImported || isShared ? undefined : topLevelVariableOf(module, local);
}

export function renameDefault(job: ModuleRename, entry: Export): Edit[] {
  const { module, subject, renaming, keepsOld } = job;
  const { graph } = subject.context;
  const { to } = subject;
  const exported = graph.defaultExportOf(module, entry);
  const { syntax } = exported;
  const statement = syntax?.heads.at(-1);
  const obstacle = obstacleToNamingDefault(graph, exported, usersIn(subject, [module]));
  if (obstacle) return job.refuse(obstacle);

  const declared = ownVariableOf(exported);
  // `export default a` is replaced as a whole.
  const isReplaced = (word: Span) => syntax?.form === "variable" && !keepsOld && contains(entry, word);
  const variable = declared && { ...declared, words: declared.words.filter((word) => !isReplaced(word)) };
  const local = variable && variable.name !== to && job.renameVariable(variable) ? to : exported.local;
  if (!statement) {
    renameItems(job, module.read(exportStatementsOf("default")).items);
    return [];
  }
  if (keepsOld && local !== undefined)
    return [statementAfter(module, statement, code.exportList([[local, to]], exported.isType))];
  const edits = nameDefault(renaming, { ...exported, local }, to);
  const copy = ast.exportDefaultDeclaration(code.name(variableFor(graph, module, to)));
  return keepsOld ? [...edits, statementAfter(module, statement, copy)] : edits;
}
