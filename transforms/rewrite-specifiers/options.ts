import { type Context, choice, flag } from "../../src/sdk/index.js";

export const options = {
  extensions: choice(["add", "remove"], "Write out extensions and index files as Node needs them, or leave them out"),
  style: choice(["relative", "alias"], "Turn aliases into relative paths, or the paths that climb into aliases"),
  nodePrefix: flag("Write node: before the names of Node's own modules"),
};

export type Rewriting = Context<typeof options>;
