// What one rule of a tool's config makes of a specifier.
import { dirname, join } from "node:path";
import type { ConfigRule } from "../../facts/imports/config-rules.js";
import { HOLE } from "../../facts/imports/partial-strings.js";
import { captureOf } from "../../project/packages/subpath-map.js";
import { isRelative } from "../../project/resolve/resolve.js";
import type { Importer, Project } from "../../project/types.js";
import { InputError } from "../../util/input-error.js";
import { stemOf, toPosix } from "../../util/paths.js";
import { packageNameOf } from "../graph.js";
import type { ToolConfig } from "./config-files.js";

/** Gives what a specifier may become: nothing if the rule only names it, and undefined if the rule is not about it. */
export type Rewriter = (specifier: string) => string[] | undefined;

function compile(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags.replace(/[gy]/g, ""));
  } catch {
    return undefined;
  }
}

/** Specifiers that no project has. A pattern that matches one, such as `\.js$`, treats all modules alike. */
const madeUpLike = (specifier: string): string[] =>
  ["./q_z/q-z", "../q_z", "q_z/q-z", "@q_z/q-z"].map((stem) => stem + (/\.\w+$/.exec(specifier)?.[0] ?? ""));

export function rewriterOf({ subject, replacements }: ConfigRule): Rewriter {
  const targets = replacements ?? [];
  if (subject.kind === "packages") return (specifier) => (packageNameOf(specifier) === specifier ? [] : undefined);
  if (subject.kind === "regex") {
    const regex = compile(subject.source, subject.flags);
    return (specifier) => {
      const match = regex?.exec(specifier);
      if (!match || madeUpLike(specifier).some((other) => regex?.test(other))) return undefined;
      const filled = targets.map((target) => target.replace(/[$\\](\d)/g, (_, group) => match[group] ?? ""));
      return subject.replacesAll ? filled : filled.map((target) => specifier.replace(match[0], () => target));
    };
  }
  const { text } = subject;
  if (text.includes("*")) {
    return (specifier) => {
      const capture = text === "*" ? undefined : captureOf(text, specifier);
      return capture === undefined ? undefined : targets.map((target) => target.replace("*", () => capture));
    };
  }
  const name = text.replace(/[$/]$/, "");
  const isPrefix = text.endsWith("/") || (replacements !== undefined && !text.endsWith("$"));
  return (specifier) => {
    const matches = specifier === name || (isPrefix && specifier.startsWith(`${name}/`));
    return matches && /[^.]/.test(name) ? targets.map((target) => target + specifier.slice(name.length)) : undefined;
  };
}

export function fileBehind(project: Project, specifier: string, importer: Importer): string | undefined {
  try {
    const resolution = project.resolve(specifier, importer);
    return resolution.kind === "file" ? resolution.path : undefined;
  } catch (error) {
    // The config lies under a manifest or tsconfig that is broken.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The written end of a path whose start is unknown or a placeholder: `src/a` for `<rootDir>/src/a`. */
export const tailOf = (path: string): string =>
  path
    .slice(path.lastIndexOf(HOLE) + 1)
    .replace(/^(?:<\w+>|\{\w+\})?\/*/, "")
    .replace(/\/{2,}/g, "/");

/** Tools start a path from the config's folder, the package's or the root. */
export const foldersOf = ({ root }: Project, { path, scope }: ToolConfig): string[] => [
  ...new Set([dirname(path), scope, root]),
];

/** The file that a path in a config names. */
export function fileNamedIn(project: Project, config: ToolConfig, path: string): string | undefined {
  const tail = tailOf(path);
  if (!tail) return undefined;
  for (const folder of foldersOf(project, config)) {
    const file = fileBehind(project, `./${tail}`, { path: join(folder, "package.json"), loader: "import" });
    if (file) return file;
  }
  return undefined;
}

/** Whether what a config makes of a specifier is still `file`. */
export function leadsTo(project: Project, config: ToolConfig, result: string, importer: Importer, file: string) {
  const isSpecifier = !isRelative(result) && tailOf(result) === result;
  const found = (isSpecifier && fileBehind(project, result, importer)) || fileNamedIn(project, config, result);
  if (found) return found === file;
  // The folder that it starts from is computed, so its end is all there is to compare.
  const ending = `/${stemOf(tailOf(result)).replace(/^(?:\.\.?\/)+/, "")}`;
  const stem = stemOf(toPosix(file));
  return [stem, stem.replace(/\/index$/, "")].some((spelling) => spelling.endsWith(ending));
}
