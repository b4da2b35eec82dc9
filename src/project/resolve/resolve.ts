import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import { isDeclarationFile, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { isWithin, pathFrom, withNodePrefix } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { stringsOf } from "../files/json.js";
import type { Build } from "../packages/builds.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { hasExports } from "../packages/packages.js";
import { matchSubpath, selectTarget } from "../packages/subpath-map.js";
import type { Environment, Mode } from "../tsconfig/settings.js";
import type { Importer, Resolution } from "../types.js";
import type { PackageEntry } from "./package-entry.js";
import { declarationPathOf } from "./probe.js";

/** A resolution, and the way that led to it. */
export interface ResolutionPath {
  resolution: Resolution;
  way: "relative" | "alias" | "imports" | "package";
  /** The key of the alias. */
  key?: string;
  /** The specifier names this build's output, and the resolution is its source. */
  build?: Build | undefined;
  /** The manifest picks among several sources by condition. */
  isConditional?: boolean;
}

export type Router = (specifier: string, importer: Importer) => ResolutionPath;

const UNRESOLVED: Resolution = { kind: "unresolved" };

const typesNameOf = (name: string): string => `@types/${name.replace(/^@(.*)\//, "$1__")}`;

export const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier);

export function router(context: ProjectContext): Router {
  const { tree, packages, dependencies, entries, variants, installed, probe } = context;

  const plainResolution = memoize((path: string): Resolution & { kind: "file" } => {
    const declarations = isTypeScript(path) ? undefined : tree.fileAt(declarationPathOf(path));
    return declarations ? { kind: "file", path, declarations } : { kind: "file", path };
  });

  function routeTo(
    entry: PackageEntry | undefined,
    way: ResolutionPath["way"],
    specifier: string,
    mode: Mode,
  ): ResolutionPath {
    if (!entry) return { resolution: UNRESOLVED, way };
    const { path, build, declarations, variants: conditional = [] } = entry;
    const others = [...conditional, ...variants.ofFile(path, specifier, mode.suffixes)];
    let resolution = plainResolution(path);
    if (declarations) resolution = { ...resolution, declarations };
    if (others.length > 0) resolution = { ...resolution, variants: [...new Set(others)] };
    return { resolution, way, build, isConditional: conditional.length > 0 };
  }

  function atPath(path: string, mode: Mode): PackageEntry | undefined {
    const file = probe(path, mode);
    if (file && tree.isListed(file)) return { path: file };
    const owner = packages.of(path);
    const source = owner && context.builds.sourceOf(owner, path);
    // Without a build folder in the path, `./missing.js` is just missing.
    if (source && source.build?.outDir !== owner?.dir) return source;
    return file ? { path: file } : undefined;
  }

  function relative(
    specifier: string,
    importer: string,
    { tsconfig }: Environment,
    mode: Mode,
  ): PackageEntry | undefined {
    const path = resolve(dirname(importer), specifier) + (/(?:^|\/)\.{0,2}$/.test(specifier) ? sep : "");
    const found = atPath(path, mode);
    if (found) return found;
    // Node reads a specifier as a URL: `./a%20b.js`.
    const decoded = specifier.includes("%") ? atPath(unescapeUrl(path), mode) : undefined;
    if (decoded) return decoded;
    const rootDirs = stringsOf(tsconfig?.options.rootDirs);
    const own = rootDirs.find((folder) => isWithin(folder, path));
    return own ? rootDirs.map((folder) => atPath(join(folder, pathFrom(own, path)), mode)).find(Boolean) : undefined;
  }

  function entryIn(folder: string | undefined, subpath: string, mode: Mode): PackageEntry | undefined {
    if (folder === undefined) return undefined;
    const owner = packages.at(folder);
    return owner ? entries.ofSubpath(owner, subpath, mode) : atPath(join(folder, subpath), mode);
  }

  function enter(
    specifier: string,
    folder: string | undefined,
    importer: string,
    mode: Mode,
  ): PackageEntry | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const owner = folder === undefined ? undefined : packages.at(folder);
    const entry = entryIn(folder, subpath, mode);
    if (owner && (!owner.installed || (hasExports(owner) && !entry))) return entry;
    // oxc-resolver gives up on a manifest in UTF-16, the importer's included; our own reading stands in.
    const declarations =
      installed.declarationsOf(specifier, importer, mode) ??
      entry?.declarations ??
      entryIn(dependencies.locate(typesNameOf(name), importer), subpath, mode)?.path;
    const path = installed.fileOf(specifier, importer, mode) ?? entry?.path ?? declarations;
    if (!path) return undefined;
    return { path, declarations: declarations === path ? undefined : declarations, variants: entry?.variants ?? [] };
  }

  const packageRoutes = memoize((_: Mode) => memoize((_folder: string) => new Map<string, ResolutionPath>()));

  function toPackage(specifier: string, importer: string, mode: Mode): ResolutionPath {
    if (isBuiltin(specifier) || specifier.startsWith("node:")) {
      return { resolution: { kind: "builtin", name: withNodePrefix(specifier) }, way: "package" };
    }
    const { name } = splitSpecifier(specifier);
    const folder = dependencies.locate(name, importer);
    const anchor = folder ?? dependencies.locate(typesNameOf(name), importer);
    if (!anchor) return { resolution: UNRESOLVED, way: "package" };
    const routes = packageRoutes(mode)(anchor);
    const route =
      routes.get(specifier) ?? routeTo(enter(specifier, folder, importer, mode), "package", specifier, mode);
    routes.set(specifier, route);
    const replaced = variants.ofPackage(specifier, importer);
    if (replaced.length === 0 || route.resolution.kind !== "file") return route;
    return {
      ...route,
      resolution: { ...route.resolution, variants: [...(route.resolution.variants ?? []), ...replaced] },
    };
  }

  const importRoutes = memoize((_: Mode) => new Map<string, ResolutionPath>());

  function throughImports(specifier: string, importer: string, mode: Mode): ResolutionPath {
    const scope = packages.scopeOf(importer);
    const match = scope && matchSubpath(scope.manifest.imports, specifier);
    if (!scope || !match) return { resolution: UNRESOLVED, way: "imports" };
    const known = importRoutes(mode).get(scope.dir + specifier);
    if (known) return known;
    const follow = (target: string) => {
      const { resolution } = toPackage(target, importer, mode);
      return resolution.kind === "file" ? { path: resolution.path } : undefined;
    };
    const entry = entries.ofMatch(scope, match, mode, follow);
    const target = selectTarget(match, new Set(mode.conditions));
    const isRenamed = target && !target.startsWith("./") && !entry?.variants?.length;
    const route = isRenamed ? toPackage(target, importer, mode) : routeTo(entry, "imports", specifier, mode);
    importRoutes(mode).set(scope.dir + specifier, route);
    return route;
  }

  function find(specifier: string, importer: string, environment: Environment, mode: Mode): ResolutionPath {
    if (isRelative(specifier))
      return routeTo(relative(specifier, importer, environment, mode), "relative", specifier, mode);
    // `pkg/a.js?raw` and `raw-loader!./a.js` are other modules than the file that they name.
    if (!/^[^?!\0]+$/.test(specifier)) return { resolution: UNRESOLVED, way: "package" };
    let typesOnly: ResolutionPath | undefined;
    for (const { key, target } of packages.of(importer)?.installed
      ? []
      : context.aliasesUnder(environment.tsconfig).expand(specifier)) {
      // `baseUrl` does not hide Node's `events` behind the project's `events.ts`.
      const entry = key === "*" && isBuiltin(specifier) ? undefined : atPath(target, mode);
      if (!entry) continue;
      const route: ResolutionPath = { ...routeTo(entry, "alias", specifier, mode), key };
      if (!isDeclarationFile(entry.path)) return route;
      typesOnly ??= route;
    }
    if (isAbsolute(specifier)) return routeTo(atPath(specifier, mode), "relative", specifier, mode);
    const route = (specifier.startsWith("#") ? throughImports : toPackage)(specifier, importer, mode);
    if (typesOnly?.resolution.kind !== "file") return route;
    // `"paths": { "*": ["types/*"] }` only describes a package; the package still runs.
    if (route.resolution.kind !== "file") return route.resolution.kind === "builtin" ? route : typesOnly;
    return { ...route, resolution: { ...route.resolution, declarations: typesOnly.resolution.path } };
  }

  /** The files of one folder and environment share their answers. */
  const routesIn = memoize((_: Environment) =>
    memoize((_folder: string) => ({
      import: new Map<string, ResolutionPath>(),
      require: new Map<string, ResolutionPath>(),
    })),
  );
  const routesOf = memoize((importer: string) => routesIn(context.environmentOf(importer))(dirname(importer)));

  return (specifier, { path, loader }) => {
    const routes = routesOf(path)[loader];
    let route = routes.get(specifier);
    if (!route) {
      const environment = context.environmentOf(path);
      route = find(specifier, path, environment, environment.modes[loader]);
      routes.set(specifier, route);
    }
    return route;
  };
}
