import { dirname } from "node:path";
import { flatMap } from "../../util/collections.js";
import { memoize } from "../../util/memoize.js";
import { isWithin, pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { hasExports, installedNameOf } from "../packages/packages.js";
import { matchSubpath } from "../packages/subpath-map.js";
import type { ResolutionPath, Router } from "../resolve/resolve.js";
import type { Importer, Package, Project } from "../types.js";
import { type Model, spellings } from "./spelling.js";
import type { SubpathIndex } from "./subpath-index.js";

interface Request {
  target: string;
  /** The target's package. */
  owner: Package | undefined;
  importer: Importer;
  model: Model | undefined;
  /** How the model gets from the importer's package into the target's, if it does. */
  precedent: ResolutionPath | undefined;
}

const fileOf = ({ resolution }: ResolutionPath) => (resolution.kind === "file" ? resolution.path : undefined);

/** Lists the allowed specifiers, the closest to the example first, and takes the first that resolves to the target. */
export function specifierWriter(
  context: ProjectContext,
  route: Router,
  subpathsOf: SubpathIndex,
): Project["specifierFor"] {
  const { packages, dependencies, builds, environmentOf } = context;

  /** The path to write for the target: its output, if the way in leads through a build. */
  const pathFor = ({ target, owner }: Request, wayIn: ResolutionPath | undefined): string | undefined =>
    owner && wayIn?.build ? builds.outputOf(owner, target, wayIn.build) : target;

  function relatives(request: Request): string[] {
    const { importer, model, precedent } = request;
    const path = pathFor(request, precedent);
    if (!path) return [];
    let way = pathFrom(dirname(importer.path), path);
    // Node reads the specifier of an import as a URL.
    if (importer.loader === "import" && environmentOf(importer.path).settings.interop === "node") {
      way = way.replace(/[%#?\t\n\r]/g, encodeURIComponent);
    }
    return spellings(context, way.startsWith("../") ? way : `./${way}`, importer, model);
  }

  function aliases(request: Request): string[] {
    const { importer, model, precedent } = request;
    const path = pathFor(request, precedent);
    if (!path) return [];
    const { abbreviate } = context.aliasesUnder(environmentOf(importer.path).tsconfig);
    const styled = spellings(context, path, importer, model).flatMap(abbreviate);
    // `"@button": ["src/button.ts"]` and `"@ui/*": ["src/ui/*.ts"]` supply the extension themselves.
    const complete = [path, stemOf(path)]
      .flatMap(abbreviate)
      .filter(({ key, target }) => !key.includes("*") || stemOf(target) !== target);
    const rank = (key: string) => (key === model?.route.key ? 0 : key === "*" ? 2 : 1);
    return [...styled, ...complete].sort((a, b) => rank(a.key) - rank(b.key)).map(({ specifier }) => specifier);
  }

  function byName(request: Request, owner: Package, name: string): string[] {
    const { target, importer, model, precedent } = request;
    const wayIn = precedent?.way === "package" ? precedent : route(name, importer);
    if (!hasExports(owner)) {
      const path = pathFor(request, wayIn);
      return [name, ...(path ? spellings(context, `${name}/${pathFrom(owner.dir, path)}`, importer, model) : [])];
    }
    const isSameBuild = (subpath: string) => {
      const { build, way } = route(name + subpath.slice(1), importer);
      if (way !== "package") return true;
      // `pkg/src/a.js` beside `pkg`, which runs from `dist`, would load a second copy of `a`.
      if (wayIn.way === "package" && fileOf(wayIn) && Boolean(build) !== Boolean(wayIn.build)) return false;
      // `"./*": "./dist/*.js"` does not promise that a bundler makes a file of each source.
      const isPattern = build && matchSubpath(owner.manifest.exports, subpath)?.capture !== undefined;
      return !isPattern || builds.outputOf(owner, target, build) !== undefined;
    };
    return subpathsOf(owner, "exports", target)
      .filter(isSameBuild)
      .map((subpath) => name + subpath.slice(1));
  }

  const namesOf = memoize(({ dir, name }: Package) =>
    [...new Set([installedNameOf(dir), name])].filter((each): each is string => Boolean(each)),
  );

  function intoPackage(request: Request): string[] {
    const { owner, importer, model } = request;
    if (!owner) return [];
    const isOwnExample =
      model?.route.way === "package" && packages.of(model.importer.path) === packages.of(importer.path);
    const imported = isOwnExample ? splitSpecifier(model.specifier).name : undefined;
    const own = namesOf(owner);
    const names = imported && imported !== own[0] ? [imported, ...own.filter((name) => name !== imported)] : own;
    return flatMap(names, (name) => {
      if (dependencies.locate(name, importer.path) !== owner.dir) return [];
      return name === imported || dependencies.isDeclared(name, importer.path) ? byName(request, owner, name) : [];
    });
  }

  function* withinPackage(request: Request): Generator<string> {
    const { target, importer, model, precedent } = request;
    const scope = packages.scopeOf(importer.path);
    if (model?.route.way === "alias") yield* aliases(request);
    if (model?.route.way === "imports" && scope) yield* subpathsOf(scope, "imports", target);
    if (precedent?.way === "package") yield* intoPackage(request);
    // `#a` names `dist/a.js` for a file that is itself compiled to `dist`; a test that names the package is not.
    if (precedent?.way === "relative" || !precedent?.build) yield* relatives(request);
    else if (isWithin(precedent.build.rootDir, importer.path)) yield* relatives({ ...request, precedent: undefined });
  }

  function* acrossPackages(request: Request): Generator<string> {
    const { target, owner, precedent } = request;
    if (precedent?.way === "relative") yield* relatives(request);
    for (const specifier of precedent?.way === "alias" ? aliases(request) : []) {
      // `paths` may only mirror the package's name for the type checker, while its `exports` decide at run time.
      const { name, subpath } = splitSpecifier(specifier);
      const isGuarded = owner && hasExports(owner) && name === owner.name;
      if (!isGuarded || subpathsOf(owner, "exports", target).includes(subpath)) yield specifier;
    }
    yield* intoPackage(request);
  }

  return (target, importer, like) => {
    const owner = packages.of(target);
    const home = packages.of(importer.path);
    const led = like && route(like.specifier, like.importer);
    const model = like && led && { route: led, file: fileOf(led), specifier: like.specifier, importer: like.importer };
    const isPrecedent = model?.file && packages.of(model.file) === owner && packages.of(model.importer.path) === home;
    const request = { target, owner, importer, model, precedent: isPrecedent ? led : undefined };
    for (const specifier of owner === home ? withinPackage(request) : acrossPackages(request)) {
      const { resolution, isConditional } = route(specifier, importer);
      if (resolution.kind !== "file" || (resolution.path !== target && resolution.declarations !== target)) continue;
      // Under another condition the specifier would mean another file than the target.
      if (!isConditional || specifier === like?.specifier) return specifier;
    }
    return undefined;
  };
}
