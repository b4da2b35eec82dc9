import { type Context, list } from "../../src/sdk/index.js";

export const options = { keepGlobal: list("NAME", "Keep this name on the global object") };

export type GlobalsContext = Context<typeof options>;
