// Run as a child process, with a text on standard input: it exits with 0 if the parser has room to spare for it.
import { text as readAll } from "node:stream/consumers";
import { isMainThread, Worker, workerData } from "node:worker_threads";

if (isMainThread) {
  // A reading thread has 4 MB of stack; what fits in 3 MB is safe there.
  const options = { workerData: [process.argv[2], await readAll(process.stdin)], resourceLimits: { stackSizeMb: 3 } };
  new Worker(new URL(import.meta.url), options);
} else {
  const { parseScript } = await import("./parse-script.js");
  try {
    parseScript(workerData[0], workerData[1]);
  } catch (error) {
    if (error instanceof RangeError) throw error;
  }
}
