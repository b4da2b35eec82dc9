// Is a binding used? Its `uses` are those that the code spells out. JSX and a direct `eval` use names without doing so.
import type { Binding } from "../../facts/types.js";
import type { Module } from "../module.js";

export interface ImplicitUse {
  kind: "direct-eval" | "jsx-factory";
  start: number;
}

/** Code that may use a variable of this name without naming it, as `<p />` uses `React`. */
export function implicitUseOf({ facts, runtime }: Module, name: string): ImplicitUse | undefined {
  if (facts.dynamicScope !== undefined) return { kind: "direct-eval", start: facts.dynamicScope };
  return facts.jsx && runtime.jsxFactories.includes(name) ? { kind: "jsx-factory", start: facts.jsx.start } : undefined;
}

/** Whether anything needs an imported binding: code, a type, a doc comment or an implicit use. */
export const isUsed = (module: Module, { local, uses }: Binding): boolean =>
  uses.length > 0 || implicitUseOf(module, local) !== undefined;
