// A flag is offered only if it would work, so the imports that are left are planned again with it.
import type { Cycle, Module, Request } from "../../../src/sdk/index.js";
import { memoize } from "../../../src/sdk/index.js";
import { planCycle } from "../cycle.js";
import type { FilePlan } from "../file.js";
import { isInCycle, planFile } from "../file.js";
import type { Flattening } from "../options.js";
import { ALLOWABLE, DEFAULT_BARE_IMPORTS } from "../options.js";
import { BarrelLimits } from "./limits.js";
import type { Removal } from "./options.js";

export interface Trial {
  /** As the user would type it. */
  flag: string;
  advice: string;
  /** `reasons` are those for which the request is left. */
  frees(module: Module, request: Request, reasons: readonly string[]): boolean;
}

interface Flag {
  flag: string;
  options: Flattening["options"];
  lifts: readonly string[];
}

/** The flags that could lift these reasons, the safest first. */
function flagsFor({ options }: Removal, reasons: ReadonlySet<string>): Flag[] {
  const flags: Flag[] = [];
  if (reasons.has("not-exposed") && !options.addExports)
    flags.push({ flag: "--add-exports", options: { addExports: true }, lifts: ["not-exposed"] });
  for (const bareImports of reasons.has("load-effects") ? [1, DEFAULT_BARE_IMPORTS] : []) {
    if (bareImports > (options.bareImports ?? 0))
      flags.push({ flag: `--bare-imports ${bareImports}`, options: { bareImports }, lifts: ["load-effects"] });
  }
  const given = options.allow ?? [];
  const allowable = ALLOWABLE.filter((reason) => reasons.has(reason) && !given.includes(reason));
  // One reason often hides another.
  for (const lifts of [...allowable.map((reason) => [reason]), ...(allowable.length > 1 ? [allowable] : [])]) {
    const flag = lifts.map((reason) => `--allow ${reason}`).join(" ");
    flags.push({ flag, options: { allow: [...given, ...lifts] }, lifts });
  }
  return flags;
}

export function trialsFor(removal: Removal, reasons: ReadonlySet<string>): Trial[] {
  return flagsFor(removal, reasons).map(({ flag, options: trial, lifts }) => {
    const { flattening } = new BarrelLimits(removal, trial);
    const requestsOf = ({ rewrites }: FilePlan) => new Set(rewrites.map(({ request }) => request));
    const inFile = memoize((module: Module) => requestsOf(planFile(flattening, module)));
    const inCycle = memoize((cycle: Cycle) => requestsOf(planCycle(flattening, cycle)));
    return {
      flag,
      advice: trial.allow ? ' with --verify "npm test" --bisect, and let your tests decide' : "",
      frees(module, request, held) {
        // In a cycle, a request may be left for the fault of another.
        if (isInCycle(flattening, module, request)) return inCycle(removal.graph.cycleOf(module) as Cycle).has(request);
        return held.some((reason) => lifts.includes(reason)) && inFile(module).has(request);
      },
    };
  });
}
