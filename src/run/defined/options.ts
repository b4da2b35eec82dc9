// The options that someone else's transforms bring to a run.
import type { Description, Option, Options } from "../../sdk/contract/options.js";
import { InputError } from "../../util/input-error.js";
import { catalog } from "../catalog.js";
import { isDefined } from "./step.js";

/** Two transforms may share an option, as long as its value suits both. */
export function definedOptionsOf(steps: readonly Description[]): Options {
  const defined = steps.filter(isDefined);
  for (const step of defined) {
    for (const [name, { type }] of Object.entries(step.options)) {
      const other = steps.find(({ options }) => Object.hasOwn(options, name) && options[name]?.type !== type);
      if (other)
        throw new InputError(`${step.name} and ${other.name} mean different things by --${catalog.kebabCase(name)}`);
    }
  }
  return catalog.ownOptionsOf(defined);
}

function typedValue({ type }: Option, texts: readonly string[]): unknown {
  const last = texts.at(-1) as string;
  if (type === "list") return texts;
  if (type === "flag" && /^(?:true|false)$/.test(last)) return last === "true";
  return type === "count" && /^\d+$/.test(last) ? Number(last) : last;
}

/** The values that `--transform-option NAME=VALUE` gives these options. They still have to be checked. */
export function valuesIn(pairs: readonly string[], options: Options): Record<string, unknown> {
  const given = pairs.map((pair) => pair.split(/=(.*)/s));
  const values = Object.entries(options).flatMap(([name, option]) => {
    const texts = given
      .filter(([key]) => key === name || key === catalog.kebabCase(name))
      .map(([, text = "true"]) => text);
    return texts.length > 0 ? [[name, typedValue(option, texts)]] : [];
  });
  return Object.fromEntries(values);
}
