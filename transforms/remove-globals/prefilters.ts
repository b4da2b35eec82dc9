// Tests on a module's text and stored facts that spare most files a second parse. Each may answer yes wrongly, and a
// tree reader then decides. None may answer no wrongly.
import type { Module } from "../../src/sdk/index.js";
import { GLOBAL_OBJECTS, perKey, topLevelNamesOf } from "../../src/sdk/index.js";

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

/** Matches one of these names, other than in `name.member` or `typeof name`. */
const wholeUseOf = (names: readonly string[]) =>
  new RegExp(`(?<!typeof )\\b(?:${names.join("|")})\\b(?!\\s*\\??\\.[\\w$])`);
const WHOLE_GLOBAL = wholeUseOf(GLOBAL_OBJECTS);
const WHOLE_THIS = wholeUseOf(["this"]);

/** Whether a module may use the global object as a whole, which all code that copies to it must do. */
export const mayHoldGlobalObject = perKey((_graph, module: Module): boolean => {
  const { facts, text } = module;
  // `declare const window: any` makes the name a variable of the file.
  const names = facts.language === "ts" ? [...facts.free, ...topLevelNamesOf(facts)] : facts.free;
  const reaches = names.some((name) => name === "Function" || name === "eval" || GLOBAL_OBJECTS.includes(name));
  if (reaches && (WHOLE_GLOBAL.test(text) || text.includes("\\u"))) return true;
  const runsText = reaches && /\b(?:Function|eval)\b/.test(text);
  return (runsText || (mayBeSloppy(module) && text.includes("function"))) && WHOLE_THIS.test(text);
});
