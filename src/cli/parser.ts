import { createRequire } from "node:module";
import type { Argv } from "yargs";
import { catalog, type Option } from "../index.js";
import { type Command, commands } from "./commands.js";

const NAME = "import-codemods";
const MAX_WIDTH = 110;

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
    .wrap(Math.min(process.stdout.columns || MAX_WIDTH, MAX_WIDTH))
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
  const remark = option.type === "list" ? " (repeatable)" : requiredRemark(option, command);
  return { type: "string", describe: option.description + remark } as const;
}

function requiredRemark(option: Option, command: Command | undefined): string {
  if (option.type !== "text" || !option.required) return "";
  const owner = catalog.transforms.find(({ options }) => Object.values(options).includes(option))?.name;
  return owner === command?.name ? " (required)" : ` (required by ${owner})`;
}

export async function helpFor(command: Command | undefined): Promise<string> {
  const parser = parserFor(command, { forHelp: true });
  if (command) {
    parser.usage(`$0 ${command.name} ${command.operands}\n\n${command.summary}`);
  } else {
    parser.usage("$0 <command> [paths…] [options]\n\nMigrate how a project imports, without changing what it does.");
    for (const { name, summary } of commands) parser.command(name, summary);
  }
  const shown = command ? [command] : commands.filter(({ name }) => ["analyze", "all", "run"].includes(name));
  const examples = shown.flatMap(({ name, examples }) => examples.map((example) => `  ${NAME} ${name} ${example}\n`));
  // yargs would fold an example into half the width, and its type tags say less than the placeholders do.
  const help = (await parser.getHelp()).replace(/\s*\[(?:boolean|string)\]$/gm, "");
  return [
    `${help}\n`,
    examples.length > 0 && `Examples:\n${examples.join("")}`,
    !command && `\`${NAME} <command> --help\` lists a command's options: --dry-run, --check, --verify and more.\n`,
  ]
    .filter(Boolean)
    .join("\n");
}
