// Runs the lint fixers and formatters that `--format auto` has found.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { StyleTool } from "../project/tool-configs/style/types.js";
import { isSource } from "../source/kinds.js";
import { append } from "../util/collections.js";
import { InputError } from "../util/input-error.js";
import { memoize } from "../util/memoize.js";
import { foldersUpFrom, isWithin, pathFrom } from "../util/paths.js";
import { withoutBrokenFixes } from "./broken-fixes.js";
import { runOnFiles, type UserCommand } from "./commands.js";

interface Fixer extends Pick<UserCommand, "env"> {
  program: string;
  flags: string;
  /** It exits with 1 for the problems that it cannot fix. Most of those were there before, so that is no failure. */
  isLinter?: true;
}

/** In the order in which they run. No flag asks for fixes that the tool itself calls unsafe. */
const FIXERS: Record<StyleTool["name"], Fixer> = {
  oxlint: { program: "oxlint", flags: "--fix", isLinter: true },
  "biome-lint": {
    program: "biome",
    flags: "check --write --formatter-enabled=false --no-errors-on-unmatched",
    isLinter: true,
  },
  eslint: { program: "eslint", flags: "--fix", isLinter: true },
  // ESLint 9 reads the older configs only if it is told to.
  eslintrc: { program: "eslint", flags: "--fix", isLinter: true, env: { ESLINT_USE_FLAT_CONFIG: "false" } },
  prettier: { program: "prettier", flags: "--write --ignore-unknown" },
  biome: { program: "biome", flags: "format --write --no-errors-on-unmatched --files-ignore-unknown=true" },
  oxfmt: { program: "oxfmt", flags: "--no-error-on-unmatched-pattern" },
};

/** The nearest folder whose `node_modules` has the program. */
const installerOf = (program: string, start: string): string | undefined =>
  [...foldersUpFrom(start)].find((folder) => existsSync(join(folder, "node_modules", ".bin", program)));

interface Fixing {
  /** The files that may be handed to the tools. */
  files: readonly string[];
  toolsOf(file: string): readonly StyleTool[];
  /** Messages show folders from here. */
  cwd: string;
  onOutput: UserCommand["onOutput"];
}

/** Throws at once if no tool is there to run, so that nothing has been written yet. */
export function fixersFor({ files, toolsOf, cwd, onOutput }: Fixing): (abort: AbortSignal) => Promise<void> {
  const filesByFolder = memoize((_: Fixer) => new Map<string, string[]>());
  const missing = new Set<string>();
  // A manifest is left as its edit has laid it out.
  const sources = files.filter(isSource);
  for (const file of sources) {
    for (const { name, folder } of toolsOf(file)) {
      const fixer = FIXERS[name];
      const installer = installerOf(fixer.program, dirname(file));
      // A package may have its own copy of the tool, for a config further up.
      if (installer) append(filesByFolder(fixer), isWithin(folder, installer) ? installer : folder, file);
      else missing.add(fixer.program);
    }
  }
  const runs = Object.values(FIXERS).flatMap((fixer) =>
    [...filesByFolder(fixer)].map(([folder, files]) => ({ ...fixer, folder, files })),
  );
  const absent = `${[...missing].join(" and ")} ${missing.size > 1 ? "are" : "is"} configured but not installed`;
  if (runs.length === 0 && sources.length > 0) {
    const cause =
      missing.size > 0 ? absent : "no ESLint, oxlint, Biome, Prettier or oxfmt is set up for the changed files";
    throw new InputError(`--format auto has nothing to run: ${cause}. Install a tool, or name a command instead`);
  }

  return async (abort) => {
    if (missing.size > 0) onOutput?.(`--format auto: ${absent}\n`);
    for (const { program, flags, isLinter, env, folder, files } of runs) {
      const line = `${program} ${flags}`;
      const count = `${files.length} ${files.length === 1 ? "file" : "files"}`;
      onOutput?.(`--format auto: ${line} on ${count} in ${pathFrom(cwd, folder) || "."}\n`);
      const command = { flag: "--format auto:", line, cwd: folder, env, onOutput, toleratedCode: isLinter && 1 };
      const broken = await withoutBrokenFixes(isLinter ? files : [], () => runOnFiles(command, files, abort));
      for (const file of broken)
        onOutput?.(
          `--format auto: ${program} broke the syntax of ${pathFrom(cwd, file)}, so its fixes there were undone\n`,
        );
    }
  };
}
