import * as path from "node:path";

export const home = path.join(path.sep, "home");
