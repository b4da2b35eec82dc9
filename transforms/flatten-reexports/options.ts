import { type Context, count, flag, keepPrefix, list, listOf, skip } from "../../src/sdk/index.js";

export const DEFAULT_BARE_IMPORTS = 3;

/** The reasons that say "this cannot be proved safe", so that a project's tests can settle them. */
const ALLOWABLE = ["load-effects", "cycle-order", "mocked", "augmented", "brings-augmentation"];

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

export type Flattening = Context<typeof options>;
