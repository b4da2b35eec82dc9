import { join } from "node:path";
import type { ProjectContext } from "./context.js";
import type { Listing } from "./files/listing.js";
import { namedBy, select } from "./files/select.js";
import { asideKinds } from "./files/set-aside.js";
import type { Inventory } from "./inventory-types.js";
import { exposures } from "./public-api/exposure.js";
import { listedFiles } from "./public-api/listed.js";
import type { SubpathIndex } from "./specifiers/subpath-index.js";
import type { StyleLookup } from "./tool-configs/style/types.js";
import type { ProjectOptions } from "./types.js";

export function inventoryOf(
  context: ProjectContext,
  listing: Listing,
  subpathsOf: SubpathIndex,
  options: ProjectOptions,
): Omit<Inventory, keyof StyleLookup> {
  const { tree } = context;
  const asideKindOf = asideKinds(tree, listing);
  // Any file in such a folder is set aside, whatever it is called.
  const isFolderAside = (folder: string) => ![undefined, "nested-repository"].includes(asideKindOf(join(folder, "_")));
  const fullExposureOf = exposures(context, subpathsOf, { ...options, breaking: false });
  const exposureOf = options.breaking ? exposures(context, subpathsOf, options) : fullExposureOf;
  return {
    files: tree.files,
    absent: listing.absent,
    unlisted: tree.unlisted,
    isListed: tree.isListed,
    kindAt: (path) => (tree.fileAt(path) ? "file" : tree.folderAt(path) ? "folder" : undefined),
    textOf: tree.readOnce,
    select: (paths, ignore) => select(tree, listing, { cwd: options.cwd, paths, ignore }),
    asideKindOf,
    namedBy: (paths) => namedBy(paths, options.cwd, isFolderAside),
    exposureOf,
    isGivenUp: (path) => !exposureOf(path) && fullExposureOf(path) !== undefined,
    listingOf: listedFiles(context),
  };
}
