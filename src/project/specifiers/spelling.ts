import { isDeclarationFile, isScript, isTypeScript } from "../../source/kinds.js";
import { outputExtensionOf, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { emittedExtensionOf } from "../packages/builds.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { hasExports } from "../packages/packages.js";
import { isRelative } from "../resolve/resolve.js";
import { emitsJavaScript, type Tsconfig } from "../tsconfig/tsconfig.js";
import type { Importer } from "../types.js";
import type { Model, SpecifierRequest } from "./request.js";

/** How the end of a specifier is written. */
interface Style {
  /** For `a.ts`: `./a`, `./a.js` or `./a.ts`. */
  extension: "none" | "output" | "source";
  /** `./a/index` rather than `./a`. */
  namesIndex: boolean;
}

/** The ways for an importer to write a path, the closest to the model first. The later ones tell `a.js` from `a/index.js`. */
export function spellings(
  context: ProjectContext,
  path: string,
  { target, importer, model }: Pick<SpecifierRequest, "target" | "importer" | "model">,
): string[] {
  if (!isScript(path)) return [path];
  const { extension, namesIndex } = styleFor(context, importer, model);
  const stem = stemOf(path);
  const { tsconfig } = context.environmentOf(target);
  const emitted =
    stem + (model?.specifier.endsWith(".jsx") && path.endsWith(".tsx") ? ".jsx" : emittedExtensionOf(path, tsconfig));
  const namesSource = extension === "source" && !isDeclarationFile(path);
  const explicit = !isCompiled(path, tsconfig) ? [path] : namesSource ? [path, emitted] : [emitted];
  // No loader adds `.mjs` or `.cjs` for certain.
  if (extension !== "none" || outputExtensionOf(path) !== ".js") return explicit;
  const folder = namesIndex ? undefined : /^(.+)[\\/]index$/s.exec(stem)?.[1];
  return [...(folder ? [folder] : []), stem, ...explicit];
}

/** The ways to write a file's path with an extension, the best first. */
export function explicitSpellings(
  context: ProjectContext,
  path: string,
  importer: Importer,
  isPath: boolean,
): string[] {
  if (!isScript(path)) return [path];
  const { tsconfig: own } = context.environmentOf(path);
  const emitted = stemOf(path) + emittedExtensionOf(path, own);
  if (isDeclarationFile(path)) return [emitted];
  if (!isCompiled(path, own)) return [path];
  const { tsconfig, settings } = context.environmentOf(importer.path);
  if (settings.stripsTypes === "yes") return [path];
  // Only tools that compile TypeScript take `./a.js` for `a.ts`, and some only in a TypeScript file.
  const isPlain = isScript(importer.path) && !isTypeScript(importer.path);
  if (isPlain && !(tsconfig && emitsJavaScript(tsconfig))) return [path];
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions, noEmit } = tsconfig?.options ?? {};
  const namesSource = rewriteRelativeImportExtensions ? isPath || noEmit : allowImportingTsExtensions;
  return namesSource ? [path, emitted] : [emitted];
}

/** The compiler renames `a.jsx` as it does a TypeScript file. */
const isCompiled = (path: string, tsconfig: Tsconfig | undefined): boolean =>
  isTypeScript(path) || Boolean(path.endsWith(".jsx") && tsconfig?.options.allowJs && emitsJavaScript(tsconfig));

function styleFor({ environmentOf, packages }: ProjectContext, importer: Importer, model: Model | undefined): Style {
  const { needsExtensions, tsconfig, settings } = environmentOf(importer.path);
  const isStrict = needsExtensions && importer.loader === "import";
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = tsconfig?.options ?? {};
  // Without a compiler, a TypeScript file is run under its own name.
  const namesSource = tsconfig
    ? allowImportingTsExtensions || rewriteRelativeImportExtensions
    : !isTypeScript(importer.path);
  const explicit: Style = {
    extension: namesSource || settings.stripsTypes === "yes" ? "source" : "output",
    namesIndex: true,
  };
  // A subpath of `exports` is a name, and says nothing of how files are spelled.
  const owner = model?.route.way === "package" && model.file ? packages.of(model.file) : undefined;
  if (!model || !showsStyle(model) || (owner && hasExports(owner))) {
    // A package that builds with a bundler may still ship its JavaScript for Node to load as it is.
    const mayBeNative = settings.format === "esm" && !isTypeScript(importer.path) && importer.loader === "import";
    return isStrict || mayBeNative ? explicit : { extension: "none", namesIndex: false };
  }

  const other = environmentOf(model.importer.path);
  const isPeer = other.tsconfig === tsconfig && other.needsExtensions === needsExtensions;
  if (isScript(model.specifier)) {
    // `./a.js` for `a.js` says nothing of how to name a TypeScript file.
    if (!isPeer || !isTypeScript(model.file ?? model.specifier)) return explicit;
    return {
      extension: isTypeScript(model.specifier) && !isDeclarationFile(model.specifier) ? "source" : "output",
      namesIndex: true,
    };
  }
  // A peer that gets by without extensions shows that something completes them, whatever the manifest suggests.
  const isSupplied = model.route.way === "package" || isScript(model.route.alias?.target ?? "");
  const getsBy = isPeer && model.importer.loader === importer.loader && !isSupplied;
  return isStrict && !getsBy ? explicit : { extension: "none", namesIndex: /(?:^|\/)index$/.test(model.specifier) };
}

/** `icons`, `#db` and `./a.css` are the same in every style. */
function showsStyle({ specifier, route, file }: Model): boolean {
  if (file ? !isScript(file) : /\.\w+$/.test(specifier) && !isScript(specifier)) return false;
  if (isRelative(specifier) || isScript(specifier)) return true;
  return route.way === "alias"
    ? Boolean(route.alias?.key.includes("*"))
    : route.way === "package" && splitSpecifier(specifier).subpath !== ".";
}
