import { type MigrateOptions, type Migration, prepare } from "../index.js";
import { printOutcome } from "./output.js";
import { progressLine } from "./terminal.js";
import { tuningV8 } from "./v8.js";

/** Runs a migration, prints what came of it and returns the exit code. `approve` is asked before writing. */
export async function execute(
  options: MigrateOptions,
  approve?: (migration: Migration) => Promise<boolean>,
): Promise<number> {
  const progress = progressLine();
  const migration = await prepare({
    ...options,
    onProgress: tuningV8(progress.show),
    onOutput: progress.print,
  }).finally(progress.clear);
  const isApproved = !approve || (await approve(migration));
  const result = isApproved ? await migration.write().finally(progress.clear) : migration.result;
  await printOutcome(migration, result);
  if (result.errors.length > 0) return 2;
  return migration.options.check && result.files.length > 0 ? 1 : 0;
}
