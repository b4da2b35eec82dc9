import type { Context, Module, Request } from "../../src/sdk/index.js";
import { count, flag, keepPrefix, list, listOf, skip } from "../../src/sdk/index.js";

export const DEFAULT_BARE_IMPORTS = 3;

/** The reasons that say "this cannot be proved safe", so that a project's tests can settle them. */
export const ALLOWABLE = ["load-effects", "cycle-order", "mocked", "augmented", "brings-augmentation"];

export const options = {
  into: list("PKG", "Also flatten this installed package's barrel"),
  prune: flag("Remove re-exports that nothing reaches, and barrels left empty"),
  moveMocks: flag("Move jest.mock and vi.mock calls to the modules that are now imported"),
  addExports: flag("Give workspace packages the subpaths that their users need"),
  bareImports: count("N", "Write at most this many bare imports for each statement, to keep a barrel's effects", {
    minimum: 0,
  }),
  allow: listOf(
    ALLOWABLE,
    "REASON",
    "Make the changes that only this reason holds back, and note each cause as unproven",
  ),
  skip,
  keepPrefix,
};

/** How `remove-barrels` narrows the rewrites to those that pay. */
export interface Limits {
  maySkip(module: Module): boolean;
  /** Whether a request for a barrel is looked at at all. */
  concerns(module: Module, request: Request, barrel: Module): boolean;
}

export interface Flattening extends Context<typeof options> {
  limits?: Limits;
}
