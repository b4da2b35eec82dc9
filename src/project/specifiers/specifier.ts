import { dirname, join } from "node:path";
import { flatMap } from "../../util/collections.js";
import { memoize } from "../../util/memoize.js";
import { isWithin, pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { hasExports, installedNameOf } from "../packages/packages.js";
import { type ResolutionPath, type Router, rootDirOf } from "../resolve/resolve.js";
import type { Package, Project } from "../types.js";
import { agreementCheck } from "./agreement.js";
import { portabilityCheck } from "./portability.js";
import { requestFor, type SpecifierRequest } from "./request.js";
import { spellings } from "./spelling.js";
import type { SubpathIndex } from "./subpath-index.js";

/** Lists the allowed specifiers, the closest to the example first, and takes the first that every resolver follows to the target. */
export function specifierWriter(
  context: ProjectContext,
  route: Router,
  subpathsOf: SubpathIndex,
): Project["specifierFor"] {
  const { packages, dependencies, builds, environmentOf } = context;
  const isPortable = portabilityCheck(context, route);
  const isAgreed = agreementCheck(context, route);

  /** The path to write for the target: its output, if the way in leads through a build. */
  const pathFor = ({ target, owner }: SpecifierRequest, wayIn: ResolutionPath | undefined): string | undefined =>
    owner && wayIn?.build ? builds.outputOf(owner, target, wayIn.build) : target;

  /** `rootDirs` says that a build merges folders. Only the example shows whether paths are written as if it had. */
  function placeAmongRootDirs({ target, importer, model, precedent }: SpecifierRequest): string | undefined {
    const { tsconfig } = environmentOf(importer.path);
    const [own, other] = [rootDirOf(tsconfig, importer.path), rootDirOf(tsconfig, target)];
    if (!own || !other || own === other) return target;
    if (precedent?.isMerged) return join(own, pathFrom(other, target));
    return model?.file && rootDirOf(tsconfig, model.file) === other ? target : undefined;
  }

  function relatives(request: SpecifierRequest): string[] {
    const { importer, precedent } = request;
    const path = precedent?.build ? pathFor(request, precedent) : placeAmongRootDirs(request);
    if (!path) return [];
    let way = pathFrom(dirname(importer.path), path);
    // Node reads the specifier of an import as a URL.
    if (importer.loader === "import" && environmentOf(importer.path).settings.interop === "node") {
      way = way.replace(/[%#?\t\n\r]/g, encodeURIComponent);
    }
    return spellings(context, way.startsWith("../") ? way : `./${way}`, request);
  }

  function aliases(request: SpecifierRequest): string[] {
    const { importer, model, precedent } = request;
    const path = pathFor(request, precedent);
    if (!path) return [];
    const { abbreviate } = context.aliasesUnder(environmentOf(importer.path).tsconfig, importer.path);
    const styled = spellings(context, path, request).flatMap(abbreviate);
    // `"@button": ["src/button.ts"]` and `"@ui/*": ["src/ui/*.ts"]` supply the extension themselves.
    const complete = [path, stemOf(path)]
      .flatMap(abbreviate)
      .filter(({ key, target }) => !key.includes("*") || stemOf(target) !== target);
    const rank = (key: string) => (key === model?.route.alias?.key ? 0 : 1);
    return [...styled, ...complete].sort((a, b) => rank(a.key) - rank(b.key)).map(({ specifier }) => specifier);
  }

  function byName(request: SpecifierRequest, owner: Package, name: string): string[] {
    const { target, importer, precedent } = request;
    if (hasExports(owner)) return subpathsOf(owner, "exports", target).map((subpath) => name + subpath.slice(1));
    const path = pathFor(request, precedent?.way === "package" ? precedent : route(name, importer));
    if (!path) return [name];
    // `kit/Chip/package.json` may choose between `kit/es/Chip` and `kit/lib/Chip`, so that each tool keeps its build.
    const inner = pathFrom(owner.dir, path);
    const folder = stemOf(inner).replace(/\/index$/, "");
    const chooser = [folder, folder.replace(/^[^/]+\//, "")].find((each) => packages.at(join(owner.dir, each)));
    const spelled = spellings(context, `${name}/${inner}`, request);
    const takesFolders = importer.loader === "require" || environmentOf(importer.path).settings.interop !== "node";
    if (!chooser || !takesFolders) return [name, ...spelled];
    return chooser === folder ? [name, ...spelled, `${name}/${chooser}`] : [name, `${name}/${chooser}`, ...spelled];
  }

  const namesOf = memoize(({ dir, name }: Package) =>
    [...new Set([installedNameOf(dir), name])].filter((each): each is string => Boolean(each)),
  );

  function intoPackage(request: SpecifierRequest): string[] {
    const { owner, importer, model } = request;
    if (!owner) return [];
    const isOwnExample =
      model?.route.way === "package" && packages.of(model.importer.path) === packages.of(importer.path);
    const imported = isOwnExample ? splitSpecifier(model.specifier).name : undefined;
    const own = namesOf(owner);
    const names = imported && imported !== own[0] ? [imported, ...own.filter((name) => name !== imported)] : own;
    return flatMap(names, (name) => {
      if (dependencies.locate(name, importer.path) !== owner.dir) return [];
      if (!owner.installed && dependencies.mayBeFromRegistry(name, importer.path)) return [];
      return name === imported || dependencies.isDeclared(name, importer.path) ? byName(request, owner, name) : [];
    });
  }

  function* withinPackage(request: SpecifierRequest): Generator<string> {
    const { target, importer, model, precedent } = request;
    const scope = packages.scopeOf(importer.path);
    if (model?.route.way === "alias") yield* aliases(request);
    if (model?.route.way === "imports" && scope) yield* subpathsOf(scope, "imports", target);
    // `paths` may mirror the package's own name.
    const namesItself = precedent && model && splitSpecifier(model.specifier).name === request.owner?.name;
    if (namesItself || precedent?.way === "package") yield* intoPackage(request);
    // `#a` names `dist/a.js` for a file that is itself compiled to `dist`; a test that names the package is not.
    if (precedent?.way === "relative" || !precedent?.build) yield* relatives(request);
    else if (isWithin(precedent.build.rootDir, importer.path)) yield* relatives({ ...request, precedent: undefined });
  }

  function* acrossPackages(request: SpecifierRequest): Generator<string> {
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

  function leadsToTarget(specifier: string, request: SpecifierRequest): boolean {
    const { target, importer, model } = request;
    const found = route(specifier, importer);
    const { resolution } = found;
    if (resolution.kind !== "file" || (resolution.path !== target && resolution.declarations !== target)) return false;
    if (specifier === model?.specifier && importer.path === model.importer.path) return true;
    // Under another condition the specifier would mean another file than the target.
    if (found.isConditional && specifier !== model?.specifier) return false;
    return isPortable(specifier, request) && isAgreed(specifier, request);
  }

  return (target, importer, like) => {
    const request = requestFor(context, route, target, importer, like);
    const candidates = request.owner === packages.of(importer.path) ? withinPackage(request) : acrossPackages(request);
    for (const specifier of candidates) if (leadsToTarget(specifier, request)) return specifier;
    return undefined;
  };
}
