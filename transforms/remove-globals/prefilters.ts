// Tests on a module's text and stored facts that spare most files a second parse. Each may answer yes wrongly, and a
// tree reader then decides. None may answer no wrongly.
import type { Module } from "../../src/sdk/index.js";
import { GLOBAL_OBJECTS, perKey, topLevelNamesOf } from "../../src/sdk/index.js";

/** A name can also be spelled with an escape, as in `\u0061`. */
export const mayMention = ({ text }: Module, name: string): boolean => text.includes(name) || /\\[ux]/.test(text);

export const mayHoldHandler = ({ text }: Module): boolean => /\bon[a-z]+(?:=\\?)?["'`]|javascript:/i.test(text);

const REACHING = new Set([...GLOBAL_OBJECTS, "eval", "Function", "setTimeout", "setInterval"]);

/** Whether `globalUsesOf` may find one of these names in a module. */
export function mayUseGlobals({ facts, text }: Module, names: ReadonlySet<string>): boolean {
  if (facts.free.some((name) => names.has(name) || REACHING.has(name))) return true;
  return (facts.language === "ts" && /\b(?:declare|Window)\b/.test(text)) || /stubGlobal|runInThisContext/.test(text);
}

/** The global object other than in `window.name` or `typeof window`, or the text in `Function("return this")`. */
const WHOLE_GLOBAL = new RegExp(
  `(?<!typeof )\\b(?:${GLOBAL_OBJECTS.join("|")})\\b(?!\\s*\\??\\.[\\w$])|return this|\\\\u`,
);

/** Whether a module may use the global object as a whole, which all code that copies to it must do. */
export const mayHoldGlobalObject = perKey((_graph, { facts, text }: Module): boolean => {
  // `declare const window: any` makes the name a variable of the file.
  const names = facts.language === "ts" ? [...facts.free, ...topLevelNamesOf(facts)] : facts.free;
  return names.some((name) => name === "Function" || GLOBAL_OBJECTS.includes(name)) && WHOLE_GLOBAL.test(text);
});
