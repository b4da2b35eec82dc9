// In a workspace, a package sees all the files of its siblings. Those who install it get only what was published.
import { join } from "node:path";
import { memoize } from "../../util/memoize.js";
import { pathFrom } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { isObject } from "../files/json.js";
import { goesToRegistry, isShipped, SHIPPED_FIELDS, splitSpecifier } from "../packages/dependencies.js";
import { rangeOf } from "../packages/packages.js";
import { packedFiles } from "../public-api/published.js";
import type { Router } from "../resolve/resolve.js";
import type { Resolver } from "../resolve/resolvers.js";
import { strictEntry } from "../resolve/strict-entry.js";
import type { Package } from "../types.js";
import { isKnownOutput, isSameBuild } from "./known-output.js";
import type { SpecifierRequest } from "./request.js";

/** Whether a new specifier still works once the importer's package is installed from the registry. */
export function publicationCheck(
  context: ProjectContext,
  route: Router,
): (specifier: string, request: SpecifierRequest, resolver: Resolver) => boolean {
  const { tree, packages, builds } = context;
  const enter = strictEntry(context);
  const isPackedBy = memoize((owner: Package) => packedFiles(tree, owner));

  /** pnpm and Yarn put the fields of `publishConfig` in place of the manifest's own. */
  const asPublished = memoize((owner: Package): Package => {
    const { publishConfig } = owner.manifest;
    return isObject(publishConfig) ? { ...owner, manifest: { ...owner.manifest, ...publishConfig } } : owner;
  });

  const withoutSources = memoize(
    (own: Resolver): Resolver => ({ ...own, conditions: own.conditions.filter((name) => !name.endsWith("source")) }),
  );

  /** `example` is how the importer gets into the package today. */
  function isPublished(
    specifier: string,
    example: string,
    owner: Package,
    request: SpecifierRequest,
    own: Resolver,
  ): boolean {
    const { target, importer } = request;
    const published = asPublished(owner);
    const resolver = withoutSources(own);
    const entrance = enter(example, importer, resolver, published);
    // The package's own name then works only through `paths`, so its build must replace it.
    if (!entrance && owner === packages.of(importer.path)) return true;
    const reached = enter(specifier, importer, resolver, published);
    if (reached?.path !== target || (entrance && !isSameBuild(entrance.build, reached.build))) return false;
    if (!reached.written) return true;
    // Such a package is packed from a folder that its build lays out.
    if (published.manifest.directory || tree.fileAt(join(owner.dir, "ng-package.json")))
      return reached.isListed === true;
    if (!isPackedBy(owner)(pathFrom(owner.dir, reached.build ? reached.written : reached.path))) return false;
    // `exports` gives the source of a subpath, and `publishConfig.exports` its output.
    const isPaired = reached.isPaired || (reached.isListed && published !== owner && !route(specifier, importer).build);
    return isKnownOutput(builds, { ...reached, isPaired }, request);
  }

  return (specifier, request, resolver) => {
    const { owner, importer, model } = request;
    const home = packages.of(importer.path);
    if (!home || !isShipped(home, importer.path) || !owner?.name || owner.installed || !goesToRegistry(owner))
      return true;
    // A devDependency must be bundled before the package is published, and so must a path or another alias.
    if (owner !== home && rangeOf(home, owner.name, SHIPPED_FIELDS) === undefined) return true;
    const isByName = (each: string) =>
      splitSpecifier(each).name === owner.name || (owner === home && each.startsWith("#"));
    const example = model && isByName(model.specifier) ? model.specifier : undefined;
    if (!isByName(specifier)) return owner === home || example === undefined;
    return isPublished(specifier, example ?? owner.name, owner, request, resolver);
  };
}
