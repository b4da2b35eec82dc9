import type { Option, Options } from "../../sdk/contract/options.js";
import { InputError } from "../../util/input-error.js";
import { catalog } from "../catalog.js";

/** Checks the options of a call, or of the config in `file`, and drops those that are undefined. */
export function checkOptions(
  values: Readonly<Record<string, unknown>>,
  known: Options,
  file?: string,
): Record<string, unknown> {
  const checked: Record<string, unknown> = {};
  for (const [name, given] of Object.entries(values)) {
    if (given === undefined) continue;
    const option = Object.hasOwn(known, name) ? known[name] : undefined;
    if (!option) {
      throw new InputError(`Unknown option "${name}".${catalog.didYouMean(name, Object.keys(known))}`, file);
    }
    const value = name === "transforms" && typeof given === "string" ? [given] : given;
    const refuse = (expected: string, found: unknown, hint = "") =>
      new InputError(`Option "${name}" must be ${expected}, not ${JSON.stringify(found)}.${hint}`, file);
    const expected = unmetExpectation(option, value);
    if (expected) throw refuse(expected, value);
    const choices = "choices" in option ? option.choices : undefined;
    const unknown = choices && ([value].flat() as string[]).find((each) => !choices.includes(each));
    if (choices && unknown !== undefined) throw refuse(oneOf(choices), unknown, catalog.didYouMean(unknown, choices));
    checked[name] = value;
  }
  return checked;
}

const oneOf = (choices: readonly string[]): string => `one of ${choices.join(", ")}`;

/** What the value should be, if it has the wrong type or range. */
function unmetExpectation(option: Option, value: unknown): string | false {
  switch (option.type) {
    case "flag":
      return typeof value !== "boolean" && "true or false";
    case "count":
      return !(Number.isInteger(value) && Number(value) >= option.minimum) && `a whole number from ${option.minimum}`;
    case "list":
      return (
        !(Array.isArray(value) && value.every((item) => item && typeof item === "string")) &&
        "a list of non-empty strings"
      );
    case "text":
      return typeof value !== "string" && (option.choices ? oneOf(option.choices) : "a string");
  }
}
