import type { Option } from "../../sdk/contract/options.js";
import { InputError } from "../../util/input-error.js";
import { catalog } from "../catalog.js";

/** Checks the options of a call, or of the config in `file`, and drops those that are undefined. */
export function checkOptions(values: Readonly<Record<string, unknown>>, file?: string): Record<string, unknown> {
  const checked: Record<string, unknown> = {};
  for (const [name, given] of Object.entries(values)) {
    if (given === undefined) continue;
    const option = Object.hasOwn(catalog.options, name) ? catalog.options[name] : undefined;
    if (!option) {
      throw new InputError(`Unknown option "${name}".${catalog.didYouMean(name, Object.keys(catalog.options))}`, file);
    }
    const value = name === "transforms" && typeof given === "string" ? [given] : given;
    const expected = unmetExpectation(option, value);
    if (expected) {
      const hint =
        "choices" in option && typeof value === "string" ? catalog.didYouMean(value, option.choices ?? []) : "";
      throw new InputError(`Option "${name}" must be ${expected}, not ${JSON.stringify(value)}.${hint}`, file);
    }
    checked[name] = value;
  }
  return checked;
}

function unmetExpectation(option: Option, value: unknown): string | false {
  switch (option.type) {
    case "flag":
      return typeof value !== "boolean" && "true or false";
    case "count":
      return !(Number.isInteger(value) && Number(value) >= 1) && "a whole number from 1";
    case "list":
      return (
        !(Array.isArray(value) && value.every((item) => item && typeof item === "string")) &&
        "a list of non-empty strings"
      );
    case "text":
      if (option.choices) return !option.choices.includes(value as string) && `one of ${option.choices.join(", ")}`;
      return typeof value !== "string" && "a string";
  }
}
