import { type Description, readingOptions } from "../plan/options.js";
import { InputError } from "../source/input-error.js";

/** jscodeshift passes flags on as they were typed: `keep-prefix`, and a repeated flag as a list. */
export function stockOptionsOf(transform: Description, given: Record<string, unknown>): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, option] of Object.entries({ ...readingOptions, ...transform.options })) {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const value = given[name] ?? given[flag];
    if (value === undefined) {
      if (option.type === "text" && option.required)
        throw new InputError(`${transform.name} needs --${flag}=${option.placeholder}`);
    } else if (option.type === "list") options[name] = [value].flat().map(String);
    else if (option.type === "flag") options[name] = value !== false && value !== "false";
    else options[name] = option.type === "count" ? Number(value) : String(value);
  }
  return options;
}
