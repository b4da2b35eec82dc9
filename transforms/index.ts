import type { Transform } from "../src/plan/transform.js";
import namespaceToNamed from "./namespace-to-named/index.js";

/** What `all` runs, in order. */
export const standardTransforms: readonly Transform[] = [namespaceToNamed];

export const transforms: readonly Transform[] = [...standardTransforms];
