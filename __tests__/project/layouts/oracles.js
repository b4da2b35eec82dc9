// Node's and TypeScript's own resolvers. Each takes a specifier and gives the real path of a file, or undefined.
import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

// TypeScript 7 has no API to call, and no longer has `moduleResolution: node10`.
const ts = createRequire(import.meta.url)("typescript5");

/** The second argument of `import.meta.resolve` needs `--experimental-import-meta-resolve`. */
export function nodeResolver(importer, loader) {
  return (specifier) => {
    try {
      const path =
        loader === "require"
          ? createRequire(importer).resolve(specifier)
          : fileURLToPath(import.meta.resolve(specifier, pathToFileURL(importer).href));
      return fs.statSync(path).isFile() ? fs.realpathSync(path) : undefined;
    } catch (error) {
      if (!error.code) throw error;
      return undefined;
    }
  };
}

export function typeScriptResolver(importer, loader, tsconfig) {
  const { options } = ts.getParsedCommandLineOfConfigFile(tsconfig, {}, ts.sys);
  const isNode10 = ts.getEmitModuleResolutionKind(options) === ts.ModuleResolutionKind.Node10;
  // Given a mode, `node10` would read `exports`, as it does only for a `resolution-mode` attribute.
  const mode = isNode10 ? undefined : ts.ModuleKind[loader === "require" ? "CommonJS" : "ESNext"];
  return (specifier) => {
    const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, ts.sys, undefined, undefined, mode);
    // Without `allowImportingTsExtensions` the compiler finds `./a.ts`, and then reports it.
    if (!resolvedModule || (resolvedModule.resolvedUsingTsExtension && /\.tsx?$/.test(specifier))) return undefined;
    return fs.realpathSync(resolvedModule.resolvedFileName);
  };
}
