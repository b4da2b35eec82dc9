import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isWithin } from "../util/paths.js";

/** By its path in a project: a file's text or bytes, or a symbolic link to another path in it. */
export type FixtureFiles = Readonly<Record<string, string | Uint8Array | { link: string }>>;

/** Writes a project to a new temporary folder, which the caller removes. Without a manifest, it gets one for ES modules. */
export function writeProject(files: FixtureFiles): string {
  const outside = Object.keys(files).find((name) => !isWithin(path.resolve("project"), path.resolve("project", name)));
  if (outside) throw new Error(`The file ${outside} would lie outside its project.`);
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "import-codemods-test-")));
  for (const [name, content] of Object.entries({
    "package.json": '{"private":true,"type":"module"}\n',
    ...files,
  } as FixtureFiles)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (typeof content === "object" && "link" in content) fs.symlinkSync(path.join(folder, content.link), file);
    else fs.writeFileSync(file, content);
  }
  return folder;
}

/** The text of every file in a folder, by its path from there. Links and `.git` are left out. */
export function readFolder(folder: string, encoding: BufferEncoding = "utf8"): Record<string, string> {
  const files: Record<string, string> = {};
  const visit = (prefix: string): void => {
    for (const entry of fs.readdirSync(path.join(folder, prefix), { withFileTypes: true })) {
      if (entry.isFile()) files[prefix + entry.name] = fs.readFileSync(path.join(folder, prefix, entry.name), encoding);
      else if (entry.isDirectory() && entry.name !== ".git") visit(`${prefix}${entry.name}/`);
    }
  };
  visit("");
  return files;
}
