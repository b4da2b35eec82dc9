import { type Module, type NewSubpath, packageNameOf, type Request } from "../../src/sdk/index.js";
import type { Flattening } from "./options.js";

/** How an importer names a module. */
export interface Address {
  specifier: string;
  /** The file that it must resolve to. */
  target?: string;
  /** It resolves only once the package has this subpath. */
  subpath?: NewSubpath;
}

/** In the style of the request that is being rewritten. */
export function addressOfFile(
  { graph: { project }, options }: Flattening,
  module: Module,
  like: Request,
  target: string,
): Address | undefined {
  const importer = module.asImporter(like);
  const example = { specifier: like.specifier, importer };
  const specifier = project.specifierFor(target, importer, example);
  // A file that names its own package, as a test of the public surface does, keeps doing so.
  const name = module.package?.name;
  const leavesName =
    name !== undefined && packageNameOf(like.specifier) === name && packageNameOf(specifier ?? "") !== name;
  if (specifier !== undefined && !leavesName) return { specifier, target };
  const subpath = options.addExports ? project.subpathFor(target, example) : undefined;
  const isSamePackage = subpath && packageNameOf(subpath.specifier) === packageNameOf(like.specifier);
  return isSamePackage ? { specifier: subpath.specifier, target, subpath } : undefined;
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
