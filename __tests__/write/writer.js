// Writes revisions in a process of its own, with a fault at the Nth call of a function of `fs`.
import fs from "node:fs";
import { writeRevisions } from "../../dist/src/write/transaction.js";

const { revisions, fault, uid, pause } = JSON.parse(fs.readFileSync(0, "utf8"));
if (uid) process.setuid(uid);
if (fault) {
  const original = fs[fault.at];
  let calls = 0;
  fs[fault.at] = (...args) => {
    if (++calls === fault.call) {
      if (fault.signal) process.kill(process.pid, fault.signal);
      if (fault.edit) fs.appendFileSync(fault.edit, "// mine\n");
      if (fault.errno) throw Object.assign(new Error("injected"), { errno: -fault.errno });
    }
    return original(...args);
  };
}
// Other threads get work only once they have started.
const onProgress = () => pause && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
try {
  await writeRevisions({ root: process.cwd(), cwd: process.cwd(), revisions, onProgress });
} catch (error) {
  console.log(`${error.path}: ${error.message}`);
}
