import type { ProjectContext } from "./context.js";
import type { Listing } from "./files/listing.js";
import { select } from "./files/select.js";
import type { Inventory } from "./inventory-types.js";
import { exposures } from "./public-api/exposure.js";
import type { SubpathIndex } from "./specifiers/subpath-index.js";
import type { ProjectOptions } from "./types.js";

export function inventoryOf(
  context: ProjectContext,
  listing: Listing,
  subpathsOf: SubpathIndex,
  options: ProjectOptions,
): Inventory {
  const { tree } = context;
  return {
    files: tree.files,
    select: (paths, ignore) => select(tree, listing, { cwd: options.cwd, paths, ignore }),
    exposureOf: exposures(context, subpathsOf, options),
  };
}
