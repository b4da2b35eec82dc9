import { Choices } from "./choices.js";
import { planDeclarations, writeCode } from "./code.js";
import { addImport } from "./imports.js";
import { addInjections, useGlobals } from "./injections.js";
import { chooseImports, chooseReexports, closureOf, entriesOf, layOut, libraryOf, mixOf, textsOf } from "./outline.js";
import { addReexports } from "./reexports.js";
import { SourceFile } from "./source-file.js";

/** CommonJS is below the ES modules, as it does not require them. */
export const fileNameOf = ({ stem, position }, mix) => `${stem}.${position < mix.commonJs ? "cjs" : "js"}`;

export const layOutJavaScript = (choose, mix) =>
  layOut(choose, mix, (place) => new SourceFile(fileNameOf(place, mix), place.isBarrel));

/** Gives empty files their code, and may add a file that injects globals. Returns the imports written wrongly. */
export function fillFiles(choose, files, mix) {
  const main = files.at(-1);
  const modules = files.slice(0, -1);
  for (const [index, file] of modules.entries())
    if (!file.isBarrel || choose.chance(20)) planDeclarations(choose, file, index, mix);
  for (const file of modules) {
    const targets = chooseReexports(choose, file, modules, mix);
    if (targets.length > 0) addReexports(choose, file, targets, mix);
    if (file.isCommonJs && !file.exportsObject) for (const { name } of file.own) file.lexed.add(name);
  }

  const mistakes = [];
  for (const file of files)
    chooseImports(choose, file, modules, mix, (target) => addImport(choose, file, target, mix, mistakes));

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
  return mistakes;
}

/** A small JavaScript project. `emphasis` overrides parts of its mix. */
export function generateProgram(seed, emphasis) {
  const choose = new Choices(seed);
  const mix = mixOf(choose, emphasis);
  const files = layOutJavaScript(choose, mix);
  const main = files.at(-1);
  const modules = files.slice(0, -1);
  const mistakes = fillFiles(choose, files, mix);

  const published = choose.chance(25) ? choose.pick(modules).name : undefined;
  const manifest = { private: true, type: "module", exports: published && `./${published}` };
  return {
    files: { "package.json": `${JSON.stringify(manifest)}\n`, ...textsOf(files) },
    main: main.name,
    published: published ? [published] : [],
    entries: entriesOf(files),
    mistakes,
    library: libraryOf(main),
  };
}
