import { memoize } from "../../util/memoize.js";
import type { FileTree } from "../files/tree.js";
import { configTexts } from "./config-texts.js";

const ALIAS_TABLE = /(?<![\w-])(?:alias(?:es)?|moduleNameMapper)["']?\s*[:,=}([]/;
/** `alias: entries` or `{ alias }`: the keys are written somewhere else. */
const INDIRECT_TABLE = /\b(?:alias|moduleNameMapper)\s*(?:[,}]|:\s*(?!pathsToModuleNameMapper)(?:\w|[{[]\s*\.\.\.))/;

/**
 * Whether a config in or above a folder may spell an alias of the tsconfig out again, for a bundler or a test runner.
 * That copy need not have the tsconfig's other aliases. The text is only searched, so this errs towards yes.
 */
export function aliasRestatements(tree: FileTree): (key: string, folder: string) => boolean {
  const textsAbove = configTexts(tree);
  const tablesAbove = memoize((folder: string) => textsAbove(folder).filter(({ text }) => ALIAS_TABLE.test(text)));
  return (key, folder) => {
    const [firstName = ""] = key.split(/[/*]/);
    return tablesAbove(folder).some(({ text }) => text.includes(firstName) || INDIRECT_TABLE.test(text));
  };
}
