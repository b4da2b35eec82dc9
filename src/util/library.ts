import { createRequire } from "node:module";
import { once } from "./memoize.js";

/**
 * A package that is loaded when it is first used. This also beats importing a CommonJS package, which makes Node scan
 * its text for names.
 */
export const library = <Exports>(name: string): (() => Exports) => once(() => createRequire(import.meta.url)(name));
