import os from "node:os";
import { InputError, Interruption, type MigrateOptions, resolveOptions, toRunError } from "../index.js";
import { executeAnalysis, printAnalysisFailure } from "./analyze.js";
import { readArguments } from "./arguments.js";
import { execute } from "./execute.js";
import { formatList } from "./list.js";
import { printFailure } from "./output.js";
import { helpFor } from "./parser.js";
import { hasColor, tolerateClosedPipes } from "./terminal.js";
import { packageVersion } from "./version.js";

/** Runs a command line and returns its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  tolerateClosedPipes();
  let options: MigrateOptions = {};
  let fail = printFailure;
  try {
    if (args.length === 0) {
      const isInteractive = process.stdin.isTTY && process.stdout.isTTY;
      return isInteractive ? await (await import("./picker.js")).pick() : print(await helpFor(undefined));
    }
    const invocation = readArguments(args);
    switch (invocation.action) {
      case "help":
        return print(await helpFor(invocation.command));
      case "version":
        return print(`${packageVersion()}\n`);
      case "list":
        return print(formatList(hasColor(process.stdout)));
      case "analyze":
      case "migrate":
        if (invocation.action === "analyze") fail = printAnalysisFailure;
        // A failure is reported as the flags ask and, once it has been read, as the config does.
        options = invocation.options;
        options = resolveOptions(options);
        if (invocation.action === "analyze") return await executeAnalysis(invocation.options, invocation.page);
        return await execute(invocation.options);
    }
  } catch (error) {
    if (error instanceof Interruption) return endBy(error);
    const isExpected = error instanceof InputError;
    fail(isExpected ? toRunError(error, process.cwd()) : { message: describeUnexpected(error, options) }, options);
    return 2;
  }
}

function describeUnexpected(error: unknown, { verbose }: MigrateOptions): string {
  const { message = String(error), stack = message } = (error ?? {}) as Partial<Error>;
  if (verbose) return `Unexpected failure: ${stack}`;
  const advice = /EMFILE|too many open files/i.test(message) ? "raise `ulimit -n`" : "--verbose shows where";
  return `Unexpected failure: ${message.split("\n")[0]} (${advice})`;
}

function print(text: string): number {
  process.stdout.write(text);
  return 0;
}

/** A shell only stops its script for a child that died of the signal. */
function endBy({ message, signal }: Interruption): number {
  process.stderr.write(`${message}\n`, () => process.kill(process.pid, signal));
  return 128 + os.constants.signals[signal];
}
