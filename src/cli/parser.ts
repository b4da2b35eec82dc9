import { createRequire } from "node:module";
import type { Argv } from "yargs";
import { catalog, type Option } from "../index.js";
import { Layout } from "../report/layout.js";
import { type Command, commands, commandsByJob } from "./commands.js";

const NAME = "import-codemods";
const MAX_WIDTH = 110;
const GENERAL_USAGE =
  "$0 <command> [paths…] [options]\n\nMigrate how a project imports, without changing what it does.";

/** The general help shows the first example of each. */
const EXEMPLARY = ["analyze", "remove-barrels", "commonjs-to-esm", "move", "all", "run"];

const widthOfHelp = (): number => Math.min(process.stdout.columns || MAX_WIDTH, MAX_WIDTH);

/** yargs, set up for one command or for none. It only parses and describes: it neither prints nor exits. */
export function parserFor(command: Command | undefined, { forHelp = false } = {}): Argv {
  // Its CommonJS build loads in half the time, and wraps the help between words.
  const yargs: () => Argv = createRequire(import.meta.url)("yargs/yargs");
  const parser = yargs()
    .scriptName(NAME)
    .detectLocale(false)
    .help(false)
    .version(false)
    .exitProcess(false)
    .fail(false)
    .wrap(widthOfHelp())
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "greedy-arrays": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
    });

  for (const [group, options] of Object.entries(command?.groups ?? {})) {
    for (const [name, option] of Object.entries(options)) {
      const alias = name === "dryRun" ? "d" : undefined;
      // yargs has no notion of a placeholder, so the help declares `--into PKG` as the option's name.
      const placeholder = forHelp && option.type !== "flag" ? ` ${option.placeholder}` : "";
      parser.option(catalog.kebabCase(name) + placeholder, { group, alias, ...declare(option, command) });
    }
  }
  return parser
    .option("help", { alias: "h", type: "boolean", describe: "Show this help" })
    .option("version", { type: "boolean", describe: "Show the version" });
}

function declare(option: Option, command: Command | undefined) {
  if (option.type === "flag") return { type: "boolean", describe: option.description } as const;
  const remark = (option.type === "list" ? " (repeatable)" : "") + requiredRemark(option, command);
  return { type: "string", describe: option.description + remark } as const;
}

function requiredRemark(option: Option, command: Command | undefined): string {
  if (!("required" in option) || !option.required) return "";
  const owner = catalog.transforms.find(({ options }) => Object.values(options).includes(option));
  if (owner && owner.name !== command?.name) return ` (required by ${owner.name})`;
  return owner?.operands ? " (instead of the arguments)" : " (required)";
}

/** yargs would list the commands under one heading. */
function describeCommands(): string {
  const layout = new Layout({ color: false, width: widthOfHelp() });
  const column = Math.max(...commands.map(({ name }) => name.length)) + 4;
  const linesOf = ({ name, summary }: Command) => layout.wrap(summary, `  ${name}`.padEnd(column), " ".repeat(column));
  return commandsByJob.map(([heading, own]) => [`${heading}:`, ...own.flatMap(linesOf)].join("\n")).join("\n\n");
}

export async function helpFor(command: Command | undefined): Promise<string> {
  const parser = parserFor(command, { forHelp: true });
  parser.usage(command ? `$0 ${command.name} ${command.operands}\n\n${command.summary}` : GENERAL_USAGE);
  const shown = command ? [command] : commands.filter(({ name }) => EXEMPLARY.includes(name));
  const examples = shown.flatMap(({ name, examples }) =>
    examples.slice(0, command ? undefined : 1).map((example) => `  ${NAME} ${name} ${example}\n`),
  );
  // yargs would fold an example into half the width, and its type tags say less than the placeholders do.
  const help = (await parser.getHelp()).replace(/\s*\[(?:boolean|string)\]$/gm, "");
  return [
    `${command ? help : help.replace("Options:", (heading) => `${describeCommands()}\n\n${heading}`)}\n`,
    examples.length > 0 && `Examples:\n${examples.join("")}`,
    !command && `\`${NAME} <command> --help\` lists a command's options: --dry-run, --check, --verify and more.\n`,
  ]
    .filter(Boolean)
    .join("\n");
}
