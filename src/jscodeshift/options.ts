import { catalog } from "../run/catalog.js";
import { type Description, readingOptions } from "../sdk/contract/options.js";

/** jscodeshift has an `--extensions` of its own, and passes that on too. Only `testUtils` can give ours by its name. */
const extensionsIn = (given: Record<string, unknown>): unknown =>
  given["specifier-extensions"] ?? ["add", "remove"].find((choice) => choice === given.extensions);

/** jscodeshift passes flags on as they were typed: `keep-prefix`, and a repeated flag as a list. */
export function stockOptionsOf(transform: Description, given: Record<string, unknown>): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, option] of Object.entries({ ...readingOptions, ...transform.options })) {
    const value = name === "extensions" ? extensionsIn(given) : (given[name] ?? given[catalog.kebabCase(name)]);
    if (value === undefined) continue;
    if (option.type === "list") options[name] = value === false ? [] : [value].flat().map(String);
    else if (option.type === "flag") options[name] = value !== false && value !== "false" && value !== 0;
    else options[name] = option.type === "count" ? Number(value) : String(value);
  }
  return options;
}

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The command that runs a transform on a folder with these options, to be pasted into a shell. */
export function commandFor({ name, operands }: Description, options: Record<string, unknown>, folder: string): string {
  const flags = Object.entries(options).flatMap(([key, value]) => {
    const flag = catalog.kebabCase(key);
    const values = [value].flat();
    if (value === false || values.length === 0) return `--no-${flag}`;
    return value === true ? `--${flag}` : values.map((each) => `--${flag}=${each}`);
  });
  // A command with operands takes no paths, and the flags stand for its operands.
  const paths = operands ? [] : [folder.replace(/^-/, "./-") || "."];
  return ["npx", "import-codemods", name, ...paths, ...flags].map(quoted).join(" ");
}
