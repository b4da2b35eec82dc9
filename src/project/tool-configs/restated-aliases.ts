import { join } from "node:path";
import { memoize } from "../../util/memoize.js";
import { foldersUpFrom } from "../../util/paths.js";
import { skimObject } from "../files/json.js";
import type { FileTree } from "../files/tree.js";

const CONFIG_FILE = /\.(?:config|conf|workspace|preset)\.|^\.\w+rc\b/;
const ALIAS_TABLE = /(?<![\w-])(?:alias(?:es)?|moduleNameMapper)["']?\s*[:,=}([]/;
/** `alias: entries` or `{ alias }`: the keys are written somewhere else. */
const INDIRECT_TABLE = /\b(?:alias|moduleNameMapper)\s*(?:[,}]|:\s*(?!pathsToModuleNameMapper)(?:\w|[{[]\s*\.\.\.))/;

/**
 * Whether a config in or above a folder may spell an alias of the tsconfig out again, for a bundler or a test runner.
 * That copy need not have the tsconfig's other aliases. The text is only searched, so this errs towards yes.
 */
export function aliasRestatements(tree: FileTree): (key: string, folder: string) => boolean {
  const tablesIn = memoize((folder: string) => {
    const names = tree.namesIn(folder).filter((name) => CONFIG_FILE.test(name) && tree.isListed(join(folder, name)));
    const { jest, babel, alias } = skimObject(tree.read(join(folder, "package.json")));
    const texts = [JSON.stringify({ jest, babel, alias }), ...names.map((name) => tree.read(join(folder, name)) ?? "")];
    return texts.filter((text) => ALIAS_TABLE.test(text));
  });
  return (key, folder) => {
    const [firstName = ""] = key.split(/[/*]/);
    return [...foldersUpFrom(folder, tree.root)]
      .flatMap((each) => tablesIn(each))
      .some((text) => text.includes(firstName) || INDIRECT_TABLE.test(text));
  };
}
