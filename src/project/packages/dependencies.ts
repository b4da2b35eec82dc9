import { basename, dirname, join, resolve } from "node:path";
import { memoize, once } from "../../util/memoize.js";
import { foldersUpFrom, isInstalled, isWithin, pathFrom } from "../../util/paths.js";
import { matchGlobs } from "../files/glob.js";
import { isObject, skimObject, stringsOf } from "../files/json.js";
import { filesUnder } from "../files/listing.js";
import type { FileTree } from "../files/tree.js";
import type { Package } from "../types.js";
import { DEPENDENCY_FIELDS, hasExports, type Packages, rangeOf } from "./packages.js";
import { acceptsMember, lowestVersionOf } from "./versions.js";
import { workspacePatternsIn } from "./workspace-patterns.js";

export interface Dependencies {
  /** The real folder of the package that `name` means in a file. */
  locate(name: string, importer: string): string | undefined;
  /** Whether the file's package asks for `name`, rather than finding it by the luck of hoisting. */
  isDeclared(name: string, importer: string): boolean;
  /** `name` is taken for a workspace member, but the package manager may install the registry's copy instead. */
  mayBeFromRegistry(name: string, importer: string): boolean;
  /** The version that is installed, or else the lowest that the file's package or the root asks for. */
  versionOf(name: string, importer: string): string | undefined;
}

export const SHIPPED_FIELDS = DEPENDENCY_FIELDS.filter((field) => field !== "devDependencies");
const NOT_SHIPPED = /(?:^|\/)(?:tests?|__tests__|e2e|scripts|examples?)\/|\.(?:test|spec|bench|stories|config)\./;

/** A private package with a `publishConfig` is made public by its release script. */
export const goesToRegistry = ({ name, manifest }: Package): boolean =>
  name !== undefined && (!manifest.private || isObject(manifest.publishConfig));

/** A test, a story, a script or a config. */
export const isDevelopmentFile = (own: Package, path: string): boolean => NOT_SHIPPED.test(pathFrom(own.dir, path));

/** Whether those who install the package run this file, as it is or once built. */
export const isShipped = (own: Package, path: string): boolean => goesToRegistry(own) && !isDevelopmentFile(own, path);

/** `@scope/name/a` gives `@scope/name` and `./a`. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const slash = specifier.indexOf("/", specifier.startsWith("@") ? specifier.indexOf("/") + 1 : 0);
  if (slash < 0) return { name: specifier, subpath: "." };
  return { name: specifier.slice(0, slash), subpath: `.${specifier.slice(slash)}` };
}

export function openDependencies(tree: FileTree, packages: Packages): Dependencies {
  const membersOf = memoize((folder: string) => workspaceMembers(tree, folder));

  function installedCopy(name: string, folders: readonly string[]): string | undefined {
    for (const folder of folders) {
      const modules = tree.folderAt(join(folder, "node_modules"));
      const found = modules && tree.folderAt(join(modules, name));
      if (found) return found;
    }
    return undefined;
  }

  /** The range that a package asks for, unless the root overrides it with a workspace member. */
  function requestedBy(own: Package, name: string): string {
    const { resolutions, overrides, pnpm } = packages.at(tree.root)?.manifest ?? {};
    const tables = [resolutions, overrides, isObject(pnpm) && pnpm.overrides].filter(isObject);
    const forced = stringsOf(tables.map((table) => table[name])).find((range) => range.startsWith("workspace:"));
    return forced ?? rangeOf(own, name) ?? "";
  }

  /** Since version 9, pnpm links a member only for a `workspace:` range, unless it is told otherwise. */
  const linksOnlyOnRequest = once(() => {
    const [workspace, npmrc] = ["pnpm-workspace.yaml", ".npmrc"].map((name) => tree.read(join(tree.root, name)));
    const setting = /^link-?workspace-?packages\s*[:=]\s*(?:true|deep)/im;
    return workspace !== undefined && !setting.test(`${workspace}\n${npmrc ?? ""}`);
  });

  function notInstalledYet(name: string, from: string, folders: readonly string[]): string | undefined {
    const own = packages.of(join(from, "package.json"));
    const range = own ? requestedBy(own, name) : "";
    const linked = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/.exec(range)?.[1];
    if (own && linked) return tree.folderAt(resolve(own.dir, linked));
    const member = /^workspace:(.+)@/.exec(range)?.[1] ?? name;
    const found = folders.map((folder) => membersOf(folder).get(member)).find(Boolean);
    return found && acceptsMember(range, skimObject(tree.read(join(found, "package.json"))).version)
      ? found
      : undefined;
  }

  const locateFrom = memoize((from: string) => {
    const folders = [...foldersUpFrom(from)];
    if (isInstalled(tree.root, from)) return memoize((name: string) => installedCopy(name, folders));
    const inside = folders.filter((folder) => isWithin(tree.root, folder));
    return memoize(
      (name: string) =>
        installedCopy(name, inside) ??
        notInstalledYet(name, from, inside) ??
        installedCopy(name, folders.slice(inside.length)),
    );
  });

  /** Folders with neither a manifest nor installed packages share the answers of the one above. */
  const anchorOf: (folder: string) => string = memoize((folder) =>
    folder === tree.root ||
    folder === dirname(folder) ||
    ["package.json", "pnpm-workspace.yaml"].some((name) => tree.fileAt(join(folder, name))) ||
    tree.folderAt(join(folder, "node_modules"))
      ? folder
      : anchorOf(dirname(folder)),
  );

  const locatorIn = memoize((folder: string) => {
    const scope = packages.scopeOf(join(folder, "package.json"));
    const locate = once(() => locateFrom(anchorOf(folder)));
    return (name: string) => (scope?.name === name && hasExports(scope) ? scope.dir : locate()(name));
  });

  return {
    locate: (name, importer) => locatorIn(dirname(importer))(name),
    isDeclared(name, importer) {
      const own = packages.of(importer);
      if (!own) return false;
      if (own.name === name || rangeOf(own, name, SHIPPED_FIELDS) !== undefined) return true;
      // Those who install a published package do not get its devDependencies.
      return !isShipped(own, importer) && rangeOf(own, name) !== undefined;
    },
    mayBeFromRegistry(name, importer) {
      const own = packages.of(importer);
      if (!own || own.name === name || !/^[\^~>=v ]*\d/.test(requestedBy(own, name))) return false;
      return linksOnlyOnRequest() && !installedCopy(name, [...foldersUpFrom(own.dir, tree.root)]);
    },
    versionOf(name, importer) {
      const folder = locatorIn(dirname(importer))(name);
      const installed = folder && skimObject(tree.read(join(folder, "package.json"))).version;
      const ranges = [packages.of(importer), packages.at(tree.root)].map((user) => user && rangeOf(user, name));
      return stringsOf([installed, ...ranges])
        .map(lowestVersionOf)
        .find(Boolean);
    },
  };
}

/** The folders of the members by name, if `folder` is a workspace's root. */
function workspaceMembers(tree: FileTree, folder: string): Map<string, string> {
  const members = new Map<string, string>();
  const patterns = workspacePatternsIn(folder)?.map((glob) => glob.replace(/^(!?)\.\//, "$1").replace(/\/+$/, ""));
  if (!patterns) return members;
  const includes = matchGlobs(patterns.filter((glob) => !glob.startsWith("!")));
  const excludes = matchGlobs(patterns.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1)));
  for (const path of filesUnder(tree.files, folder)) {
    if (!path.endsWith("package.json") || basename(path) !== "package.json") continue;
    const member = pathFrom(folder, dirname(path));
    if (member && (!includes(member) || excludes(member))) continue;
    const { name } = skimObject(tree.read(path));
    if (typeof name === "string" && !members.has(name)) members.set(name, dirname(path));
  }
  return members;
}
