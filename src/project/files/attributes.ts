// The marks for vendored and generated code in `.gitattributes`. They are read here, so that they count without git too.
import { dirname, join } from "node:path";
import type { Ignore } from "ignore";
import { memoize } from "../../util/memoize.js";
import { pathFrom } from "../../util/paths.js";
import { commonGitFolder } from "./git-index.js";
import { gitPatterns } from "./ignore-rules.js";
import { readText } from "./text-file.js";
import type { FileTree } from "./tree.js";

const MARKS = ["vendored", "generated"] as const;
type Mark = (typeof MARKS)[number];

interface MarkRule {
  folder: string;
  pattern: Ignore;
  mark: Mark;
  isSet: boolean;
}

function rulesOf(text: string | undefined, folder: string): MarkRule[] {
  if (!text?.includes("linguist-")) return [];
  return text.split(/\r?\n/).flatMap((line) => {
    const [, quoted, bare, attributes = ""] = /^\s*(?:"(.+?)"|([^\s#]\S*))(.*)/.exec(line) ?? [];
    const marks = attributes.matchAll(/\s([-!]?)linguist-(vendored|generated)(?:=(\S*))?(?!\S)/g);
    return [...marks].map(([, sign, mark, value]) => ({
      folder,
      pattern: gitPatterns(quoted ?? bare ?? ""),
      mark: mark as Mark,
      isSet: sign === "" && value !== "false",
    }));
  });
}

/** Finds a file's mark. A later line wins over an earlier one, and an inner folder's file over an outer one's. */
export function linguistMarks(tree: FileTree, repository: string | undefined): (path: string) => Mark | undefined {
  const top = repository ?? tree.root;
  const personal = repository ? rulesOf(readText(join(commonGitFolder(top), "info", "attributes")), top) : [];
  const rulesIn: (folder: string) => MarkRule[] = memoize((folder) => {
    const outer = folder === top || folder === dirname(folder) ? [] : rulesIn(dirname(folder));
    const file = join(folder, ".gitattributes");
    return tree.fileAt(file) ? [...outer, ...rulesOf(tree.read(file), folder)] : outer;
  });
  return (path) => {
    const rules = rulesIn(dirname(path));
    if (rules.length + personal.length === 0) return undefined;
    const matching = [...rules, ...personal].filter(({ folder, pattern }) => pattern.ignores(pathFrom(folder, path)));
    return MARKS.find((mark) => matching.findLast((rule) => rule.mark === mark)?.isSet);
  };
}
