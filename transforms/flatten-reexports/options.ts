import { type Context, flag, keepPrefix, list, skip } from "../../src/sdk/index.js";

export const options = {
  into: list("PKG", "Also flatten this installed package's barrel"),
  prune: flag("Remove re-exports that nothing reaches, and barrels left empty"),
  moveMocks: flag("Move jest.mock and vi.mock calls to the modules that are now imported"),
  addExports: flag("Give workspace packages the subpaths that their users need"),
  skip,
  keepPrefix,
};

export type Flattening = Context<typeof options>;
