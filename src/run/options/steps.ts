// The transforms that a run names: ours, and those of others.
import { standardTransforms, transforms } from "../../../transforms/index.js";
import type { Transform } from "../../sdk/contract/transform.js";
import { InputError } from "../../util/input-error.js";
import { catalog } from "../catalog.js";
import { customStep, findTransformFile, isCustom, namesFile } from "../custom/step.js";
import type { Confinement } from "../defined/confine.js";
import { definedStep, loadDefined } from "../defined/load.js";
import { sdkSourcesOf } from "../defined/sources.js";
import { isDefined } from "../defined/step.js";
import type { Step } from "../rounds/schedule.js";

/** A name, a path, or what `defineTransform` returns. */
export type TransformChoice = string | Transform;

const NAMES = [...transforms.map(({ name }) => name), "all"];

function stepsFor(choice: TransformChoice, folder: string, confinement: Confinement): Step | readonly Step[] {
  if (typeof choice !== "string") return definedStep(choice, undefined, confinement);
  if (namesFile(choice)) {
    const step = customStep(choice, folder);
    return loadDefined(step.file, confinement) ?? step;
  }
  const found = choice === "all" ? standardTransforms : transforms.find(({ name }) => name === choice);
  if (!found) throw new InputError(`Unknown transform "${choice}".${catalog.didYouMean(choice, NAMES)}`);
  return found;
}

const identityOf = (step: Step): unknown => (isCustom(step) ? step.file : (isDefined(step) && step.definedIn) || step);

/** This runs the code of each transform that is written against the sdk. */
export function stepsOf(choices: readonly TransformChoice[], folder: string, confinement: Confinement): Step[] {
  if (choices.length === 0) throw new InputError(`Name a transform to run: ${NAMES.join(", ")}`);
  const all = [...new Set(choices)].flatMap((choice) => stepsFor(choice, folder, confinement));
  const steps = [...new Map(all.map((step) => [identityOf(step), step])).values()];
  // Reports and tallies go by the name.
  const twice = steps.find((step) => steps.some((other) => other !== step && other.name === step.name));
  if (twice) throw new InputError(`Two transforms of this run are called "${twice.name}"`);
  return steps;
}

/** Whether one of these has options that only its code can tell. Nothing is run to find that out. */
export function mayBringOptions(choices: readonly TransformChoice[], folder: string): boolean {
  return choices.some((choice) => {
    if (typeof choice !== "string") return true;
    const file = namesFile(choice) && findTransformFile(choice, folder);
    return file && sdkSourcesOf(file) !== undefined;
  });
}
