import fs from "node:fs";
import { cancel, confirm, intro, isCancel, select, text } from "@clack/prompts";
import { catalog, type MigrateOptions, type Migration, type Operands, type Options } from "../index.js";
import { counted } from "../report/text.js";
import { executeAnalysis } from "./analyze.js";
import { commandsByJob } from "./commands.js";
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

/** `run` needs a list, and `list` does nothing that the picker does not show. */
const UNOFFERED = ["run", "list"];

async function ask(): Promise<MigrateOptions | undefined> {
  const name = await select({
    message: "Which transform?",
    options: commandsByJob.flatMap(([heading, own]) => [
      { value: heading, disabled: true },
      ...own
        .filter(({ name }) => !UNOFFERED.includes(name))
        .map(({ name, summary }) => ({ value: name, label: `  ${name}`, hint: summary })),
    ]),
  });
  if (isCancel(name)) return undefined;

  const transform = catalog.transforms.find((candidate) => candidate.name === name);
  const values = transform?.operands
    ? await askOperands(name, transform.operands)
    : await askOptions(name, transform?.options);
  return values && { ...values, transforms: name };
}

async function askOperands(name: string, { usage, read }: Operands): Promise<MigrateOptions | undefined> {
  const line = await text({
    message: `${name} ${usage}`,
    validate: (typed) => (read(splitWords(typed ?? "")) ? undefined : `${name} needs ${usage}`),
  });
  return isCancel(line) ? undefined : read(splitWords(line));
}

/** The options that are required, and then the paths. */
async function askOptions(name: string, options: Options = {}): Promise<MigrateOptions | undefined> {
  const values: MigrateOptions = {};
  for (const [key, option] of Object.entries(options)) {
    if (!("required" in option) || !option.required) continue;
    const value = await text({
      message: option.description,
      placeholder: option.placeholder,
      validate: (typed) => (typed?.trim() ? undefined : `${name} needs this`),
    });
    if (isCancel(value)) return undefined;
    values[key] = option.type === "list" ? splitWords(value) : value;
  }
  const paths = await text({ message: "Which files, folders or globs?", placeholder: ".", defaultValue: "" });
  return isCancel(paths) ? undefined : { ...values, paths: splitPaths(paths.trim()) };
}

const splitWords = (line: string): string[] =>
  line.match(/"[^"]+"|\S+/g)?.map((word) => word.replace(/^"(.*)"$/, "$1")) ?? [];

function splitPaths(line: string): string[] | undefined {
  if (line === "") return undefined;
  return fs.existsSync(line) ? [line] : splitWords(line);
}

async function approve(migration: Migration): Promise<boolean> {
  const { result, options } = migration;
  if (result.files.length === 0 || options.dryRun || options.check) return true;
  await printPatch(migration);
  return (await confirm({ message: `Write ${counted(result.files.length, "file")}?`, initialValue: false })) === true;
}
