import { type Context, list } from "../../src/sdk/index.js";

export const options = {
  except: list("FILE:NAME", "Do not let stars pass on this name of this file or package"),
};

export type Expanding = Context<typeof options>;
