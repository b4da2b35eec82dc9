// Other ways to write a specifier. Each leads to the same file under every resolver that follows the old one.
import { basename, dirname, extname, join } from "node:path";
import { isDeclarationFile, isScript, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import { foldersUpFrom, isWithin, outputExtensionOf, pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { isDevelopmentFile, isShipped, splitSpecifier } from "../packages/dependencies.js";
import { fileOf, isRelative, type Router } from "../resolve/resolve.js";
import type { Refusal, Respeller } from "../spelling-types.js";
import { emitsJavaScript } from "../tsconfig/tsconfig.js";
import type { Importer } from "../types.js";
import { equivalenceCheck } from "./equivalence.js";
import { portabilityCheck } from "./portability.js";
import { requestFor } from "./request.js";
import { spellings } from "./spelling.js";
import type { SubpathIndex } from "./subpath-index.js";
import { isMirroredName, writtenPaths } from "./written-path.js";

const asSpecifier = (way: string): string => (/^\.\.(?:\/|$)/.test(way) ? way : way ? `./${way}` : ".");

/** The ways from a folder to a path. `..` may only mean a folder, and `../a` also a file beside it. */
const waysTo = (folder: string, path: string): string[] =>
  isWithin(path, folder)
    ? [asSpecifier(pathFrom(folder, path)), `${pathFrom(folder, dirname(path))}/${basename(path)}`]
    : [asSpecifier(pathFrom(folder, path))];

export function respeller(context: ProjectContext, route: Router, subpathsOf: SubpathIndex): Respeller {
  const { tree, packages, dependencies, environmentOf } = context;
  const writtenPathOf = writtenPaths(context, route);
  const dissenterOf = equivalenceCheck(context, route);
  const isPortable = portabilityCheck(context, route);
  const aliasesOf = ({ path }: Importer) => context.aliasesUnder(environmentOf(path).tsconfig, path);

  /** Nx divides a repository into projects that need no manifest. */
  const projectOf = memoize((folder: string) =>
    [...foldersUpFrom(folder, tree.root)].find((each) => tree.isListed(join(each, "project.json"))),
  );
  const areNeighbours = (a: string, b: string) =>
    packages.of(a) === packages.of(b) && projectOf(dirname(a)) === projectOf(dirname(b));

  function leadsAlike(before: string, after: string, importer: Importer): boolean {
    const [today, then] = [route(before, importer).resolution, route(after, importer).resolution];
    if (today.kind !== "file" || then.kind !== "file" || today.path !== then.path) return false;
    return (
      String(today.variants) === String(then.variants) &&
      (today.declarations ?? then.declarations) === then.declarations
    );
  }

  function firstAlike(before: string, candidates: readonly string[], importer: Importer): string | Refusal {
    const alike = candidates.filter((each) => leadsAlike(before, each, importer));
    const dissenters = alike.map((each) => dissenterOf(before, each, importer));
    return (
      alike[dissenters.indexOf(undefined)] ?? { cause: alike.length > 0 ? "resolver" : "spelling", tool: dissenters[0] }
    );
  }

  /** Beside a bundler, Node still loads configs, scripts, the compiler's output and what a library ships as it is. */
  function mayRunNatively({ path, loader }: Importer): boolean {
    const { needsExtensions, settings, tsconfig } = environmentOf(path);
    if (loader === "require" || needsExtensions) return loader === "import";
    const home = packages.of(path);
    if (settings.format !== "esm" || (packages.scopeOf(path)?.manifest.type !== "module" && !/\.m[jt]s$/.test(path)))
      return false;
    if (isTypeScript(path)) return tsconfig !== undefined && emitsJavaScript(tsconfig) && "outDir" in tsconfig.options;
    const isTool = home && isDevelopmentFile(home, path) && !/\.(?:test|spec|stories)\./.test(path);
    return /\.m?js$/.test(path) && Boolean(isTool || (home && isShipped(home, path)));
  }

  /** The path that a specifier spells out, unless a pattern supplies its ending. */
  function ownPathOf(specifier: string, importer: Importer): string | undefined {
    const written = writtenPathOf(specifier, importer);
    return written !== undefined && extname(written) === extname(specifier) ? written : undefined;
  }

  return {
    shortened(specifier, importer) {
      const stem = stemOf(specifier);
      const candidates = [...new Set([stem.replace(/\/index$/, ""), stem])].filter((each) => each !== specifier);
      // No loader adds `.mjs` or `.cjs` for certain.
      if (candidates.length === 0 || outputExtensionOf(specifier) !== ".js") return specifier;
      const today = route(specifier, importer);
      const { way, resolution } = today;
      if (resolution.kind !== "file") return isRelative(specifier) ? { cause: "unresolved" } : specifier;
      // A manifest's map takes a subpath as it is written.
      const isMapped =
        way === "imports" || (way === "package" && packages.of(resolution.path)?.manifest.exports != null);
      if (isMapped || isMirroredName(context, specifier, today) || writtenPathOf(specifier, importer) === undefined)
        return specifier;
      if (mayRunNatively(importer)) return { cause: "needs-extension" };
      const request = requestFor(context, route, resolution.path, importer, { specifier, importer });
      const found = firstAlike(
        specifier,
        candidates.filter((each) => isPortable(each, request)),
        importer,
      );
      // `./a/index` beside `a.js` is as short as it gets.
      return typeof found === "string" || isScript(specifier) ? found : specifier;
    },

    relative(specifier, importer) {
      const found = route(specifier, importer);
      const target = fileOf(found);
      if (isRelative(specifier) || found.resolution.kind === "builtin") return specifier;
      if (!target) {
        const isAlias = aliasesOf(importer)
          .expand(specifier)
          .some(({ key }) => key !== "*");
        const isPackage = dependencies.isDeclared(splitSpecifier(specifier).name, importer.path);
        return specifier.startsWith("#") || (isAlias && !isPackage) ? { cause: "unresolved" } : specifier;
      }
      const owner = packages.of(target);
      if ((found.way !== "alias" && found.way !== "imports") || owner?.installed) return specifier;
      // `paths` may only mirror a package's name, or point at the types of one.
      const { name } = splitSpecifier(specifier);
      if (name === owner?.name || (isDeclarationFile(target) && dependencies.isDeclared(name, importer.path)))
        return specifier;
      if (found.isConditional) return { cause: "conditions" };
      if (!areNeighbours(importer.path, target)) return { cause: "other-package" };
      // An importer that is built too gets to the output by the way between the sources.
      const isBuiltAlong = found.build !== undefined && isWithin(found.build.rootDir, importer.path);
      const written = isBuiltAlong ? undefined : ownPathOf(specifier, importer);
      if (found.build && !isBuiltAlong && written === undefined) return { cause: "spelling" };
      const folder = dirname(importer.path);
      const request = requestFor(context, route, target, importer, { specifier, importer });
      const spelled = spellings(context, target, request).flatMap((path) => waysTo(folder, path));
      const candidates = [...(written === undefined ? [] : waysTo(folder, written)), ...spelled];
      return firstAlike(
        specifier,
        candidates.filter((each) => isPortable(each, request)),
        importer,
      );
    },

    aliased(specifier, importer) {
      const target = fileOf(route(specifier, importer));
      const written = writtenPathOf(specifier, importer);
      if (target === undefined || written === undefined) return [];
      const { abbreviate } = aliasesOf(importer);
      const scope = packages.scopeOf(importer.path);
      // `"@button": ["src/button.ts"]` and `"@ui/*": ["src/ui/*.ts"]` supply the extension themselves.
      const supplied = abbreviate(target).filter(({ key, target }) => !key.includes("*") || isScript(target));
      // `@/*` has no name for its own folder but `@/index`.
      const byIndex = isScript(specifier) ? [] : abbreviate(stemOf(target));
      const subpaths = scope ? subpathsOf(scope, "imports", target) : [];
      const lengthOf = (each: string) => each.length + (route(each, importer).alias?.key === "*" ? 1000 : 0);
      const isNew = (each: string) => {
        const { alias, isConditional } = route(each, importer);
        // Some tools put an installed package before a path from `baseUrl`.
        const isShadowed = alias?.key === "*" && dependencies.locate(splitSpecifier(each).name, importer.path);
        const isSource = isTypeScript(each) && (!isTypeScript(specifier) || !isPortable(each, request));
        const isOwnName = splitSpecifier(each).name === packages.of(target)?.name;
        return !isOwnName && !isConditional && alias?.source !== "fallback" && !isShadowed && !isSource;
      };
      const request = requestFor(context, route, target, importer, { specifier, importer });
      return [...[...abbreviate(written), ...supplied, ...byIndex].map((each) => each.specifier), ...subpaths]
        .filter((each) => isNew(each) && firstAlike(specifier, [each], importer) === each)
        .sort((a, b) => lengthOf(a) - lengthOf(b))
        .map((each) => {
          const { alias } = route(each, importer);
          return { specifier: each, key: alias?.source === "config" ? alias.key : undefined };
        });
    },

    isStrict({ path, loader }) {
      const { needsExtensions, hasBundler, settings } = environmentOf(path);
      return loader === "import" && needsExtensions && (!hasBundler || settings.interop === "node");
    },
  };
}
