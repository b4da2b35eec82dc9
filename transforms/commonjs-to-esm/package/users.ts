// Who loads a module from outside the project's code, and how.
import type { Module } from "../../../src/sdk/index.js";
import { isSource } from "../../../src/sdk/index.js";
import type { OutsideUsers } from "../modules/terms.js";
import type { PackageContext } from "../options.js";
import { isDescribedAsWhole } from "./declarations.js";
import { supports } from "./node-versions.js";
import { loadsEsConfig } from "./tools.js";

const NOBODY: OutsideUsers = { require: false, import: false };
const IMPORTERS: OutsideUsers = { require: false, import: true };
const BOTH: OutsideUsers = { require: true, import: true };
/** Named exports serve such users too, so they get a default only where the module has one anyway. */
const PRESUMED: OutsideUsers = { ...BOTH, isPresumed: true };

const hasExports = ({ facts }: Module): boolean => facts.commonjs !== undefined || facts.exports.length > 0;

/** Under `--breaking`, only the entries keep users: those who import them, and those whom a `require` condition names. */
function publicUsersOf({ graph, options }: PackageContext, { path }: Module): OutsideUsers {
  const publication = graph.project.formats.publicationOf(path);
  if (!publication || publication.kind === "command") return NOBODY;
  if (!options.breaking) return BOTH;
  return publication.kind === "file" ? NOBODY : { require: publication.isForRequire, import: true };
}

/** Tools, frameworks, and code that is not parsed. */
function unseenUsersOf(context: PackageContext, module: Module): OutsideUsers {
  const { graph } = context;
  const { formats, isGivenUp } = graph.project;
  const { path } = module;
  if (loadsEsConfig(path)) return IMPORTERS;
  const user = graph.unseenUserOf(module);
  const importers = graph.importersOf(module);
  if (user?.kind === "public" && user.exposure.kind !== "manifest") {
    if (user.exposure.kind === "flag") return BOTH;
    if (formats.isProgram(path) || user.exposure.kind === "published") return NOBODY;
    // `node -r ./setup.js` and `mocha --require` need `require` to work even without exports.
    return hasExports(module) || isPreloaded(context, module) ? PRESUMED : NOBODY;
  }
  if (user && "place" in user && user.kind !== "dynamic") {
    const isUnparsedCode = isSource(user.place.path) && !graph.modules.has(user.place.path);
    if (isUnparsedCode) return BOTH;
    return hasExports(module) ? PRESUMED : NOBODY;
  }
  // A private package's entry has all its users in the workspace, unless none is to be seen there.
  const seen = user?.kind === "public" ? importers.filter((each) => each.module.package !== module.package) : importers;
  if (seen.length > 0 || !hasExports(module) || isGivenUp(path)) return NOBODY;
  return { ...PRESUMED, require: supports(context, path, "require-esm") };
}

function isPreloaded({ graph }: PackageContext, module: Module): boolean {
  const commands = module.package ? graph.project.formats.commandsOf(module.package) : [];
  return commands.some((command) =>
    [...command.matchAll(/\s(?:-r|--require)[\s=]+["']?([^\s"']+)/g)].some(([, written = ""]) =>
      module.path.includes(written.replace(/^\.\//, "")),
    ),
  );
}

export function outsideUsersOf(context: PackageContext, module: Module): OutsideUsers {
  const declared = isDescribedAsWhole(context.graph, module) ? IMPORTERS : NOBODY;
  const all = [publicUsersOf(context, module), unseenUsersOf(context, module), declared];
  return {
    require: all.some((each) => each.require),
    import: all.some((each) => each.import),
    isPresumed: all.every((each) => each === NOBODY || each.isPresumed),
  };
}
