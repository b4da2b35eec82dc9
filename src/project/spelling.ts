import { isDeclarationFile, isScript, isTypeScript } from "../source/kinds.js";
import { outputExtensionOf, stemOf } from "./paths.js";

/** How the end of a specifier is written. */
export interface Style {
  /** For `a.ts`: `./a`, `./a.js` or `./a.ts`. */
  extension: "none" | "output" | "source";
  /** `./a/index` rather than `./a`. */
  namesIndex: boolean;
}

/** The style that a specifier shows. One that names a stylesheet or a component shows none. */
export function styleOf(specifier: string, file: string | undefined): Style | undefined {
  const namesIndex = /(?:^|\/)index$/.test(stemOf(specifier));
  if (isScript(specifier)) {
    const isSource = isDeclarationFile(specifier) ? false : /\.(?:[cm]?ts|[jt]sx)$/.test(specifier);
    return { extension: isSource ? "source" : "output", namesIndex };
  }
  return file && !isScript(file) ? undefined : { extension: "none", namesIndex };
}

/** The ways to write a path in a style, the closest first. The later ones tell `a.js` from `a.ts` or `a/index.js`. */
export function spellings(path: string, { extension, namesIndex }: Style): string[] {
  if (!isScript(path)) return [path];
  const stem = stemOf(path);
  const output = isTypeScript(path) ? stem + outputExtensionOf(path) : path;
  const explicit = extension === "source" && !isDeclarationFile(path) ? [path] : [output];
  // No loader adds `.mjs` or `.cjs` for certain.
  if (extension !== "none" || outputExtensionOf(path) !== ".js") return explicit;
  const folder = namesIndex ? undefined : /^(.+)[\\/]index$/s.exec(stem)?.[1];
  return [...(folder ? [folder] : []), stem, ...explicit];
}
