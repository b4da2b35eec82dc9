import { createRequire } from "node:module";
import { dirname } from "node:path";
import type * as Oxc from "oxc-resolver";
import { isDeclarationFile } from "../source/kinds.js";
import { memoize, once } from "./memoize.js";
import type { Mode } from "./settings.js";

/** Installed packages are on disk as they run, so oxc-resolver can answer for them. */
export interface InstalledResolver {
  fileOf(specifier: string, importer: string, mode: Mode): string | undefined;
  /** What TypeScript reads: the `types` condition or field, `typesVersions`, a sibling, or `@types`. */
  declarationsOf(specifier: string, importer: string, mode: Mode): string | undefined;
}

export function installedResolver(): InstalledResolver {
  const base = once(() => {
    const { ResolverFactory }: typeof Oxc = createRequire(import.meta.url)("oxc-resolver");
    return new ResolverFactory();
  });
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
