// An autoloader lists a folder and loads what it finds there, often by a filter such as `endsWith(".js")`:
//
//   for (const name of readdirSync(join(__dirname, "routes"))) app.use(require(`./routes/${name}`));
//
// A file in such a folder must keep its name, and the folder must gain no package.json.
import { dirname } from "node:path";
import type { Explorer, Module } from "../../../src/sdk/index.js";
import { append, foldersUpFrom, perGraph } from "../../../src/sdk/index.js";

/** By folder, the modules that have its path. A package's top folder is named for too many other reasons. */
const namersOf = perGraph((graph: Explorer) => {
  const namers = new Map<string, Module[]>();
  for (const module of graph.modules.values()) {
    if (!module.facts.free.includes("__dirname") && !/\breaddir|\bimport\.meta\b/.test(module.text)) continue;
    for (const mention of graph.mentionsIn(module.path)) {
      const isFolder = mention.kind === "path" && !mention.file && graph.project.kindAt(mention.path) === "folder";
      if (isFolder && mention.path !== module.package?.dir) append(namers, mention.path, module);
    }
  }
  return namers;
});

/** This is a guess from the text, and errs towards leaving. */
const listsFolders = ({ text }: Module): boolean => /\b(?:readdir|opendir|glob)/.test(text);

/** Code that may list this very folder. */
export const listerOf = (graph: Explorer, folder: string): Module | undefined =>
  namersOf(graph).get(folder)?.find(listsFolders);

/** The code that may find a module by listing a folder. If nothing imports it, an installed autoloader may do that. */
export function autoloaderOf(graph: Explorer, module: Module): Module | undefined {
  const isUnexplained = graph.importersOf(module).length === 0 && module.facts.commonjs !== undefined;
  return [...foldersUpFrom(dirname(module.path), graph.project.root)]
    .flatMap((folder) => namersOf(graph).get(folder) ?? [])
    .find((each) => each !== module && (isUnexplained || (listsFolders(each) && each.facts.patterns.length > 0)));
}
