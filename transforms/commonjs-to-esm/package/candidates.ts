// Which files of a package Node loads as CommonJS, and which of those may be converted.
import { extname } from "node:path";
import type { Explorer, Module, Obstacle } from "../../../src/sdk/index.js";
import { isDeclarationFile, isRelative, pathFrom, perRound, Unreadable } from "../../../src/sdk/index.js";
import type { PackageContext } from "../options.js";
import type { PackageReason } from "./reasons.js";
import { isTypeModule, type PackageScope } from "./scopes.js";
import { isToolConfig, loadedAsCommonJs, loadsEsConfig } from "./tools.js";

export interface CommonJsFiles {
  /** Each is either converted, or stays CommonJS with a finding. */
  modules: Module[];
  /** Those of `modules` that stay whatever their code is like. */
  held: Map<Module, Obstacle<PackageReason>>;
  /** Files that Node loads as CommonJS and that are not ours to convert: vendored code, test data, what does not parse. */
  others: string[];
}

const BROWSER_GLOBALS = ["window", "document", "XMLHttpRequest", "importScripts", "jQuery"];
const SERVED_FOLDER = /(?:^|\/)(?:public|static|assets|www)\//;
const COMMONJS_WORD = /\brequire\s*\(|\bexports\b|\b__dirname\b/;

const heldByTools = perRound(({ graph, options }: PackageContext) =>
  loadedAsCommonJs(graph, options.breaking === true),
);

function textOf({ project }: Explorer, path: string): string {
  try {
    return project.textOf(path);
  } catch (error) {
    if (error instanceof Unreadable) return "";
    throw error;
  }
}

/** Whether code of the project, a script or the manifest has Node load the file. A build's outputs do not count as code. */
function isLoadedByNode(graph: Explorer, path: string): boolean {
  const { formats } = graph.project;
  const publication = formats.isOutput(path) ? undefined : formats.publicationOf(path);
  if (formats.isProgram(path) || (publication && publication.kind !== "file")) return true;
  return graph
    .importersOf({ kind: "unreadable", path })
    .some(({ module, request }) => request.kind !== "path" && !formats.isOutput(module.path));
}

/** A script that a page loads has no module format, and needs its name and its `"use strict"`. */
function isForBrowser(graph: Explorer, scope: PackageScope, module: Module): boolean {
  if (isLoadedByNode(graph, module.path) || graph.isTest(module) || module.text.startsWith("#!")) return false;
  const user = graph.unseenUserOf(module);
  if (user?.kind === "mentioned" && /\.(?:html?|ejs|hbs|pug|njk|php)$/.test(user.place.path)) return true;
  const { requests, free, syntax } = module.facts;
  if (requests.length > 0) return false;
  const isServed = SERVED_FOLDER.test(pathFrom(scope.owner.dir, module.path));
  return isServed || (syntax === "script" && free.some((name) => BROWSER_GLOBALS.includes(name)));
}

/** Whether `type` settles a module's format. It does for a program without an extension too, such as `bin/www`. */
export const followsType = (path: string): boolean =>
  ["", ".js", ".ts", ".tsx"].includes(extname(path)) && !isDeclarationFile(path);

function isCommonJs({ graph, options }: PackageContext, scope: PackageScope, module: Module): boolean {
  const { path, facts, runtime } = module;
  const isMarked = /\.c[jt]s$/.test(path) && !isDeclarationFile(path);
  if (!isMarked && (!followsType(path) || isTypeModule(scope))) return false;
  if (facts.language === "ts") {
    // A tool compiles its own config, whatever the package's format.
    return runtime.format === "commonjs" && !(facts.syntax === "esm" && isToolConfig(graph, module));
  }
  // A script with neither imports nor exports matters only because `type` would make it strict.
  return facts.syntax === "commonjs" || (facts.syntax === "script" && !isMarked && !options.mjs);
}

function obstacleOf(context: PackageContext, module: Module): Obstacle<PackageReason> | undefined {
  const { graph } = context;
  if (isToolConfig(graph, module) && !loadsEsConfig(module.path)) return { reason: "tool-config" };
  return heldByTools(context).get(module);
}

/** Nothing tells whether a test loads its data or only reads it, so data that looks like CommonJS counts. */
function isOtherCommonJs({ graph, options }: PackageContext, path: string): boolean {
  const { formats, asideKindOf } = graph.project;
  const kind = asideKindOf(path);
  if (!path.endsWith(".js") || kind === "package-manager") return false;
  if (isLoadedByNode(graph, path)) return true;
  const isPublished = !options.breaking && formats.publicationOf(path) !== undefined;
  const isLibrary = formats.isOutput(path) || (kind !== undefined && kind !== "test-data");
  return (
    (isPublished || !isLibrary) &&
    !SERVED_FOLDER.test(pathFrom(graph.project.root, path)) &&
    COMMONJS_WORD.test(textOf(graph, path))
  );
}

/** The CommonJS files that the package's code loads from folders that git ignores. */
function ignoredTargetsOf(graph: Explorer, scope: PackageScope): string[] {
  const { isListed, formats } = graph.project;
  return scope.modules.flatMap((module) =>
    module.facts.requests.flatMap((request) => {
      if (!isRelative(request.specifier)) return [];
      const target = graph.targetOf(module, request);
      const isIgnored = target.kind === "module" && !isListed(target.path) && target.path.endsWith(".js");
      return isIgnored && target.facts.syntax !== "esm" && formats.scopeOf(target.path) === scope.owner
        ? target.path
        : [];
    }),
  );
}

export function commonJsFilesOf(context: PackageContext, scope: PackageScope): CommonJsFiles {
  const { graph, options } = context;
  const { formats } = graph.project;
  const files: CommonJsFiles = { modules: [], held: new Map(), others: [] };
  const changesType = !options.mjs && !isTypeModule(scope);
  for (const path of new Set([...scope.files, ...(changesType ? ignoredTargetsOf(graph, scope) : [])])) {
    const module = graph.modules.get(path);
    if (module && !formats.isOutput(path)) {
      if (!isCommonJs(context, scope, module) || isForBrowser(graph, scope, module)) continue;
      files.modules.push(module);
      const obstacle = obstacleOf(context, module);
      if (obstacle) files.held.set(module, obstacle);
    } else if (changesType && module?.facts.syntax !== "esm" && isOtherCommonJs(context, path)) files.others.push(path);
  }
  return files;
}
