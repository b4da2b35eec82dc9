import { join, sep } from "node:path";

export const home = join(sep, "home");
