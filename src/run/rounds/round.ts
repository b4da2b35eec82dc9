// One round of one of our transforms. Modules are edited and read again while the later ones are still being planned.
import { type Claims, fitTogether } from "../../edit/claims.js";
import type { Change, Module } from "../../sdk/contract/change.js";
import type { Context, HeldBarrel, Transform } from "../../sdk/contract/transform.js";
import { apply, type Round } from "./apply.js";
import { Plan } from "./plan.js";
import type { Versions } from "./versions.js";

/** A round holds the old and the new facts of what it edits, so a very large migration takes several. */
const MAX_WEIGHT = 40_000_000;

const admitsBatched = ({ changes, altersInterface }: Plan): boolean => changes.length > 0 && !altersInterface;

/** Modules between two signs of progress. */
const STRETCH = 25;

/** Plans module after module, and yields the changes of each. */
function* planning(modules: Iterable<Module>, primary: Plan, batched: Plan | undefined): Iterable<[Module, Change[]]> {
  const passed: Module[] = [];
  for (const module of modules) {
    const changes = primary.add(module);
    if (!batched || !admitsBatched(primary)) {
      passed.push(module);
      yield [module, changes];
      continue;
    }
    const join = (each: Module) => (batched.weight < MAX_WEIGHT ? batched.add(each) : []);
    for (const earlier of passed.splice(0)) yield [earlier, join(earlier)];
    yield [module, changes.concat(join(module))];
  }
}

/** What a module's own changes take of it is likely to be all, unless some change spans files. */
function* likelyClaims(planned: Iterable<[Module, Change[]]>): Iterable<Claims> {
  const shared = new Set<Module>();
  for (const [module, changes] of planned) {
    for (const { edits } of changes) {
      if (edits.some((edit) => edit.module !== module)) for (const edit of edits) shared.add(edit.module);
    }
    if (changes.length > 0 && !shared.has(module))
      yield* fitTogether(changes).claims.filter((each) => each.module === module);
  }
}

export interface OwnRound extends Round {
  /** Those of `applied` that belong to the batched transform. */
  joined: ReadonlySet<Change>;
  /** The position of the first module that was left for the next round. */
  next: number;
  /** After the last round of a transform that reports by barrel. */
  barrels?: HeldBarrel[];
}

/**
 * Plans from the module at the position `first`, round to the one before it. The changes of `batched` are made in the
 * same round where they can be, which saves reading the edited files once more.
 */
export async function ownRound(
  [transform, batched]: [Transform, Transform | undefined],
  first: number,
  context: Context,
  versions: Versions,
  onProgress: (phase: "planning" | "checking", detail?: string) => void,
): Promise<OwnRound> {
  const [primary, joining] = [new Plan(transform, context), batched && new Plan(batched, context)];
  const modules = [...context.graph.modules.values()];
  let planned = 0;
  function* inTurn(): Iterable<Module> {
    while (planned < modules.length && primary.weight < MAX_WEIGHT) {
      yield modules[(first + planned) % modules.length] as Module;
      if (++planned % STRETCH === 0) onProgress("planning", `${transform.name}, ${planned}/${modules.length} modules`);
    }
  }
  primary.addProject();
  await versions.make(likelyClaims(planning(inTurn(), primary, joining)));
  if (primary.changes.length > 0) {
    context.graph.forget();
    onProgress("checking");
  }
  const joined = joining && admitsBatched(primary) ? joining.changes : [];
  const round = await apply(primary.changes.concat(joined), versions);
  const next = planned < modules.length ? (first + planned) % modules.length : 0;
  const reports = primary.reports.concat(round.reports);
  const review = round.applied.length === 0 ? transform.review?.(reports, context) : undefined;
  if (primary.changes.length === 0) context.graph.forget();
  return { ...round, reports: review?.left ?? reports, barrels: review?.barrels, joined: new Set(joined), next };
}
