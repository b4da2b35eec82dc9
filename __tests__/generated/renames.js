// What `rename-export` is asked to do with a program.
import { factsOf } from "../../dist/src/facts/facts.js";
import { Choices } from "./choices.js";

const exportsIn = ({ exports, commonjs }) => [...exports, ...(commonjs?.entries ?? [])].filter(({ name }) => name);

/** Some export gets a fresh name, becomes the default, or gets a name that is in use somewhere, and so may clash. */
export function chooseRename({ files, main }, seed) {
  const choose = new Choices(seed);
  const modules = Object.entries(files)
    .filter(([file]) => /\.[cm]?[jt]s$/.test(file) && !file.includes("node_modules/") && file !== main)
    .map(([file, text]) => ({ file, facts: factsOf(file, text, ["innerScopes"]) }));
  // The executor asks each entry for its `probe` by that name, and decorator metadata is printed by its classes' names.
  const printsNames = Object.values(files).some((text) => text.includes("design:"));
  const canRename = ({ name, link, value }) =>
    !/^(?:probe|__esModule)/.test(name) && !(printsNames && (link || value.kind === "class"));
  const exported = modules.flatMap(({ file, facts }) =>
    exportsIn(facts)
      .filter(canRename)
      .map(({ name }) => ({ file, name })),
  );
  const { file, name } = choose.pick(exported) ?? { file: main, name: "nothing" };
  const words = modules.flatMap(
    ({ facts }) => [facts.topLevelNames, facts.innerScopes, ...facts.free].join(" ").match(/\b[A-Za-z]\w*/g) ?? [],
  );
  const to = choose.chance(55) ? "Renamed" : choose.chance(35) ? "default" : choose.pick(words);
  return { renameExport: `${file}:${name}=${to}`, newName: to };
}
