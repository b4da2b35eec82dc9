// Ways to write a specifier that some tools follow and others do not. Each is used only where the example has it too.
import { dirname } from "node:path";
import { isDeclarationFile, isScript, isTypeScript } from "../../source/kinds.js";
import { stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { isRelative, type ResolutionPath, type Router } from "../resolve/resolve.js";
import { aliasRestatements } from "../tool-configs/restated-aliases.js";
import type { SpecifierRequest } from "./request.js";

const COMPLETED_EXTENSIONS = [".js", ".jsx", ".mjs", ".ts", ".tsx", ".mts"];

export function portabilityCheck(
  { tree, dependencies, environmentOf }: ProjectContext,
  route: Router,
): (specifier: string, request: SpecifierRequest) => boolean {
  const isRestated = aliasRestatements(tree);

  function hasKnownAlias(specifier: string, { alias, way }: ResolutionPath, request: SpecifierRequest): boolean {
    const { importer, model } = request;
    const known = model?.route.alias;
    if (alias?.source === "fallback") return false;
    // A path from `baseUrl` is a style of its own, and some tools put an installed package of that name first.
    if (alias?.key === "*" && alias.source !== "flag") {
      const { name } = splitSpecifier(specifier);
      const isNewName = !model || splitSpecifier(model.specifier).name !== name;
      return known?.key === "*" && !(isNewName && dependencies.locate(name, importer.path));
    }
    if (!known || way === "relative" || alias?.key === known.key || known.source === "flag") return true;
    return !isRestated(known.key, dirname(importer.path));
  }

  /** The compiler takes `./a.ts` only under an option, and rewrites it only in a relative path. */
  function hasKnownExtension(specifier: string, { importer, model }: SpecifierRequest): boolean {
    if (!isTypeScript(specifier)) return true;
    const { tsconfig, settings } = environmentOf(importer.path);
    if (!tsconfig || !isTypeScript(importer.path) || settings.stripsTypes === "yes") return true;
    const example = model && environmentOf(model.importer.path).tsconfig === tsconfig ? model.specifier : "";
    if (isTypeScript(example) && (isRelative(specifier) || !isRelative(example))) return true;
    const { allowImportingTsExtensions, rewriteRelativeImportExtensions, noEmit } = tsconfig.options;
    if (rewriteRelativeImportExtensions) return isRelative(specifier) || Boolean(noEmit);
    return Boolean(allowImportingTsExtensions);
  }

  /** Tools disagree on whether `./a` is `a.js`, `a.mjs` or `a.ts`, and on whether `./a.js` is `a.ts`. */
  function isAmbiguous(specifier: string, file: string, { way, alias }: ResolutionPath): boolean {
    if ((way !== "relative" && !alias) || !tree.isListed(file) || !isScript(file) || isDeclarationFile(file))
      return false;
    const written = alias?.target ?? specifier;
    if (isTypeScript(written) || /\.[cm]js$/.test(written)) return false;
    if (isScript(written) && !isTypeScript(file)) return false;
    const extensions = isScript(written) ? [".js"] : COMPLETED_EXTENSIONS;
    return extensions
      .map((extension) => stemOf(file) + extension)
      .some((other) => other !== file && tree.isListed(other));
  }

  return (specifier, request) => {
    const { target, importer, model } = request;
    const found = route(specifier, importer);
    if (!hasKnownAlias(specifier, found, request) || !hasKnownExtension(specifier, request)) return false;
    if (!isAmbiguous(specifier, target, found)) return true;
    return model?.file !== undefined && isAmbiguous(model.specifier, model.file, model.route);
  };
}
