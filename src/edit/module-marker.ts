// A file without an import or an export is a script: its names become global to TypeScript, and its code is not strict.
import type { Facts } from "../facts/types.js";
import type { Module } from "../graph/module.js";
import { code } from "../sdk/edits/code.js";
import type { OffsetMap } from "../source/splice.js";
import { lineAt, printNode } from "./print.js";
import { styleOf } from "./style.js";

/** Whether an edit took the last of them from a file that nothing else makes a module. */
export function becomesScript({ facts, runtime }: Module, now: Facts): boolean {
  if (facts.syntax !== "esm" || now.syntax === "esm" || facts.component) return false;
  return facts.language === "ts" || runtime.interop !== "node";
}

/** The edited text with an `export {}` at its end. */
export function markedAsModule(
  old: Module,
  { text, offsetMap }: { text: string; offsetMap: OffsetMap },
): { text: string; offsetMap: OffsetMap } {
  const style = styleOf(old);
  const gap = text === "" || text.endsWith("\n") ? "" : style.newline;
  const marked = text + gap + printNode(code.exportList([]), { style, line: lineAt("") }) + style.newline;
  return { text: marked, offsetMap: [...offsetMap, text.length, marked.length, old.text.length, old.text.length] };
}
