import path from "node:path";
import { uncommittedAmong } from "../../dist/src/write/git.js";
import { lay } from "../support/folders.ts";
import { commitAll, git, writeFiles } from "../support/work-tree.ts";

function uncommitted(root: string, names: string[]): string[] {
  const files = names.map((name) => path.join(root, name));
  return uncommittedAmong(files, root).map((file) => path.relative(root, file));
}

test("edited, staged and untracked files are uncommitted; clean ones are not", () => {
  const root = lay({ "clean.js": "", 'é "edited"\n.js': "", "staged.js": "", "other.js": "" });
  commitAll(root);
  const dirty = { 'é "edited"\n.js': "1", "staged.js": "1", "new/untracked.js": "1" };
  writeFiles(root, { ...dirty, "other.js": "1" });
  git(root, ["add", "staged.js"]);
  expect(uncommitted(root, ["clean.js", ...Object.keys(dirty)])).toEqual(Object.keys(dirty));
});

test("a repository within the project, and one around it, are asked too", () => {
  const top = lay({ "app/a.js": "", "app/inner/b.js": "", "app/inner/c.js": "" });
  commitAll(path.join(top, "app/inner"));
  commitAll(top);
  writeFiles(top, { "app/a.js": "1", "app/inner/b.js": "1" });
  expect(uncommitted(path.join(top, "app"), ["a.js", "inner/b.js", "inner/c.js"])).toEqual(["a.js", "inner/b.js"]);
});

test("a project that git does not track has nothing to guard", () => {
  const root = lay({ "a.js": "" });
  expect(uncommitted(root, ["a.js"])).toEqual([]);
  git(root, ["init"]);
  expect(uncommitted(root, ["a.js"])).toEqual([]);
});
