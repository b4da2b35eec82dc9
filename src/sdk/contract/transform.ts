import type { EagerFact, Span } from "../../facts/types.js";
import type { Module, Place } from "../../graph/module.js";
import type { Explorer } from "../questions/explorer.js";
import type { Change } from "./change.js";
import { componentReasons } from "./components.js";
import type { Obstacle } from "./obstacle.js";
import type { Description, Operands, Options, Reason, Values } from "./options.js";

/**
 * `left` is a finding. So is `kept`: what the change at that place leaves behind, which no later round can tell.
 * A `note` reports something although nothing was left. Those two are remembered from the round that made them.
 */
export interface Report<Id extends string = string> extends Obstacle<Id> {
  kind: "left" | "kept" | "note";
  at: Place;
  /** On what is kept: the place of the conversion that leaves it behind, if that is not `at`. */
  keptBy?: Place;
  /** On a note: the obstacle that a change was made in spite of. `--bisect` suspects these first. */
  overrules?: Obstacle;
}

/** What a transform is handed in each round. */
export interface Context<O extends Options = Options> {
  graph: Explorer;
  options: Values<O>;
  /** Whether this run may edit a module, or this part of it. */
  canEdit(module: Module, span?: Span): boolean;
  /** Whether this run may edit or rename a file that need not be a module. */
  canEditFile(path: string): boolean;
  /** A path as reports show it. */
  show(path: string): string;
  /** Whether `--bisect` forbids overruling this obstacle, whatever the options allow. */
  isWithheld?(obstacle: Obstacle): boolean;
}

/** A barrel that stays, with its root cause as a finding at the barrel. */
export interface HeldBarrel<Id extends string = string> {
  report: Report<Id>;
  /** How many imports still load it, and how many modules each of them loads through it. */
  imports: number;
  modules: number;
}

/** The findings as `review` has completed them, and the barrels that they hold. */
export interface Review<Id extends string = string> {
  left: Report<Id>[];
  barrels: HeldBarrel<Id>[];
}

/** What `defineTransform` takes. */
export interface Transform<O extends Options = Options, Id extends string = string> extends Description {
  options: O;
  operands?: Operands<O>;
  reasons: Readonly<Record<Id, Reason>>;
  /** What it needs of most modules, so that this is read along with their other facts. Naming a new binding needs `innerScopes`. */
  readsAhead?: readonly EagerFact[];
  /** Its changes never alter an interface, so they may be made along with those of the transform before it. */
  sharesRounds?: boolean;
  /** Called for each module that may be edited, round after round, until no change is left. It does no I/O. */
  plan?(module: Module, context: Context<O>): Iterable<Change | Report<Id>>;
  /**
   * Called once in each round, before `plan`, for what starts at no one module. To refuse its input, a transform throws
   * an `InputError` with the path at fault: nothing is written, and the exit code is 2.
   */
  planProject?(context: Context<O>): Iterable<Change | Report<Id>>;
  /** Called once no change is left, with the findings. It may complete them, and says which barrels they hold. */
  review?(left: readonly Report<Id>[], context: Context<O>): Review<Id>;
}

/** The engine gives these for any transform's change that it cannot apply. */
export const engineReasons = {
  ...componentReasons,
  "outside-paths": {
    message: "The change also needs {file}, which this run may not edit",
    wayOut: "Include that file in the paths",
  },
  "ignore-comment": {
    message: "The change also needs code under an `import-codemods-ignore` comment",
    wayOut: "Remove the comment, or convert this by hand",
  },
  "budget-exceeded": {
    message: "Whether this is safe was not settled: {search} ran out of its budget",
    wayOut: "Migrate fewer paths at a time, or convert this by hand",
  },
  restricted: {
    message: "The lint rule {rule} forbids this import from {specifier}",
    wayOut: "Leave the import as it is, or relax the rule",
  },
  "failed-check": {
    message: "The change was withdrawn, because {problem}",
    wayOut: "Convert this by hand, and please report it",
  },
  "failed-verification": {
    message: "The change was left out, because {problem}",
    wayOut: "{remedy}",
  },
} satisfies Record<string, Reason>;

type Optional = "unit" | "options" | "examples" | "reasons";

/** What a transform's author writes. It has no options, examples or reasons unless it says so, and counts "changes". */
export type TransformDefinition<O extends Options, Id extends string> = Omit<Transform<O, Id>, Optional> &
  Partial<Pick<Transform<O, Id>, Optional>>;

/** Makes a transform. The types of `context.options` and of the reason ids follow from its `options` and `reasons`. */
export function defineTransform<O extends Options = Record<never, never>, Id extends string = never>(
  definition: TransformDefinition<O, Id>,
): Transform {
  const { unit = "change", options = {}, examples = [], reasons } = definition;
  return { ...definition, unit, options, examples, reasons: { ...reasons, ...engineReasons } } as Transform;
}

/** A finding for something that is not converted. */
export const leave = <Id extends string>(at: Place, obstacle: Obstacle<Id>): Report<Id> => ({
  kind: "left",
  at,
  ...obstacle,
});

/** A finding for what the change at that place leaves behind. */
export const keep = <Id extends string>(at: Place, obstacle: Obstacle<Id>): Report<Id> => ({
  kind: "kept",
  at,
  ...obstacle,
});

/** A remark for the report, which does not count as something left. */
export const note = <Id extends string>(at: Place, obstacle: Obstacle<Id>): Report<Id> => ({
  kind: "note",
  at,
  ...obstacle,
});

/** Computes something once for each round of planning: for decisions that span modules. */
export function perRound<C extends object, T>(compute: (context: C) => T): (context: C) => T {
  const answers = new WeakMap<C, T>();
  return (context) => {
    if (!answers.has(context)) answers.set(context, compute(context));
    return answers.get(context) as T;
  };
}

/** Computes something in the first round, and keeps it: for what the project was like before any change. */
export function perRun<O extends Options, T>(compute: (context: Context<O>) => T): (context: Context<O>) => T {
  const holderOf = perRound((_options: Values<O>): { answer?: T } => ({}));
  return (context) => {
    const holder = holderOf(context.options);
    holder.answer ??= compute(context);
    return holder.answer;
  };
}

export { isObstacle, type Obstacle } from "./obstacle.js";
