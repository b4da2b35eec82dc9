import { Choices } from "./choices.js";
import { planDeclarations, writeCode } from "./code.js";
import { addImport } from "./imports.js";
import { addInjections, useGlobals } from "./injections.js";
import { addReexports } from "./reexports.js";
import { SourceFile } from "./source-file.js";

/** How often each feature comes, in percent. A program has a few of them often, rather than all of them rarely. */
function mixOf(choose, emphasis) {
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

function layOut(choose, mix) {
  const count = choose.between(4, 7);
  const roles = Array.from({ length: count }, (_, index) => index > 1 && choose.chance(index === count - 1 ? 80 : 45));
  return [...roles, false].map((isBarrel, index) => {
    const stem = index === count ? "main" : isBarrel ? `p${index}/index` : `${choose.pick(["", "lib/"])}m${index}`;
    // CommonJS is below the ES modules, as it does not require them.
    const file = new SourceFile(`${stem}.${index * 100 < mix.commonJs * (count + 1) ? "cjs" : "js"}`, isBarrel);
    if (mix.uniqueNames) file.suffix = `_${index}`;
    return Object.assign(file, { isMain: index === count, rank: index * 10, probe: `probe${index}` });
  });
}

/** The names of the files that loading or calling a file may load, with its own. */
function closureOf(file) {
  const reached = new Set([file]);
  for (const each of reached) for (const next of each.requested) reached.add(next);
  return [...reached];
}

/** A small project. `emphasis` overrides parts of its mix. */
export function generateProgram(seed, emphasis) {
  const choose = new Choices(seed);
  const mix = mixOf(choose, emphasis);
  const files = layOut(choose, mix);
  const main = files.at(-1);
  const modules = files.slice(0, -1);
  const targetsFor = (file, cycles) => {
    const pool = choose.chance(cycles) ? modules : modules.filter(({ rank }) => rank < file.rank);
    return pool.filter((target) => target !== file && (target.isCommonJs || !file.isCommonJs));
  };

  for (const [index, file] of modules.entries())
    if (!file.isBarrel || choose.chance(20)) planDeclarations(choose, file, index, mix);
  for (const file of modules) {
    const passesOn = file.isBarrel || choose.chance(10);
    const targets = passesOn ? choose.shuffle(targetsFor(file, mix.cycles / 3)).slice(0, choose.between(1, 4)) : [];
    if (targets.length > 1 && choose.chance(75)) targets.sort((a, b) => a.rank - b.rank);
    if (targets.length > 0) addReexports(choose, file, targets, mix);
    if (file.isCommonJs && !file.exportsObject) for (const { name } of file.own) file.lexed.add(name);
  }

  const mistakes = [];
  for (const file of files) {
    choose.repeat(file.isMain ? 2 : 0, file.isMain ? 4 : file.own.length > 0 ? 2 : 0, () => {
      const targets = targetsFor(file, mix.cycles);
      const barrels = targets.filter(({ isBarrel }) => isBarrel);
      const target = choose.pick(barrels.length > 0 && choose.chance(65) ? barrels : targets);
      if (target) addImport(choose, file, target, mix, mistakes);
    });
  }

  if (choose.chance(mix.injections)) {
    const setup = new SourceFile(main.isCommonJs ? "setup.cjs" : "setup.js", false);
    const sources = choose.shuffle(modules.slice(0, 3)).slice(0, choose.between(1, 2));
    const injected = addInjections(choose, setup, sources);
    const loadedFirst = new Set(closureOf(setup));
    for (const file of files)
      if (file.isMain || (file.own.length > 0 && !loadedFirst.has(file) && choose.chance(60)))
        useGlobals(choose, file, injected);
    main.setup = setup;
  }
  for (const file of files) writeCode(choose, file, mix);
  if (main.setup) {
    main.head.unshift(main.isCommonJs ? `require(${main.from(main.setup)});` : `import ${main.from(main.setup)};`);
    files.push(main.setup);
    // Sloppy code could read an injected name as `this.name`, which is not taken for a use of the global.
    for (const file of files) if (file.isCommonJs) file.head.unshift('"use strict";');
  }

  const published = choose.chance(25) ? choose.pick(modules).name : undefined;
  const manifest = { private: true, type: "module", exports: published && `./${published}` };
  // A file that relies on the injection is no entry, even if it gets as far as its end.
  const entries = files.filter((file) => file.isMain || !closureOf(file).some(({ usesGlobals }) => usesGlobals));
  return {
    files: {
      "package.json": `${JSON.stringify(manifest)}\n`,
      ...Object.fromEntries(files.map(({ name, text }) => [name, text])),
    },
    main: main.name,
    published,
    entries: entries.map((file) => ({
      name: file.name,
      probe: file.probe,
      closure: closureOf(file).map(({ name }) => name),
    })),
    mistakes,
    /** A file that the main file imports from. */
    library: [...main.requested].find(({ name }) => main.head.some((line) => line.includes("{") && line.includes(name)))
      ?.name,
  };
}
