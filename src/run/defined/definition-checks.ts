// Checks what `defineTransform` was given. A transform in JavaScript has had no compiler to do that.
import { isObject } from "../../project/files/json.js";
import { runOptions } from "../catalog.js";

/** The options of every run, and the keys that the library and the command line keep for themselves. */
const RESERVED = new Set([
  ...Object.keys(runOptions),
  ...["cwd", "onProgress", "onOutput", "help", "version", "html", "dry", "d", "h"],
]);

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";

function problemInOption(name: string, option: unknown): string | undefined {
  if (!/^[a-z][a-zA-Z\d]*$/.test(name) || /^no[A-Z]/.test(name) || name in Object.prototype)
    return `the option "${name}" needs a name in camel case that does not start with "no"`;
  if (RESERVED.has(name)) return `the option "${name}" is one of import-codemods itself`;
  const isMade = isObject(option) && ["flag", "list", "text", "count"].includes(option.type as string);
  const isComplete = isMade && isText(option.description) && (option.type === "flag" || isText(option.placeholder));
  return isComplete ? undefined : `the option "${name}" must be made by flag(), text(), list(), choice() or count()`;
}

function problemInReason(id: string, reason: unknown): string | undefined {
  const isComplete = isObject(reason) && isText(reason.message) && typeof reason.wayOut === "string";
  return isComplete ? undefined : `the reason "${id}" needs a message and a wayOut`;
}

export function problemInDefinition(definition: Record<string, unknown>): string | undefined {
  const {
    name,
    summary,
    options = {},
    reasons = {},
    operands,
    readsAhead = [],
    plan,
    planProject,
    review,
  } = definition;
  if (!isText(name) || !/^[\w@][\w@/.-]*$/.test(name))
    return 'it needs a name without blanks, as in name: "drop-unused"';
  if (!isText(summary)) return "it needs a summary";
  if (!plan && !planProject) return "it needs a plan or a planProject function";
  if ([plan, planProject, review].some((each) => each !== undefined && typeof each !== "function"))
    return "plan, planProject and review must be functions";
  if (!isObject(options) || !isObject(reasons)) return "its options and its reasons must be objects";
  if (operands !== undefined && !(isObject(operands) && isText(operands.usage) && typeof operands.read === "function"))
    return "its operands need a usage and a read function";
  if (!Array.isArray(readsAhead)) return "readsAhead must be a list";
  return [
    ...Object.entries(options).map(([key, option]) => problemInOption(key, option)),
    ...Object.entries(reasons).map(([id, reason]) => problemInReason(id, reason)),
  ].find(Boolean);
}
