// What every kind of program decides alike: which files there are, which of them name which, and which are entries.

/** How often each feature comes, in percent. A program has a few of them often, rather than all of them rarely. */
export function mixOf(choose, emphasis) {
  return {
    commonJs: choose.pick([0, 0, 0, 35, 100]),
    cycles: choose.pick([0, 25, 50]),
    effects: choose.pick([0, 20, 50]),
    reads: choose.pick([10, 40, 80]),
    state: choose.pick([0, 20, 50]),
    stars: choose.pick([20, 60]),
    rest: choose.pick([0, 0, 30]),
    namespaces: choose.pick([10, 40]),
    injections: choose.pick([0, 0, 0, 50]),
    uniqueNames: choose.chance(25),
    defaults: 15,
    plainDefaults: 80,
    mistakes: 0,
    ...emphasis,
  };
}

/** Modules, barrels and, last, the main file. `create` makes each, and is told how far along it is, in percent. */
export function layOut(choose, mix, create) {
  const count = choose.between(4, 7);
  const roles = Array.from({ length: count }, (_, index) => index > 1 && choose.chance(index === count - 1 ? 80 : 45));
  return [...roles, false].map((isBarrel, index) => {
    const isMain = index === count;
    const stem = isMain ? "main" : isBarrel ? `p${index}/index` : `${choose.pick(["", "lib/"])}m${index}`;
    const file = create({ stem, isBarrel, isMain, position: (index * 100) / (count + 1) });
    if (mix.uniqueNames) file.suffix = `_${index}`;
    return Object.assign(file, { isMain, rank: index * 10, probe: `probe${index}` });
  });
}

function targetsFor(choose, file, modules, cycles) {
  const pool = choose.chance(cycles) ? modules : modules.filter(({ rank }) => rank < file.rank);
  return pool.filter((target) => target !== file && (target.isCommonJs || !file.isCommonJs));
}

/** The modules whose exports a file passes on. */
export function chooseReexports(choose, file, modules, mix) {
  if (!file.isBarrel && !choose.chance(10)) return [];
  const targets = choose.shuffle(targetsFor(choose, file, modules, mix.cycles / 3)).slice(0, choose.between(1, 4));
  if (targets.length > 1 && choose.chance(75)) targets.sort((a, b) => a.rank - b.rank);
  return targets;
}

/** Calls `add` with each module that a file imports from. Barrels are preferred. */
export function chooseImports(choose, file, modules, mix, add) {
  choose.repeat(file.isMain ? 2 : 0, file.isMain ? 4 : file.own.length > 0 ? 2 : 0, () => {
    const targets = targetsFor(choose, file, modules, mix.cycles);
    const barrels = targets.filter(({ isBarrel }) => isBarrel);
    const target = choose.pick(barrels.length > 0 && choose.chance(65) ? barrels : targets);
    if (target) add(target);
  });
}

/** The files that loading or calling a file may load, with itself. */
export function closureOf(file) {
  const reached = new Set([file]);
  for (const each of reached) for (const next of each.requested) reached.add(next);
  return [...reached];
}

/** A file that relies on an injection is no entry, even if it gets as far as its end. */
export function entriesOf(files) {
  return files
    .filter((file) => file.isMain || !closureOf(file).some(({ usesGlobals }) => usesGlobals))
    .map((file) => ({
      name: file.name,
      probe: file.probe,
      isCommonJs: file.isCommonJs,
      closure: closureOf(file).map(({ name }) => name),
      isImported: files.some((other) => other.requested.has(file)),
    }));
}

/** The name of a file from which `main` imports names. */
export function libraryOf(main) {
  const isNamed = (target) => main.head.some((line) => line.includes("{") && line.includes(main.from(target)));
  return [...main.requested].find(isNamed)?.name;
}

export const textsOf = (files) => Object.fromEntries(files.map(({ name, text }) => [name, text]));
