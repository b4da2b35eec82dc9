// Which changed files depend on each other. The changes of one round do not: each was planned on the project without
// the others, and any of them may be withdrawn. Nor do changes that keep their module's exports and load behaviour.

import { groupBy } from "../../util/collections.js";
import { isCustom } from "../custom/step.js";
import type { History, Revised } from "./history.js";

const pathsOf = (revised: readonly Revised[]): string[] => revised.map(({ path }) => path);

/** The changed files, in groups that can be applied in any combination. */
export function groupsOf({ revised, groups, passes, loads }: History, changed: readonly string[]): string[][] {
  const cycles = loads.cycles();
  const cycleOf = ({ path }: Revised) => cycles.get(path) ?? path;

  for (const [round, own] of groupBy(revised, (each) => each.round)) {
    if (!own.some((each) => each.altersExports || each.altersLoading || each.altersCycles)) continue;
    const { step } = own[0] as Revised;
    // A custom transform sees one file at a time, so it cannot count on what happened to another.
    const others = revised.filter((each) => (isCustom(step) ? each.round > round : each.round !== round));

    // An export may go once its users have left, and a new one may be used, also through re-exports.
    passes.tie(
      others.map(({ path, asks }) => ({ path, on: asks })),
      new Set(pathsOf(own.filter(({ altersExports }) => altersExports))),
      groups,
    );
    // Whether a file may load other modules than before depends on all that those load.
    loads.tie(
      others.map(({ path, reloads }) => ({ path, on: reloads })),
      new Set(pathsOf(own.filter(({ altersLoading }) => altersLoading))),
      groups,
    );
    // Any change in a cycle may count on that cycle being gone, or on its order.
    const othersByCycle = groupBy(others, cycleOf);
    for (const [cycle, members] of groupBy(
      own.filter(({ altersCycles }) => altersCycles),
      cycleOf,
    )) {
      const affected = othersByCycle.get(cycle);
      if (affected) groups.join(pathsOf([...members, ...affected]));
    }
    // No import leads from the reader of a global to the code that sets it, which goes once the readers have changed.
    const dropping = own.filter(({ dropsEffect }) => dropsEffect);
    const preparing = others.filter((each) => each.step === step && each.round < round);
    if (dropping.length > 0 && preparing.length > 0) groups.join(pathsOf([...dropping, ...preparing]));
  }
  return groups.partition(changed);
}
