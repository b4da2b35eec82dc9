import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { entriesOf } from "../../dist/src/project/files/listing.js";
import { empty, layJson } from "./sample-project.ts";

test("a folder that is not there has no entries", () => {
  const root = layJson(empty("a.js"));
  expect([entriesOf(join(root, "missing")), entriesOf(join(root, "a.js"))]).toEqual([undefined, undefined]);
});

test("too many open files is an error, and not an unreadable folder", () => {
  const listing = new URL("../../dist/src/project/files/listing.js", import.meta.url);
  const program = `
    import fs from "node:fs";
    import { entriesOf } from ${JSON.stringify(listing)};
    try { for (;;) fs.openSync("a.js"); } catch {}
    try { entriesOf("."); } catch (error) { fs.writeSync(1, error.code); }`;
  const args = ["-c", 'ulimit -n 128; exec "$@"', "sh", process.execPath, "--input-type=module", "-e", program];
  expect(execFileSync("sh", args, { cwd: layJson(empty("a.js")), encoding: "utf8" })).toBe("EMFILE");
});
