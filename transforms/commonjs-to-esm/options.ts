import { type Context, flag } from "../../src/sdk/index.js";

export const options = {
  mjs: flag("Rename the converted files to .mjs, and leave `type` as it is"),
};

/** With the options that every run has. */
export interface PackageContext extends Context<typeof options> {
  options: { mjs?: boolean; breaking?: boolean; paths?: readonly string[] };
}
