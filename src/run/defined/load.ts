// Loads a transform that is written against the sdk into this process, where the graph is.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { isObject } from "../../project/files/json.js";
import type { Transform } from "../../sdk/contract/transform.js";
import { InputError } from "../../util/input-error.js";
import { describeFailure } from "../custom/failure.js";
import { type Confinement, confined, SDK_MODULES } from "./confine.js";
import { problemInDefinition } from "./definition-checks.js";
import { guarded } from "./guard.js";
import { jiti, sdkSourcesOf } from "./sources.js";
import type { DefinedStep } from "./step.js";

interface Loaded {
  /** The texts that it was loaded from. */
  version: string;
  exported?: unknown;
  failure?: string;
  /** What it printed, until a run has passed that on. */
  printed: string[];
}

/** The command line needs a transform's options before the run does, and its code should run only once. */
const loaded = new Map<string, Loaded>();

function evaluate(file: string, sources: ReadonlyMap<string, string>, seconds: number): Omit<Loaded, "version"> {
  const { cache } = createRequire(file);
  for (const path of sources.keys()) delete cache[path];
  // Loading at once makes jiti compile every ES module itself, so none of them asks Node for an installed sdk.
  const load = jiti().createJiti(file, { fsCache: false, interopDefault: false, virtualModules: SDK_MODULES });
  const printed: string[] = [];
  try {
    const exports = confined({ seconds, onOutput: (text) => printed.push(text) }, () => load(file));
    // Compiled to CommonJS and then passed on, a default export lies two deep.
    return { exported: exports?.default?.default ?? exports?.default ?? exports, printed };
  } catch (error) {
    return { failure: describeFailure(error), printed };
  }
}

export function definedStep(definition: unknown, file: string | undefined, confinement: Confinement): DefinedStep {
  const isTransform = isObject(definition) && ["name", "plan", "planProject"].some((key) => key in definition);
  const problem = isTransform
    ? problemInDefinition(definition)
    : "it must export the result of defineTransform() as its default";
  if (problem) throw new InputError(`the transform cannot be loaded: ${problem}`, file);
  return guarded(definition as Transform, file, confinement);
}

/** Undefined if the file holds a transform for jscodeshift. */
export function loadDefined(path: string, confinement: Confinement): DefinedStep | undefined {
  const file = realpathSync(path);
  const sources = sdkSourcesOf(file);
  if (!sources) return undefined;
  const version = [...sources.values()].join("\0");
  const known = loaded.get(file);
  const current = known?.version === version ? known : { version, ...evaluate(file, sources, confinement.seconds) };
  loaded.set(file, current);
  const { onOutput } = confinement;
  if (onOutput) for (const text of current.printed.splice(0)) onOutput(text);
  if (current.failure) throw new InputError(`the transform cannot be loaded: ${current.failure}`, file);
  return typeof current.exported === "function" ? undefined : definedStep(current.exported, file, confinement);
}
