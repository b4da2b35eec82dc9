import { join, resolve } from "node:path";
import { memoize } from "../../util/memoize.js";
import type { ProjectContext } from "../context.js";
import type { Compilation, Formats } from "../format-types.js";
import type { SubpathIndex } from "../specifiers/subpath-index.js";
import { commandsOf } from "../tool-configs/tooling.js";
import { emitsJavaScript, type Tsconfig, wordOf } from "../tsconfig/tsconfig.js";
import type { Package } from "../types.js";
import { outputs } from "./outputs.js";
import { writtenProgramsOf } from "./programs.js";
import { publications } from "./publication.js";

const compilationOf = (tsconfig: Tsconfig): Compilation => ({
  tsconfig: tsconfig.path,
  module: wordOf(tsconfig.options.module),
  options: Object.keys(tsconfig.options),
  emits: emitsJavaScript(tsconfig),
  isPartial: tsconfig.isPartial,
});

export function openFormats(context: ProjectContext, subpathsOf: SubpathIndex): Formats {
  const { tree, packages, dependencies, entries, tooling, environmentOf, readTsconfig } = context;
  const withRoot = (owner: Package | undefined) =>
    [...new Set([owner, packages.at(tree.root)])].flatMap((each) => each ?? []);
  const programsOf = memoize((owner: Package) =>
    writtenProgramsOf(owner).map((written) => entries.sourceAt(owner, resolve(owner.dir, written))?.path),
  );
  return {
    ...publications(context, subpathsOf),
    ...outputs(context),
    scopeOf: packages.scopeOf,
    toolsOf: memoize((owner) => new Set(withRoot(owner).flatMap((each) => [...tooling(each)]))),
    versionOf: (tool, { dir }) => dependencies.versionOf(tool, join(dir, "package.json")),
    commandsOf: (owner) => withRoot(owner).flatMap(commandsOf),
    isProgram: (path) => withRoot(packages.of(path)).some((owner) => programsOf(owner).includes(path)),
    compilationOf(path) {
      const { tsconfig } = environmentOf(path);
      return tsconfig && compilationOf(tsconfig);
    },
    compilationsIn: ({ dir }) =>
      tree
        .namesIn(dir)
        .filter((name) => /^tsconfig(?:\..+)?\.json$/.test(name))
        .map((name) => compilationOf(readTsconfig(join(dir, name)))),
  };
}
