import type { Context } from "../../../src/sdk/index.js";
import { list } from "../../../src/sdk/index.js";
import { options as flattening } from "../options.js";

const { allow, bareImports, addExports, into, skip, keepPrefix } = flattening;

export const options = {
  only: list("GLOB", "Take only these barrels, and leave the others as they are"),
  allow,
  bareImports,
  addExports,
  into,
  skip,
  keepPrefix,
};

export type Removal = Context<typeof options>;
