// Runs someone else's code in this process. That is no sandbox: it only keeps a mistake from hanging the run, ending it
// without a word, or printing into a patch.
import Module from "node:module";
import { createContext, Script } from "node:vm";
import * as sdk from "../../sdk/index.js";
import * as syntax from "../../sdk/syntax.js";
import { once } from "../../util/memoize.js";
import { SDK } from "./sources.js";

/** The running copy of the sdk. An installed one would have classes and caches of its own, and there may be none. */
export const SDK_MODULES: Readonly<Record<string, object>> = { [SDK]: sdk, [`${SDK}/syntax`]: syntax };

export interface Confinement {
  seconds: number;
  onOutput?: ((text: string) => void) | undefined;
}

/** Only a script can be given a time limit, but that covers all that the script calls. */
const timer = once(() => ({ script: new Script("work()"), context: createContext({ work: undefined }) }));

function withTimeLimit<T>(seconds: number, work: () => T): T {
  const { script, context } = timer();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.min(seconds * 1000, 2 ** 31 - 1), displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new Error(`it did not finish within ${seconds} s (--transform-timeout allows more)`);
  } finally {
    context.work = undefined;
  }
}

const loader = Module as unknown as { _load(specifier: string, ...rest: unknown[]): unknown };

export function confined<T>({ seconds, onOutput }: Confinement, work: () => T): T {
  const { stdout, exit } = process;
  const [write, load] = [stdout.write, loader._load];
  const printed: string[] = [];
  stdout.write = (chunk: string | Uint8Array) => printed.push(Buffer.from(chunk).toString()) > 0;
  process.exit = (code) => {
    throw new Error(`it called process.exit(${code ?? ""})`);
  };
  // jiti leaves plain CommonJS to Node.
  loader._load = (specifier, ...rest) =>
    Object.hasOwn(SDK_MODULES, specifier) ? SDK_MODULES[specifier] : load.call(loader, specifier, ...rest);
  try {
    return withTimeLimit(seconds, work);
  } finally {
    [stdout.write, process.exit, loader._load] = [write, exit, load];
    if (printed.length > 0) onOutput?.(printed.join(""));
  }
}
