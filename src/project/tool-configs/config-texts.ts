import { join } from "node:path";
import { memoize } from "../../util/memoize.js";
import { foldersUpFrom } from "../../util/paths.js";
import { skimObject } from "../files/json.js";
import type { FileTree } from "../files/tree.js";

export interface ConfigText {
  /** The file's name, or the field of `package.json`. */
  name: string;
  text: string;
}

const CONFIG_FILE = /\.(?:config|conf|workspace|preset)\.|^\.\w+rc\b|^(?:jest|webpack)[.-]/;
const MANIFEST_FIELDS = ["jest", "babel", "alias"];

/** The configs of tools in a folder and above it, for searches that may err on the safe side. */
export function configTexts(tree: FileTree): (folder: string) => ConfigText[] {
  const textsIn = memoize((folder: string): ConfigText[] => {
    const names = tree.namesIn(folder).filter((name) => CONFIG_FILE.test(name) && tree.isListed(join(folder, name)));
    const path = join(folder, "package.json");
    const manifest = tree.isListed(path) ? skimObject(tree.read(path)) : {};
    const fields = MANIFEST_FIELDS.filter((name) => name in manifest);
    return [
      ...fields.map((name) => ({ name, text: JSON.stringify({ [name]: manifest[name] }) })),
      ...names.map((name) => ({ name, text: tree.read(join(folder, name)) ?? "" })),
    ];
  });
  return memoize((folder) => [...foldersUpFrom(folder, tree.root)].flatMap((each) => textsIn(each)));
}
