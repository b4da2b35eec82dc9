import fs from "node:fs";
import { cancel, confirm, intro, isCancel, select, text } from "@clack/prompts";
import { catalog, type MigrateOptions, type Migration } from "../index.js";
import { counted } from "../report/text.js";
import { executeAnalysis } from "./analyze.js";
import { commands } from "./commands.js";
import { execute } from "./execute.js";
import { printPatch } from "./output.js";

const CANCELLED = 130;

/** Asks for a transform and paths, shows the diff, and writes on a yes. Returns the exit code. */
export async function pick(): Promise<number> {
  intro("import-codemods");
  const options = await ask();
  process.stdout.write("\n");
  if (options?.transforms === "analyze") return executeAnalysis({ paths: options.paths }, undefined);
  if (options) return execute(options, approve);
  cancel("Nothing was written.");
  return CANCELLED;
}

async function ask(): Promise<MigrateOptions | undefined> {
  const first = commands.filter(({ name }) => name === "analyze" || name === "all");
  const choices = [...first, ...catalog.transforms];
  const name = await select({
    message: "Which transform?",
    options: choices.map(({ name, summary }) => ({ value: name, hint: summary })),
  });
  if (isCancel(name)) return undefined;

  const options: MigrateOptions = { transforms: name };
  const transform = catalog.transforms.find((candidate) => candidate.name === name);
  for (const [key, option] of Object.entries(transform?.options ?? {})) {
    if (option.type !== "text" || !option.required) continue;
    const value = await text({
      message: option.description,
      placeholder: option.placeholder,
      validate: (typed) => (typed ? undefined : `${name} needs this`),
    });
    if (isCancel(value)) return undefined;
    options[key] = value;
  }

  const paths = await text({ message: "Which files, folders or globs?", placeholder: ".", defaultValue: "" });
  return isCancel(paths) ? undefined : { ...options, paths: splitPaths(paths.trim()) };
}

function splitPaths(line: string): string[] | undefined {
  if (fs.existsSync(line)) return [line];
  return line.match(/"[^"]+"|\S+/g)?.map((word) => word.replace(/^"(.*)"$/, "$1"));
}

async function approve(migration: Migration): Promise<boolean> {
  const { revisions, options } = migration;
  if (revisions.length === 0 || options.dryRun || options.check) return true;
  await printPatch(migration);
  return (await confirm({ message: `Write ${counted(revisions.length, "file")}?`, initialValue: false })) === true;
}
