// Who loads a module from outside the project's code, and how.
import { join } from "node:path";
import type { Explorer, Module } from "../../../src/sdk/index.js";
import { isSource } from "../../../src/sdk/index.js";
import type { OutsideUsers } from "../modules/terms.js";
import type { PackageContext } from "../options.js";
import { isDescribedAsWhole } from "./declarations.js";
import { enginesOf, isPromised, supports } from "./node-versions.js";
import { loadsEsConfig } from "./tools.js";

const NOBODY: OutsideUsers = { require: false, import: false };
const IMPORTERS: OutsideUsers = { require: false, import: true };
const BOTH: OutsideUsers = { require: true, import: true };

const hasExports = ({ facts }: Module): boolean => facts.commonjs !== undefined || facts.exports.length > 0;

/** Under `--breaking` only the entries keep their users, and those who `require` them only if the manifest allows for it. */
function publicUsersOf({ graph, options }: PackageContext, module: Module): OutsideUsers {
  const publication = graph.project.formats.publicationOf(module.path);
  if (!publication || publication.kind === "command") return NOBODY;
  // A file that is only published along with the rest, such as a test, and that exports nothing, has nothing to serve.
  if (publication.kind === "file" && !hasExports(module)) return NOBODY;
  if (!options.breaking) return BOTH;
  if (publication.kind === "file") return NOBODY;
  return {
    require: publication.isForRequire || isPromised(enginesOf(graph.project, module.path), "require-esm"),
    import: true,
  };
}

/** Whether a script hands the file to `-r` or `--require`. */
function isPreloaded(graph: Explorer, { path, package: owner }: Module): boolean {
  if (!owner) return false;
  const importer = { path: join(owner.dir, "package.json"), loader: "require" } as const;
  return graph.project.formats
    .commandsOf(owner)
    .flatMap((command) => [...command.matchAll(/\s(?:-r|--require)[\s=]+["']?([^\s"']+)/g)])
    .map(([, written]) => graph.project.resolve(`./${written}`, importer))
    .some((resolution) => resolution.kind === "file" && resolution.path === path);
}

/** The users that we know to exist and cannot edit: those of `--public`, code that is not parsed, and some tools. */
function knownUsersOf(graph: Explorer, module: Module): OutsideUsers {
  const user = graph.unseenUserOf(module);
  if (user?.kind === "public" && user.exposure.kind === "flag") return BOTH;
  if (user?.kind === "mentioned" && isSource(user.place.path) && !graph.modules.has(user.place.path)) return BOTH;
  if (loadsEsConfig(module.path) || isDescribedAsWhole(graph, module)) return IMPORTERS;
  return user && isPreloaded(graph, module) ? { require: true, import: false, isPresumed: true } : NOBODY;
}

/** Whether a tool or a framework may load the module for its exports: because it is named, or because nothing else does. */
function mayHaveUsers(graph: Explorer, module: Module): boolean {
  const { formats, isGivenUp } = graph.project;
  if (!hasExports(module) || formats.isProgram(module.path) || loadsEsConfig(module.path)) return false;
  const user = graph.unseenUserOf(module);
  const importers = graph.importersOf(module);
  if (!user || user.kind === "dynamic") return importers.length === 0 && !isGivenUp(module.path);
  if (user.kind !== "public" || user.exposure.kind !== "manifest") return true;
  // A private package's entry has all its users in the workspace, unless none is to be seen there.
  return importers.every((each) => each.module.package === module.package);
}

export function outsideUsersOf(context: PackageContext, module: Module): OutsideUsers {
  const { graph } = context;
  // Where Node cannot `require` an ES module, a loader that works for this package uses `import`.
  const presumed = { require: supports(context, module.path, "require-esm"), import: true, isPresumed: true };
  const all = [
    publicUsersOf(context, module),
    knownUsersOf(graph, module),
    mayHaveUsers(graph, module) ? presumed : NOBODY,
  ];
  return {
    require: all.some((each) => each.require),
    import: all.some((each) => each.import),
    isPresumed: all.every((each) => each === NOBODY || each.isPresumed),
  };
}
