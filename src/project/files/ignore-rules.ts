import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Ignore, default as IgnoreFactory } from "ignore";
import { library } from "../../util/library.js";
import { foldersUpFrom, pathFrom } from "../../util/paths.js";
import { commonGitFolder } from "./git-index.js";
import { readText } from "./text-file.js";

/** The ignore files that govern a folder, the one that takes precedence first. */
export type IgnoreRules = readonly { folder: string; patterns: Ignore }[];

const ignore = library<typeof IgnoreFactory>("ignore");

/** Patterns in the syntax of `.gitignore`. */
export const gitPatterns = (text: string | readonly string[]): Ignore =>
  ignore()({ ignorecase: false, allowRelativePaths: true }).add(text);

export function withIgnoreFile(rules: IgnoreRules, folder: string, file = join(folder, ".gitignore")): IgnoreRules {
  const text = readText(file);
  return text ? [{ folder, patterns: gitPatterns(text) }, ...rules] : rules;
}

export function isIgnored(rules: IgnoreRules, path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(pathFrom(folder, path) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules inside a folder that is read. An outer `build/` must not hide what an inner `!build/` brought back. */
export function rulesInside(rules: IgnoreRules, entered: string): IgnoreRules {
  return rules.map((layer) => {
    const path = pathFrom(layer.folder, entered);
    if (!layer.patterns.ignores(`${path}/`)) return layer;
    const exception = `!/${path.replace(/[\\*?[\]]/g, "\\$&")}/`;
    return { folder: layer.folder, patterns: gitPatterns([]).add(layer.patterns).add(exception) };
  });
}

export const repositoryAround = (root: string): string | undefined =>
  [...foldersUpFrom(root)].find((folder) => existsSync(join(folder, ".git")));

/** What the repository around `root` says about it, short of the root's own `.gitignore`. */
export function rulesAround(root: string, repository: string | undefined): IgnoreRules {
  if (!repository) return [];
  const personal = withIgnoreFile([], repository, personalIgnoreFile(repository));
  let rules = withIgnoreFile(personal, repository, join(commonGitFolder(repository), "info", "exclude"));
  for (const folder of [...foldersUpFrom(root, repository)].reverse().slice(1)) {
    rules = rulesInside(withIgnoreFile(rules, dirname(folder)), folder);
  }
  return rules;
}

/** Git knows which of its config files sets `core.excludesFile`; without git, the default place holds. */
function personalIgnoreFile(repository: string): string {
  const { env } = process;
  const { stdout } = spawnSync("git", ["config", "--path", "core.excludesFile"], {
    cwd: repository,
    env,
    encoding: "utf8",
  });
  const byDefault = join(env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git", "ignore");
  return resolve(repository, stdout?.replace(/\r?\n$/, "") || byDefault);
}
