import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

const made = [];
afterAll(() => {
  for (const folder of made) fs.rmSync(folder, { recursive: true, force: true });
});

/** A temporary project. A value is a file's text or bytes, or `{ link }` for a symbolic link to a path in it. */
export function lay(files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "import-codemods-test-")));
  made.push(folder);
  for (const [name, content] of Object.entries({ "package.json": '{"private":true,"type":"module"}\n', ...files })) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (typeof content === "object" && "link" in content) fs.symlinkSync(path.join(folder, content.link), file);
    else fs.writeFileSync(file, content);
  }
  return folder;
}

/** The text of every file in a folder, by its path from there. Links and `.git` are left out. */
export function readFolder(folder, encoding = "utf8") {
  const files = {};
  const visit = (prefix) => {
    for (const entry of fs.readdirSync(path.join(folder, prefix), { withFileTypes: true })) {
      if (entry.isFile()) files[prefix + entry.name] = fs.readFileSync(path.join(folder, prefix, entry.name), encoding);
      else if (entry.isDirectory() && entry.name !== ".git") visit(`${prefix}${entry.name}/`);
    }
  };
  visit("");
  return files;
}

/** Everything in a folder but `.git`: each file's mode and bytes, each link's target, and each folder's mode. */
export function snapshotOf(folder, prefix = "") {
  const entries = {};
  for (const name of fs.readdirSync(path.join(folder, prefix)).filter((each) => each !== ".git")) {
    const at = path.join(folder, prefix, name);
    const stats = fs.lstatSync(at);
    const mode = (stats.mode & 0o777).toString(8);
    if (stats.isSymbolicLink()) entries[prefix + name] = `-> ${fs.readlinkSync(at)}`;
    else if (stats.isFile()) entries[prefix + name] = `${mode} ${fs.readFileSync(at, "latin1")}`;
    else Object.assign(entries, { [`${prefix}${name}/`]: mode }, snapshotOf(folder, `${prefix}${name}/`));
  }
  return entries;
}
