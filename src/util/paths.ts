import { dirname, relative, sep } from "node:path";

const NODE_MODULES = `${sep}node_modules${sep}`;

export const toPosix = (path: string): string => (sep === "/" ? path : path.replaceAll(sep, "/"));

export const withSeparator = (folder: string): string => (folder.endsWith(sep) ? folder : folder + sep);

/** A folder is within itself. */
export const isWithin = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(withSeparator(folder));

/** The way from a folder to a path, with forward slashes. */
export function pathFrom(folder: string, path: string): string {
  const prefix = withSeparator(folder);
  return toPosix(path.startsWith(prefix) ? path.slice(prefix.length) : relative(folder, path));
}

/** The folder itself, then each one above it, up to and including `last`. */
export function* foldersUpFrom(folder: string, last?: string): Generator<string> {
  for (let current = folder; ; current = dirname(current)) {
    yield current;
    if (current === last || current === dirname(current)) return;
  }
}

export const isInstalled = (root: string, path: string): boolean =>
  !isWithin(root, path) || path.includes(NODE_MODULES, root.length - 1);

/** `a.d.ts` and `a.tsx` give `a`. Other kinds of file keep their extension. */
export const stemOf = (path: string): string => path.replace(/\.(?:d\.[cm]?ts|[cm]?[jt]s|[jt]sx)$/, "");

/** The extension of what the compiler makes of a script: `.mjs` for `a.mts`. */
export const outputExtensionOf = (path: string): string => `.${/\.([cm])[jt]s$/.exec(path)?.[1] ?? ""}js`;

/** `fs` for both `fs` and `node:fs`. */
export const withoutNodePrefix = (specifier: string): string => specifier.replace(/^node:/, "");

export const withNodePrefix = (specifier: string): string => `node:${withoutNodePrefix(specifier)}`;
