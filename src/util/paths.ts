import { dirname, relative, resolve, sep } from "node:path";

const NODE_MODULES = `${sep}node_modules${sep}`;

/** The path with forward slashes. */
export const toPosix = (path: string): string => (sep === "/" ? path : path.replaceAll(sep, "/"));

export const withSeparator = (folder: string): string => (folder.endsWith(sep) ? folder : folder + sep);

/** A folder is within itself. */
export const isWithin = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(withSeparator(folder));

// Node's `relative` and `resolve` normalize both of their arguments, which is slow for what is asked of every import. The two functions
// below leave only unusual paths to them.

/** An empty, `.` or `..` segment, or a backslash. */
const IRREGULAR = /(?:^|\/)\.{0,2}(?:\/|$)|\\/;

const isNormal = (path: string): boolean => path.startsWith("/") && !IRREGULAR.test(path.slice(1));

/** The way from a folder to a path, with forward slashes. */
export function pathFrom(folder: string, path: string): string {
  const prefix = withSeparator(folder);
  if (path.startsWith(prefix)) return toPosix(path.slice(prefix.length));
  if (!isNormal(folder) || !isNormal(path) || isWithin(path, folder)) return toPosix(relative(folder, path));
  return `../${pathFrom(dirname(folder), path)}`;
}

/** The path at the end of a way from a folder, which must be absolute and normalized. */
export function pathAlong(folder: string, way: string): string {
  if (way.startsWith("../")) return pathAlong(dirname(folder), way.slice(3).replace(/^\/+/, ""));
  const rest = way.startsWith("./") ? way.slice(2) : way;
  return sep === "/" && !IRREGULAR.test(rest) ? withSeparator(folder) + rest : resolve(folder, way);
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

/** `node:fs` for both `fs` and `node:fs`. */
export const withNodePrefix = (specifier: string): string => `node:${withoutNodePrefix(specifier)}`;
