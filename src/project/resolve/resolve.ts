import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, sep } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import { isDeclarationFile, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { isWithin, pathAlong, pathFrom, stemOf, withNodePrefix } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { stringsOf } from "../files/json.js";
import type { Build } from "../packages/builds.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { hasExports, manifestPathOf } from "../packages/packages.js";
import { matchSubpath, selectTarget } from "../packages/subpath-map.js";
import { typesVersionsOf } from "../packages/types-versions.js";
import type { SpecifierRoute } from "../path-types.js";
import type { Expansion } from "../tool-configs/aliases.js";
import type { Environment, Mode } from "../tsconfig/settings.js";
import type { Tsconfig } from "../tsconfig/tsconfig.js";
import type { Importer, Resolution } from "../types.js";
import type { PackageEntry } from "./package-entry.js";
import { declarationPathOf } from "./probe.js";

export interface ResolutionPath extends SpecifierRoute {
  alias?: Expansion;
  /** The file is not where a relative specifier points, but at that place in another of the `rootDirs`. */
  isMerged?: boolean;
  build?: Build | undefined;
  /** The manifest picks among several sources by condition. */
  isConditional?: boolean;
}

export type Router = (specifier: string, importer: Importer) => ResolutionPath;

const UNRESOLVED: Resolution = { kind: "unresolved" };

const typesNameOf = (name: string): string => `@types/${name.replace(/^@(.*)\//, "$1__")}`;

/** Whether a specifier starts with `./` or `../`, or is `.` or `..`. */
export const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier);

export const fileOf = ({ resolution }: ResolutionPath): string | undefined =>
  resolution.kind === "file" ? resolution.path : undefined;

/** The innermost of the `rootDirs` that holds a path. */
export const rootDirOf = (tsconfig: Tsconfig | undefined, path: string): string | undefined =>
  stringsOf(tsconfig?.options.rootDirs)
    .filter((folder) => isWithin(folder, path))
    .sort((a, b) => b.length - a.length)[0];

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

  function atPath(path: string, mode: Mode, importer?: string): PackageEntry | undefined {
    const file = probe(path, mode);
    if (file && tree.isListed(file)) return { path: file };
    const owner = packages.of(path);
    const source = owner && context.builds.sourceOf(owner, path);
    // Without a build folder in the path, `./missing.js` is just missing. So it is beside one of the project's own files
    // in a `lib` that only its name suggests to be output: `lib/a.js` does not get `src/b.js` for `./b.js`.
    const build = source?.build;
    const isBeside = importer && build && !build.isConfigured && isWithin(build.outDir, importer);
    if (source && build?.outDir !== owner?.dir && (file || !isBeside)) return source;
    return file ? { path: file } : undefined;
  }

  function relative(specifier: string, importer: string, { tsconfig }: Environment, mode: Mode): ResolutionPath {
    const path = pathAlong(dirname(importer), specifier) + (/(?:^|\/)\.{0,2}$/.test(specifier) ? sep : "");
    // Node reads a specifier as a URL: `./a%20b.js`.
    const found =
      atPath(path, mode, importer) ?? (specifier.includes("%") ? atPath(unescapeUrl(path), mode) : undefined);
    const own = found ? undefined : rootDirOf(tsconfig, path);
    if (!own) return routeTo(found, "relative", specifier, mode);
    const merged = stringsOf(tsconfig?.options.rootDirs).map((folder) =>
      atPath(join(folder, pathFrom(own, path)), mode),
    );
    return { ...routeTo(merged.find(Boolean), "relative", specifier, mode), isMerged: true };
  }

  function entryIn(folder: string | undefined, subpath: string, mode: Mode): PackageEntry | undefined {
    if (folder === undefined) return undefined;
    const owner = packages.at(folder);
    if (!owner) return atPath(join(folder, subpath), mode);
    const entry = entries.ofSubpath(owner, subpath, mode);
    if (entry || !mode.prefersTypeScript || (hasExports(owner) && !mode.checkerIgnoresExports)) return entry;
    // Types may be imported from where nothing could be loaded.
    const paths = typesVersionsOf(owner, subpath) ?? [subpath];
    return paths.map((path) => entries.sourceAt(owner, join(folder, path), mode)).find(Boolean);
  }

  /** For a subpath that has no declarations, oxc-resolver gives those of the package's main entry. */
  function installedDeclarationsOf(specifier: string, importer: string, mode: Mode): string | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const path = installed.declarationsOf(specifier, importer, mode);
    const owner = path !== undefined && subpath !== "." ? packages.of(path) : undefined;
    if (!owner || hasExports(owner) || path !== installed.declarationsOf(name, importer, mode)) return path;
    const isNamed = (each: string) => stemOf(probe(join(owner.dir, each), mode) ?? "") === stemOf(path as string);
    const isMeant =
      packages.at(join(owner.dir, subpath)) || [subpath, ...(typesVersionsOf(owner, subpath) ?? [])].some(isNamed);
    return isMeant ? path : undefined;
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
      installedDeclarationsOf(specifier, importer, mode) ??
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

  /** Where the first of these aliases leads that finds code, or else the first that finds declarations. */
  function throughAliases(aliases: readonly Expansion[], specifier: string, mode: Mode): ResolutionPath | undefined {
    let typesOnly: ResolutionPath | undefined;
    for (const alias of aliases) {
      const entry = atPath(alias.target, mode);
      // Under `baseUrl`, the package `lib/a.js` would pass for the output of `src/a.ts`.
      if (!entry || (alias.key === "*" && entry.build && !entry.build.isConfigured)) continue;
      const route: ResolutionPath = { ...routeTo(entry, "alias", specifier, mode), alias };
      if (!isDeclarationFile(entry.path)) return route;
      typesOnly ??= route;
    }
    return typesOnly;
  }

  /** `baseUrl` hides Node's `events` behind the project's `events.ts` only in code that is bundled for a browser. */
  function besideBuiltin(
    route: ResolutionPath,
    importer: string,
    environment: Environment,
  ): ResolutionPath | undefined {
    const owner = packages.of(importer);
    const [baseUrl] = stringsOf(environment.tsconfig?.options.baseUrl);
    if (!owner || !environment.hasBundler || !baseUrl || !isWithin(baseUrl, importer)) return undefined;
    if (route.resolution.kind !== "file" || route.resolution.path === importer) return undefined;
    if (context.tooling(owner).has("react-scripts")) return route;
    // Other bundlers also build for servers, where the name means no file of the project.
    return { ...route, resolution: { ...route.resolution, variants: [manifestPathOf(owner)] }, isConditional: true };
  }

  function find(specifier: string, importer: string, environment: Environment, mode: Mode): ResolutionPath {
    if (isRelative(specifier)) return relative(specifier, importer, environment, mode);
    // `pkg/a.js?raw` and `raw-loader!./a.js` are other modules than the file that they name.
    if (!/^[^?!\0]+$/.test(specifier)) return { resolution: UNRESOLVED, way: "package" };
    const aliases = packages.of(importer)?.installed
      ? []
      : context.aliasesUnder(environment.tsconfig, importer).expand(specifier);
    const best = aliases.filter(({ source }) => source !== "fallback");
    let aliased = throughAliases(best, specifier, mode);
    if (aliased?.alias?.key === "*" && isBuiltin(specifier)) aliased = besideBuiltin(aliased, importer, environment);
    const aliasedFile = aliased && fileOf(aliased);
    if (aliased && aliasedFile && !isDeclarationFile(aliasedFile)) return aliased;
    if (isAbsolute(specifier)) return routeTo(atPath(specifier, mode), "relative", specifier, mode);
    const route = (specifier.startsWith("#") ? throughImports : toPackage)(specifier, importer, mode);
    // Unlike TypeScript, some of the tools that read `paths` try every pattern.
    if (route.resolution.kind === "unresolved") return throughAliases(aliases, specifier, mode) ?? route;
    if (route.resolution.kind === "builtin" || !aliasedFile) return route;
    // `"paths": { "*": ["types/*"] }` only describes a package; the package still runs.
    return { ...route, resolution: { ...route.resolution, declarations: aliasedFile } };
  }

  /** A `browser` map of `dist/a.js` is nothing to a test that imports `../src/a.js`. */
  function asSeenBy(importer: string, specifier: string, route: ResolutionPath): ResolutionPath {
    const { resolution, way, build } = route;
    if (resolution.kind !== "file" || !resolution.variants || build) return route;
    // An alias may only mirror the package's name, which leads to the output at run time.
    const isOwnAlias = way === "alias" && splitSpecifier(specifier).name !== packages.of(resolution.path)?.name;
    const missed = way === "relative" || isOwnAlias ? variants.missedBy(resolution.path, importer) : [];
    if (missed.length === 0) return route;
    const { variants: all, ...plain } = resolution;
    const met = all.filter((path) => !missed.includes(path));
    return { ...route, resolution: met.length > 0 ? { ...plain, variants: met } : plain };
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
    return asSeenBy(path, specifier, route);
  };
}
