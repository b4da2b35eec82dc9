import { dirname } from "node:path";
import type * as Oxc from "oxc-resolver";
import { isDeclarationFile } from "../../source/kinds.js";
import { library } from "../../util/library.js";
import { memoize, once } from "../../util/memoize.js";
import type { Mode } from "../tsconfig/settings.js";

/** Installed packages are on disk as they run, so oxc-resolver can answer for them. */
export interface InstalledResolver {
  fileOf(specifier: string, importer: string, mode: Mode): string | undefined;
  /** What TypeScript reads: the `types` condition or field, `typesVersions`, a sibling, or `@types`. */
  declarationsOf(specifier: string, importer: string, mode: Mode): string | undefined;
}

const oxc = library<typeof Oxc>("oxc-resolver");

export function installedResolver(): InstalledResolver {
  const base = once(() => new (oxc().ResolverFactory)());
  const resolverFor = memoize(({ conditions, mainFields }: Mode) =>
    base().cloneWithOptions({
      conditionNames: [...conditions],
      mainFields: [...mainFields],
      extensions: [".js", ".json", ".node", ".mjs", ".cjs", ".jsx", ".ts", ".tsx"],
      nodePath: false,
    }),
  );
  return {
    fileOf: (specifier, importer, mode) => resolverFor(mode).sync(dirname(importer), specifier).path,
    declarationsOf(specifier, importer, mode) {
      const { path } = resolverFor(mode).resolveDtsSync(importer, specifier);
      return path && isDeclarationFile(path) ? path : undefined;
    },
  };
}
