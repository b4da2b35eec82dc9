import * as path from "node:path";

export const pick = (name) => path[name];
