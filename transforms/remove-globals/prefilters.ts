// Tests on a module's text and stored facts that spare most files a second parse. Each may answer yes wrongly, and a
// tree reader then decides. None may answer no wrongly.
import type { Module } from "../../src/sdk/index.js";
import { GLOBAL_OBJECTS, perKey } from "../../src/sdk/index.js";

/** A name can also be spelled with an escape, as in `\u0061`. */
export const mayMention = ({ text }: Module, name: string): boolean => text.includes(name) || /\\[ux]/.test(text);

/** Whether a module may hold `globalThis.name = …`, which is how a helper becomes a global. */
export const mayAssign = ({ text }: Module, name: string): boolean =>
  new RegExp(`${name.replaceAll("$", "\\$")}["'\`\\])\\s]*(?:=(?!=)|/[*/])`).test(text);

export const mayInclude = ({ text }: Module): boolean => text.includes("readFile") && /\b(?:eval|vm)\b/.test(text);

/** Outside strict mode, a function that is called without a receiver gets the global object as `this`. */
const mayBeSloppy = ({ facts }: Module): boolean => facts.syntax !== "esm" && !facts.directives.includes("use strict");

export const mayHoldHandler = ({ text }: Module): boolean => /\bon[a-z]+(?:=\\?)?["'`]|javascript:/i.test(text);

const REACHING = new Set([...GLOBAL_OBJECTS, "eval", "Function", "setTimeout", "setInterval"]);

/** Whether `globalUsesOf` may find one of these names in a module. */
export function mayUseGlobals({ facts, text }: Module, names: ReadonlySet<string>): boolean {
  if (facts.free.some((name) => names.has(name) || REACHING.has(name))) return true;
  if (facts.syntax !== "esm" && text.includes("this")) return true;
  return (facts.language === "ts" && /\b(?:declare|Window)\b/.test(text)) || /stubGlobal|runInThisContext/.test(text);
}

/** Whether `globalUsesOf` may find a write of this name in a module. Code in a string, and `this.name = …`, are no stored writes. */
export function mayWriteGlobal(module: Module, name: string): boolean {
  const { facts, text } = module;
  if (facts.writes.some(({ path }) => path.includes(name))) return true;
  const isUnlisted = facts.syntax !== "esm" || facts.globalObjectUse !== undefined;
  return (
    (isUnlisted || /stubGlobal|runInThisContext|set(?:Timeout|Interval)\(\s*["'`]/.test(text)) &&
    mayMention(module, name)
  );
}

/** Matches a `this`, other than in `this.member` or `typeof this`. */
const WHOLE_THIS = /(?<!typeof )\bthis\b(?!\s*\??\.[\w$])/;

/** Whether a module may use the global object as a whole, which all code that copies to it must do. */
export const mayHoldGlobalObject = perKey((_graph, module: Module): boolean => {
  const { facts, text } = module;
  return (
    facts.globalObjectUse !== undefined || (mayBeSloppy(module) && text.includes("function") && WHOLE_THIS.test(text))
  );
});
