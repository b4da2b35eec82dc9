import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { writeProject } from "../../dist/src/testing/folders.js";

export { readFolder } from "../../dist/src/testing/folders.js";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

const made = [];
afterAll(() => {
  for (const folder of made) fs.rmSync(folder, { recursive: true, force: true });
});

/** A temporary project. A value is a file's text or bytes, or `{ link }` for a symbolic link to a path in it. */
export function lay(files) {
  const folder = writeProject(files);
  made.push(folder);
  return folder;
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
