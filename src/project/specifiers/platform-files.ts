// `./Picker` means `Picker.ios.js` or `Picker.android.js`. Another importer can ask for the same set by the same name.
import { isScript } from "../../source/kinds.js";
import { stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { hasExports } from "../packages/packages.js";
import type { Router } from "../resolve/resolve.js";
import { platformSuffixOf } from "../resolve/variants.js";
import type { Example, Project } from "../types.js";

export function commonSpecifierWriter(
  { packages, environmentOf, variants }: ProjectContext,
  route: Router,
  specifierFor: Project["specifierFor"],
): Project["commonSpecifierFor"] {
  /** The files among which a specifier lets the platform choose. A written extension or a manifest's map names one file. */
  function platformFilesOf({ specifier, importer }: Example): string[] | undefined {
    const { resolution, way, alias, build, isConditional } = route(specifier, importer);
    if (resolution.kind !== "file" || !resolution.variants || build || isConditional) return undefined;
    const owner = packages.of(resolution.path);
    const isMapped = way === "imports" || (way === "package" && owner && hasExports(owner));
    if (isMapped || isScript(alias?.target ?? specifier)) return undefined;
    const { suffixes } = environmentOf(importer.path).modes[importer.loader];
    const siblings = variants.siblingsOf(resolution.path, specifier, suffixes);
    return resolution.variants.every((path) => siblings.includes(path)) ? [resolution.path, ...siblings] : undefined;
  }

  const suffixesOf = ({ importer }: Example) => environmentOf(importer.path).modes[importer.loader].suffixes;

  return (wanted, like) => {
    const { importer } = like;
    const files = platformFilesOf(wanted);
    const [target] = files ?? [];
    // With other `moduleSuffixes`, the type checker would pick another of the files.
    if (!files || !target || suffixesOf(wanted).join("/") !== suffixesOf(like).join("/")) return undefined;
    // Node completes no path in an import.
    if (importer.loader === "import" && environmentOf(importer.path).settings.interop === "node") return undefined;
    const exact = specifierFor(target, importer, like);
    const suffix = platformSuffixOf(target, suffixesOf(like));
    if (exact === undefined || !stemOf(exact).endsWith(suffix)) return undefined;
    const stem = stemOf(exact).slice(0, -suffix.length || undefined);
    return [stem.replace(/\/index$/, ""), stem].find(
      (specifier) => platformFilesOf({ specifier, importer })?.join("\0") === files.join("\0"),
    );
  };
}
