import { Choices } from "../choices.js";
import { planExports, writeExports } from "./exports.js";
import { CommonJsFile, show } from "./file.js";
import { DATA, filesOfInstalled, INSTALLED } from "./installed.js";
import { CommonJsPackage, lexedNamesOf, usersOf } from "./package.js";
import { COMMONJS_ONLY, effectOf, SLOPPY, writeRequire } from "./requires.js";

/** Percentages. Each program has its own, so that some are plain and others hard in one way. */
const mixOf = (choose) => ({
  cycles: choose.pick([0, 0, 15, 35]),
  effects: choose.pick([0, 15, 40]),
  oddRequires: choose.pick([0, 30, 70]),
  sloppy: choose.pick([0, 0, 20]),
  commonJsOnly: choose.pick([0, 0, 25]),
  installed: choose.pick([0, 30]),
});

/** A library and an application: one package, or two of a workspace. */
function packagesOf(choose, isPublished) {
  if (choose.chance(75)) return Array(2).fill(new CommonJsPackage(choose, "kit", "", isPublished));
  return [
    new CommonJsPackage(choose, "kit", "packages/kit/", isPublished),
    new CommonJsPackage(choose, "app", "packages/app/", false),
  ];
}

function fillModule(choose, file, { modules, outside }, mix) {
  const [earlier, later] = [
    modules.filter(({ rank }) => rank < file.rank),
    modules.filter(({ rank }) => rank > file.rank),
  ];
  const targets = [
    ...(file.isEntry ? earlier.filter(() => choose.chance(60)) : choose.repeat(0, 2, () => choose.pick(earlier))),
    ...(choose.chance(mix.cycles) ? [choose.pick(later.filter(({ owner }) => owner === file.owner))] : []),
    ...(choose.chance(mix.installed) ? [choose.pick(outside)] : []),
  ];
  for (const target of choose.shuffle(targets.filter(Boolean))) {
    if (choose.chance(mix.effects / 2)) file.head.push(effectOf(choose, file));
    writeRequire(choose, file, target, mix);
  }
  if (file.isEntry) printReach(choose, file, mix);
  else writeExports(choose, file);
  if (choose.chance(mix.effects)) file.tail.push(effectOf(choose, file));
  if (choose.chance(mix.commonJsOnly)) file.tail.push(choose.pick(COMMONJS_ONLY));
  if (choose.chance(mix.sloppy)) file.tail.push(choose.pick(SLOPPY));
  else if (choose.chance(60)) file.head.unshift('"use strict";');
}

/** Everything is printed twice, so that what a call or a replacement changes is seen. */
function printReach(choose, file, mix) {
  for (const { code, value } of [...file.reach, ...choose.shuffle(file.reach)]) {
    file.body.push(`console.log(${choose.repeat(1, 2, () => show(choose, code, value)).join(", ")});`);
    if (choose.chance(mix.effects / 2)) file.body.push(effectOf(choose, file));
  }
}

/** An entry that is an ES module already, and imports what Node's lexer finds. */
function importingEntry(choose, owner, modules) {
  const file = new CommonJsFile(owner, "modern.mjs", Number.POSITIVE_INFINITY);
  for (const target of new Set(choose.repeat(1, 2, () => choose.pick(modules)))) {
    const specifier = target.owner === owner ? file.from(target) : JSON.stringify(owner.specifierInto(target));
    const name = choose.chance(50) ? choose.pick(lexedNamesOf(target)) : undefined;
    const clause = name ? `{ ${name} as ${target.label} }` : target.label;
    file.head.push(`import ${clause} from ${specifier};`);
    file.body.push(`console.log(${name ? `typeof ${target.label}` : show(choose, target.label, target.value)});`);
  }
  return file;
}

/** Picks a file of the library by a name that is computed. */
function computedRequire(choose, entry, modules) {
  const target = choose.pick(modules.filter(({ owner, name }) => owner === entry.owner && /lib\/m\d\.js$/.test(name)));
  if (!target) return;
  entry.requested.add(target);
  const shown = show(choose, 'require("./lib/" + name)', target.value);
  entry.tail.push(`for (const name of ["${target.label}"]) console.log(${shown});`);
}

/** Runs a script of a manifest, or else the file of that name under whichever extension it has now. */
const starterOf = ({ owner, label }) => `import fs from "node:fs";
const folder = new URL("../../${owner.folder}", import.meta.url);
const script = JSON.parse(fs.readFileSync(new URL("package.json", folder))).scripts.${label};
const found = ["js", "cjs", "mjs"].map((end) => "${label}." + end).find((name) => fs.existsSync(new URL(name, folder)));
await import(new URL(script?.replace("node ", "") ?? found, folder));
`;

/** A CommonJS project. Its entries are started from `node_modules/user`, which no run sees, since their names may change. */
export function generateCommonJs(seed, { isBreaking = false } = {}) {
  const choose = new Choices(seed);
  const mix = mixOf(choose);
  const [library, app] = packagesOf(choose, isBreaking || choose.chance(25));
  const modules = [];
  for (let index = choose.between(2, 7); index > 0; index--) {
    const name = choose
      .pick(["lib/m#.js", "lib/m#.js", "lib/m#/index.js", "lib/inner/m#.js"])
      .replace("#", modules.length);
    const file = new CommonJsFile(index > 2 || modules.length === 0 ? library : app, name, 10 * (modules.length + 1));
    modules.push(planExports(choose, file, modules));
  }
  const data = { name: `${library.folder}lib/data.json`, label: "data", owner: library, rank: 0, value: DATA.value };
  const outside = [...choose.repeat(2, 2, () => choose.pick(INSTALLED)), ...(library === app ? [data] : [])];
  if (library.isPublished || library !== app) library.expose(library.files.at(-1));

  const entries = ["main", ...(choose.chance(40) ? ["second"] : [])].map((label) =>
    Object.assign(new CommonJsFile(app, `${label}.js`, Number.POSITIVE_INFINITY), { isEntry: true }),
  );
  for (const file of [...modules, ...entries]) fillModule(choose, file, { modules, outside }, mix);
  if (choose.chance(10)) computedRequire(choose, entries[0], modules);
  if (choose.chance(15)) entries.push(importingEntry(choose, app, modules));
  for (const entry of entries) if (choose.chance(40)) app.scripts[entry.label] = `node ${app.pathOf(entry)}`;
  // A file that nothing requires has no users to speak for it, so it is left out.
  const isReached = (file) => reached.has(file);
  const reached = new Set([...entries, ...library.entries]);
  for (const file of reached) for (const target of file.requested) if (target !== data) reached.add(target);

  // Without `exports`, `--breaking` gives up every path but the main one.
  const published = !library.isPublished ? [] : library.entries.slice(0, isBreaking && !library.hasExports ? 1 : 2);
  const users = Object.assign(
    Object.fromEntries(entries.map((entry) => [`node_modules/user/${entry.label}.mjs`, starterOf(entry)])),
    ...published.map((file) => usersOf(choose, file, isBreaking)),
  );
  const sources = [...modules.filter(isReached), ...entries];
  const closure = sources.map(({ name }) => name);
  return {
    files: {
      "package.json": `${JSON.stringify({ private: true, workspaces: ["packages/*"] })}\n`,
      ...Object.fromEntries(
        [library, app].map((each) => [`${each.folder}package.json`, `${JSON.stringify(each.manifest)}\n`]),
      ),
      ...Object.fromEntries(sources.map(({ name, text }) => [name, text])),
      [data.name]: DATA.text,
      ...filesOfInstalled(outside.filter((each) => each !== data)),
      ...users,
    },
    links: { "node_modules/kit": library.folder || "." },
    main: "node_modules/user/main.mjs",
    entries: Object.keys(users).map((name) => ({ name, closure })),
    /** A folder that can be converted by itself. */
    folder: choose.pick([".", ".", ...sources.map(({ name }) => name.replace(/\/?[^/]*$/, "") || ".")]),
  };
}
