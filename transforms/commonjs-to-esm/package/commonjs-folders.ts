// A file that must stay CommonJS and must keep its name can still live in a package of ES modules: its folder gets a
// package.json of its own, with `"type": "commonjs"`. That suits a folder of test data or of migrations.
import { dirname, join } from "node:path";
import type { Explorer, FileEdit, Module } from "../../../src/sdk/index.js";
import { createFile, foldersUpFrom, isWithin, packageNameOf } from "../../../src/sdk/index.js";
import { followsType } from "./candidates.js";
import { listerOf } from "./listed-folders.js";
import type { PackageScope } from "./scopes.js";

export const markAsCommonJs = (folder: string): FileEdit =>
  createFile(join(folder, "package.json"), '{\n  "type": "commonjs"\n}\n');

/** A manifest with nothing but that, whoever wrote it. */
export const isCommonJsFolder = ({ project }: Explorer, { owner, manifest }: PackageScope): boolean =>
  owner.manifest.type === "commonjs" && project.packageOf(manifest.path) !== owner;

/** Node looks for `#name`, and for the package's own name, in the nearest manifest only. */
const needsManifest = (scope: PackageScope, { facts }: Module): boolean =>
  facts.requests.some(
    ({ specifier }) => specifier.startsWith("#") || packageNameOf(specifier) === (scope.owner.name ?? ""),
  );

/** An ES module that Node runs needs the `type` of its package. */
const needsType = ({ path, facts }: Module): boolean =>
  followsType(path) && facts.language !== "ts" && facts.syntax === "esm";

/** The folder that can keep a file CommonJS. It must not hold back most of what is `converted`. */
export function folderToMark(
  graph: Explorer,
  scope: PackageScope,
  path: string,
  converted: ReadonlySet<Module>,
): string | undefined {
  const { asideKindOf, formats } = graph.project;
  const folders = [...foldersUpFrom(dirname(path), scope.owner.dir)].slice(0, -1);
  // One manifest serves all the test data or vendored code in a folder.
  const folder = folders.findLast((each) => asideKindOf(join(each, "_"))) ?? folders[0];
  if (folder === undefined || listerOf(graph, folder)) return undefined;
  const inside = scope.modules.filter((module) => isWithin(folder, module.path));
  if (inside.some((module) => needsManifest(scope, module) || needsType(module))) return undefined;
  if (formats.publicationOf(path) && !formats.isPacked(join(folder, "package.json"))) return undefined;
  return inside.filter((module) => converted.has(module)).length * 2 < converted.size ? folder : undefined;
}
