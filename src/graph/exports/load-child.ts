// Run as a child process by `--load`: loads one module and describes it on descriptor 3.
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { endWithParent } from "../../util/end-with-parent.js";
import { describeMembers } from "./live-members.js";
import type { ChildAnswer } from "./runtime-exports.js";

endWithParent();

const [path = "", loader] = process.argv.slice(2);
let answer: ChildAnswer;
try {
  const loaded = loader === "require" ? createRequire(path)(path) : await import(pathToFileURL(path).href);
  const prototype = Object.getPrototypeOf(loaded ?? {});
  const isInstance = typeof loaded === "object" && prototype !== null && prototype !== Object.prototype;
  answer = { members: describeMembers(loaded), isInstance, isCallable: typeof loaded === "function" };
} catch (error) {
  answer = { error: String(error instanceof Error ? error.message : error) };
}
const bytes = Buffer.from(JSON.stringify(answer));
for (let written = 0; written < bytes.length; ) written += writeSync(3, bytes, written);
// The package may have started timers or servers.
process.exit(0);
