export type * from "./analyze/analysis.js";
export { analyze } from "./analyze/analyze.js";
export { catalog } from "./run/catalog.js";
export { type Migration, migrate, prepare } from "./run/migrate.js";
export {
  type DescribedTransform,
  describeTransforms,
  type MigrateOptions,
  resolveOptions,
} from "./run/options/request.js";
export type * from "./run/result.js";
export { toRunError } from "./run/run-error.js";
export type { Description, Job, Operands, Option, Options } from "./sdk/contract/options.js";
export type { Rename, Revision } from "./source/revision.js";
export { InputError } from "./util/input-error.js";
export { Interruption } from "./write/interruption.js";

import type { Migration } from "./run/migrate.js";

/** The unified diff that `--dry-run` prints. It is bytes, as each file keeps its own encoding in it. */
export async function patchOf(migration: Migration): Promise<Buffer> {
  return (await import("./report/patch.js")).formatPatch(migration);
}
