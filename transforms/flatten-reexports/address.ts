import { type Module, type NewSubpath, packageNameOf, type Request } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";

/** How an importer names a module. */
export interface Address {
  specifier: string;
  /** The file that it must resolve to. */
  target?: string;
  /** It resolves only once the package has this subpath. */
  subpath?: NewSubpath;
  /** It leaves the choice among platform files to the bundler, and `target` is one of them. */
  isCommonName?: boolean;
}

export const exampleOf = (module: Module, request: Request) => ({
  specifier: request.specifier,
  importer: module.asImporter(request),
});

/** What `--add-exports` would give to the package that a request names, so that it can name this file instead. */
export function newSubpathFor(
  { graph }: Flattening,
  module: Module,
  like: Request,
  target: string,
): NewSubpath | undefined {
  const subpath = graph.project.subpathFor(target, exampleOf(module, like));
  return subpath && packageNameOf(subpath.specifier) === packageNameOf(like.specifier) ? subpath : undefined;
}

/** In the style of the request that is being rewritten. */
export function addressOfFile(context: Flattening, module: Module, like: Request, target: string): Address | undefined {
  const { project } = context.graph;
  const specifier = project.specifierFor(target, module.asImporter(like), exampleOf(module, like));
  // A file that names its own package, as a test of the public surface does, keeps doing so.
  const name = module.package?.name;
  const leavesName =
    name !== undefined && packageNameOf(like.specifier) === name && packageNameOf(specifier ?? "") !== name;
  if (specifier !== undefined && !leavesName) return { specifier, target };
  const subpath = context.options.addExports ? newSubpathFor(context, module, like, target) : undefined;
  return subpath && { specifier: subpath.specifier, target, subpath };
}

/** How `module` can name what another module's request names. */
export function addressOfRequest(
  context: Flattening,
  module: Module,
  like: Request,
  other: { module: Module; request: Request },
): Address | undefined {
  const { graph } = context;
  const { specifier } = other.request;
  const resolution = graph.resolutionOf(other.module, other.request);
  if (resolution.kind === "builtin") return { specifier };
  if (resolution.kind === "file" && resolution.variants) {
    const common = graph.project.commonSpecifierFor(exampleOf(other.module, other.request), exampleOf(module, like));
    if (common !== undefined) return { specifier: common, target: resolution.path, isCommonName: true };
  }
  const packageName = packageNameOf(specifier);
  const isPackage =
    resolution.kind === "file"
      ? graph.project.packageOf(resolution.path)?.name === packageName
      : packageName !== undefined;
  // A package keeps the name that the barrel knows it by, so each of its conditions keeps applying.
  if (packageName && isPackage && packageName !== module.package?.name) {
    const isShared = graph.project.sharesDependency(
      specifier,
      other.module.asImporter(other.request),
      module.asImporter(like),
    );
    if (isShared) return { specifier, target: resolution.kind === "file" ? resolution.path : undefined };
  }
  // `./logo.svg?react` tells a bundler how to load the file.
  const [, path = "", query] = /^([^?]+)(\?.*)$/.exec(specifier) ?? [];
  const file = query ? graph.project.resolve(path, other.module.asImporter(other.request)) : resolution;
  const address = file.kind === "file" ? addressOfFile(context, module, like, file.path) : undefined;
  if (!address || !query) return address;
  return address.subpath ? undefined : { specifier: address.specifier + query };
}
