#!/usr/bin/env node
// Node ends on an uncaught error with a stack trace and exit code 1, which under --check means that changes are pending.
// The guard is here, before any import, because loading a module can be what fails: with too many open files, say.
function fail(error) {
  const detail = process.argv.includes("--verbose") ? error?.stack : error?.message?.split("\n")[0];
  try {
    process.stderr.write(`error: Unexpected failure: ${detail ?? String(error)}\n`);
  } finally {
    // A write that is under way is undone on exit.
    process.exit(2);
  }
}

process.on("uncaughtException", fail);
process.on("unhandledRejection", fail);

// Node also ends if nothing is left to wait for, as when a thread is gone without an answer.
const failUnfinished = () => fail("the run stopped before it was complete");
process.on("beforeExit", failUnfinished);

const { main } = await import("../dist/bundle/main.js");

// Not process.exit(): that would cut off output that a pipe has not yet taken.
process.exitCode = await main(process.argv.slice(2));
process.off("beforeExit", failUnfinished);
