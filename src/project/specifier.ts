import { dirname } from "node:path";
import { isTypeScript } from "../source/kinds.js";
import type { Context } from "./context.js";
import { splitSpecifier } from "./dependencies.js";
import { hasExports, installedNameOf } from "./packages.js";
import { pathFrom, stemOf } from "./paths.js";
import { isRelative, type Route, type Router } from "./resolve.js";
import { type Style, spellings, styleOf } from "./spelling.js";
import type { SubpathIndex } from "./subpath-index.js";
import type { Example, Importer, Package, Project } from "./types.js";

interface Request {
  target: string;
  importer: Importer;
  like: Example | undefined;
  /** Where `like` leads. */
  model: Route | undefined;
  /** The package that it leads into. */
  modelOwner: Package | undefined;
  owner: Package | undefined;
}

const fileOf = (route: Route | undefined) => (route?.resolution.kind === "file" ? route.resolution.path : undefined);

export function specifierWriter(context: Context, route: Router, subpathsOf: SubpathIndex): Project["specifierFor"] {
  const { packages, dependencies, builds } = context;

  function styleFor({ target, importer, like, model }: Request, way: Route["way"]): Style {
    const { needsExtensions, tsconfig } = context.environmentOf(importer.path);
    const isStrict = needsExtensions && importer.loader === "import";
    // `@lib` and `icons` have no extension in any style.
    const showsStyle =
      like &&
      (isRelative(like.specifier) ||
        model?.key?.includes("*") ||
        (model?.way !== "alias" && splitSpecifier(like.specifier).subpath !== "."));
    const shown = showsStyle ? styleOf(like.specifier, fileOf(model)) : undefined;
    const isProven =
      like?.importer.path === importer.path &&
      like.importer.loader === importer.loader &&
      (model?.way === "relative" || (model?.way === "alias" && way !== "package"));
    const style = shown && (shown.extension !== "none" || !isStrict || isProven) ? shown : undefined;
    const chosen = style ?? { extension: isStrict ? "output" : "none", namesIndex: false };
    if (chosen.extension === "none" || !isTypeScript(target)) return chosen;
    const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = tsconfig?.options ?? {};
    const allowsSource = Boolean(allowImportingTsExtensions || rewriteRelativeImportExtensions);
    if (
      style &&
      isTypeScript(fileOf(model) ?? target) &&
      (style.extension === "output" || like?.importer.path === importer.path)
    )
      return style;
    // The example says nothing of TypeScript files, or comes from under another tsconfig.
    const namesSource = tsconfig ? allowsSource : style?.extension === "source" || !isTypeScript(importer.path);
    return { ...chosen, extension: namesSource ? "source" : "output" };
  }

  /** The path to write for the target: its output, if the example goes by way of a build. */
  function pathFor({ target, owner, model, modelOwner }: Request): string | undefined {
    return owner && owner === modelOwner && model?.build ? builds.outputOf(owner, target, model.build) : target;
  }

  function* relatives(request: Request): Generator<string> {
    const path =
      request.model?.way === "relative" || request.owner !== packages.of(request.importer.path)
        ? pathFor(request)
        : request.target;
    if (!path) return;
    const way = pathFrom(dirname(request.importer.path), path);
    yield* spellings(way.startsWith("../") ? way : `./${way}`, styleFor(request, "relative"));
  }

  function* aliases(request: Request): Generator<string> {
    const path = pathFor(request);
    if (!path) return;
    const table = context.aliasesUnder(context.environmentOf(request.importer.path).tsconfig);
    const styled = spellings(path, styleFor(request, "alias")).flatMap(table.abbreviate);
    // `"@button": ["src/button.ts"]` and `"@ui/*": ["src/ui/*.ts"]` supply the extension themselves.
    const complete = [path, stemOf(path), dirname(path)]
      .flatMap(table.abbreviate)
      .filter(
        ({ key, specifier }) =>
          !key.includes("*") ||
          (stemOf(specifier) === specifier && table.expand(specifier).some((alias) => alias.target === path)),
      );
    const rank = (key: string) => (key === request.model?.key ? 0 : key === "*" ? 2 : 1);
    for (const { specifier } of [...styled, ...complete].sort((a, b) => rank(a.key) - rank(b.key))) yield specifier;
  }

  function* throughManifest(request: Request, owner: Package, name: string): Generator<string> {
    if (hasExports(owner)) {
      for (const subpath of subpathsOf(owner, "exports", request.target)) yield name + subpath.slice(1);
      return;
    }
    yield name;
    const entry = request.model && request.modelOwner === owner ? request.model : route(name, request.importer);
    const path = entry.build ? builds.outputOf(owner, request.target, entry.build) : request.target;
    if (!path) return;
    const style = styleFor({ ...request, target: path }, "package");
    yield* spellings(`${name}/${pathFrom(owner.dir, path)}`, style);
  }

  function* intoPackage(request: Request, owner: Package): Generator<string> {
    const { importer, like, model } = request;
    const isOwnExample =
      like && model?.way === "package" && packages.of(like.importer.path) === packages.of(importer.path);
    const imported = isOwnExample ? splitSpecifier(like.specifier).name : undefined;
    for (const name of new Set([imported, installedNameOf(owner.dir), owner.name])) {
      if (!name || dependencies.locate(name, importer.path) !== owner.dir) continue;
      if (name !== imported && !dependencies.isDeclared(name, importer.path)) continue;
      const entry = model && request.modelOwner === owner ? model : route(name, importer);
      for (const specifier of throughManifest(request, owner, name)) {
        // `pkg/src/a.js` beside `pkg`, which runs from `dist`, would load a second copy of `a`.
        const found = route(specifier, importer);
        const isComparable = entry.way === "package" && found.way === "package" && fileOf(entry);
        if (!isComparable || Boolean(found.build) === Boolean(entry.build)) yield specifier;
      }
    }
  }

  function* candidates(request: Request): Generator<string> {
    const { importer, like, model, owner, modelOwner, target } = request;
    const way = model?.resolution.kind === "file" ? model.way : undefined;
    if (owner === packages.of(importer.path)) {
      const scope = packages.scopeOf(importer.path);
      if (way === "alias") yield* aliases(request);
      if (way === "imports" && scope) yield* subpathsOf(scope, "imports", target);
      if (way === "package" && owner && modelOwner === owner) yield* intoPackage(request, owner);
      // A relative path to the source, beside imports of the package's own build, would load a second copy.
      if (way !== "package" || modelOwner !== owner || !model?.build) yield* relatives(request);
      return;
    }
    const entersAlready =
      like && modelOwner === owner && packages.of(like.importer.path) === packages.of(importer.path);
    if (entersAlready && way === "relative") yield* relatives(request);
    if (entersAlready && way === "alias") {
      // `paths` may only mirror the package's name for the type checker, while its `exports` decide at run time.
      const isGuarded = (specifier: string) =>
        owner &&
        hasExports(owner) &&
        splitSpecifier(specifier).name === owner.name &&
        !subpathsOf(owner, "exports", target).includes(splitSpecifier(specifier).subpath);
      for (const specifier of aliases(request)) if (!isGuarded(specifier)) yield specifier;
    }
    if (owner) yield* intoPackage(request, owner);
  }

  return (target, importer, like) => {
    const model = like && route(like.specifier, like.importer);
    const modelFile = fileOf(model);
    const modelOwner = modelFile === undefined ? undefined : packages.of(modelFile);
    for (const specifier of candidates({ target, importer, like, model, modelOwner, owner: packages.of(target) })) {
      const { resolution, isConditional } = route(specifier, importer);
      if (resolution.kind !== "file" || (resolution.path !== target && resolution.declarations !== target)) continue;
      // Under another condition the specifier would mean another file than the target.
      if (!isConditional || specifier === like?.specifier) return specifier;
    }
    return undefined;
  };
}
