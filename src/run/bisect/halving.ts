// Finds a large set of suspects that passes, by adding groups to a set that has passed and halving those that fail.
// Adding to what has passed also finds a pair that only fails together: the first stays, and the second is at fault.

export interface Experiment {
  /** An attempt may bring new ones to light. */
  suspects(): readonly string[];
  /** Tries the plan with only these suspects. With `isDecisive`, a failure will be blamed on a single one. */
  attempt(allowed: ReadonlySet<string>, isDecisive: boolean): Promise<{ passes: boolean; used: ReadonlySet<string> }>;
  /** `together` are the suspects that first had an effect in the failed attempt, the culprit among them. */
  blame(culprit: string, together: readonly string[]): void;
}

export async function halve({ suspects, attempt, blame }: Experiment): Promise<void> {
  const kept = new Set<string>();
  const cleared = new Set<string>();
  const culprits = new Set<string>();

  // An import may need two causes overruled, so one alone can pass just because it changes nothing. Keeping it would
  // put the blame on the other. It therefore waits until all that has an effect by itself has been decided.
  let keepsUnused = false;

  async function tryToKeep(group: readonly string[]): Promise<boolean> {
    const only = group.length === 1 ? group[0] : undefined;
    const { passes, used } = await attempt(new Set([...kept, ...group]), only !== undefined);
    if (passes) {
      for (const suspect of used) cleared.add(suspect);
      for (const suspect of group) if (keepsUnused || used.has(suspect)) kept.add(suspect);
    } else if (only !== undefined) {
      culprits.add(only);
      blame(only, [only, ...[...used].filter((suspect) => suspect !== only && !cleared.has(suspect))]);
    }
    return passes;
  }

  /** The largest groups go first, so that most is kept if the runs are used up. */
  async function search(all: readonly string[]): Promise<void> {
    const failing = (await tryToKeep(all)) ? [] : [all];
    for (const group of failing) {
      if (group.length === 1) continue;
      const middle = group.length >> 1;
      const [first, second] = [group.slice(0, middle), group.slice(middle)];
      const firstPasses = await tryToKeep(first);
      if (!firstPasses) failing.push(first);
      // After a first half that passes, the fault is in the second. But no single suspect is blamed untried.
      if ((firstPasses && second.length > 1) || !(await tryToKeep(second))) failing.push(second);
    }
  }

  const undecided = () => suspects().filter((suspect) => !kept.has(suspect) && !culprits.has(suspect));
  for (let open = undecided(); open.length > 0; open = undecided()) {
    await search(open);
    keepsUnused = true;
  }
}
