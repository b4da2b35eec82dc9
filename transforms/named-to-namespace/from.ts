// Which requests `--from` means.

import { isAbsolute, join, relative, sep } from "node:path";
import type { Explorer, Module, Request } from "../../src/sdk/index.js";
import { InputError, isBuiltin, withNodePrefix } from "../../src/sdk/index.js";

export type RequestMatcher = (module: Module, request: Request) => boolean;

function leadingTo(graph: Explorer, paths: ReadonlySet<string>, specifier?: string): RequestMatcher {
  return (module, request) => {
    if (request.specifier === specifier) return true;
    const resolution = graph.resolutionOf(module, request);
    return resolution.kind === "file" && (paths.has(resolution.path) || paths.has(resolution.declarations ?? ""));
  };
}

/** For a package's name or an alias that some file writes. Undefined if none does. */
function asWritten(graph: Explorer, from: string): RequestMatcher | undefined {
  let paths: Set<string> | undefined;
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      if (request.specifier !== from) continue;
      const resolution = graph.resolutionOf(module, request);
      paths ??= new Set();
      if (resolution.kind === "file") paths.add(resolution.path);
    }
  }
  return paths && leadingTo(graph, paths, from);
}

export function matcherFor(graph: Explorer, from: string): RequestMatcher {
  const { cwd } = graph.options;
  const isPath = /^\.\.?(?:[\\/]|$)/.test(from) || isAbsolute(from);
  if (isBuiltin(from))
    return (_, { specifier }) => isBuiltin(specifier) && withNodePrefix(specifier) === withNodePrefix(from);
  const written = isPath ? undefined : asWritten(graph, from);
  if (written) return written;

  // `require` completes extensions and folders, as a user may expect of a path.
  const importer = { path: join(cwd, "index.ts"), loader: "require" } as const;
  const path = (isAbsolute(from) ? relative(cwd, from) : from).replaceAll(sep, "/");
  const exact = join(cwd, path);
  if (graph.modules.has(exact)) return leadingTo(graph, new Set([exact]));
  for (const specifier of from === "" ? [] : isPath ? [`./${path}`] : [`./${path}`, from]) {
    const resolution = graph.project.resolve(specifier, importer);
    if (resolution.kind !== "file") continue;
    if (graph.fileAt(resolution.path).kind === "asset")
      throw new InputError(`--from ${from}: it is not JavaScript or TypeScript`, resolution.path);
    return leadingTo(graph, new Set([resolution.path]));
  }
  throw new InputError(
    `--from ${JSON.stringify(from)} is neither a module at that path from the working folder, nor a package that is imported or installed`,
  );
}
