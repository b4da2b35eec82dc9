// The text of the edits that replace a span.
import type { CodeLeaf, NewBinding, TextEdit } from "../sdk/contract/change.js";
import { indentAt, lineEndOf, lineStartOf, newlineAt } from "../source/lines.js";
import { padded, type Splice, splice } from "../source/splice.js";
import { printNode, printString } from "./print.js";
import type { Style } from "./style.js";

/** The special leaves in some new code. */
function leavesIn(value: unknown): CodeLeaf[] {
  if (typeof value !== "object" || value === null) return [];
  return "binding" in value || "verbatim" in value ? [value as CodeLeaf] : Object.values(value).flatMap(leavesIn);
}

/** Calls back for an edit and for the edits inside the text that it copies, and for each new binding that they use. */
export function visitEdit(
  edit: TextEdit,
  visitor: { edit?(edit: TextEdit): void; binding?(binding: NewBinding): void },
): void {
  visitor.edit?.(edit);
  for (const part of edit.kind === "replace" ? edit.parts : []) {
    if (typeof part === "string") continue;
    if (!("type" in part)) visitor.binding?.(part);
    else {
      for (const { binding, verbatim } of leavesIn(part)) {
        if (binding) visitor.binding?.(binding);
        for (const inner of verbatim?.edits ?? []) visitEdit(inner, visitor);
      }
    }
  }
}

export class ReplacementPrinter {
  constructor(
    readonly style: Style,
    readonly nameOf: (binding: NewBinding) => string,
  ) {}

  print(edit: TextEdit): Splice {
    const { text } = edit.module;
    const { start, end } = edit.span;
    if (edit.kind === "repoint") return { start, end, text: printString(edit.specifier, text[start] as string) };
    let printed = "";
    for (const part of edit.parts) {
      if (typeof part === "string") printed += part;
      else printed += "type" in part ? printNode(part, this.#printingAfter(printed, edit)) : this.nameOf(part);
    }
    if (printed.includes("\n")) printed = printed.replace(/\r?\n/g, newlineAt(text, start));
    return { start, end, text: start < end ? padded(text, edit.span, printed) : printed };
  }

  /** The place of a node, after what the edit has printed so far. */
  #printingAfter(printed: string, { module: { text }, span, semicolon }: TextEdit & { kind: "replace" }) {
    const { style } = this;
    const endsStatement = span.start < span.end && text[span.end - 1] === ";";
    return {
      style: { ...style, semicolon: semicolon ?? (endsStatement || style.semicolon) },
      line: () => {
        const before = text.slice(lineStartOf(text, span.start), span.start) + printed;
        const used = before.length - lineStartOf(before, before.length) + lineEndOf(text, span.end) - span.end;
        return { margin: indentAt(before, before.length), used };
      },
      leafText: (leaf: CodeLeaf) => this.#leafText(leaf),
    };
  }

  #leafText({ binding, verbatim }: CodeLeaf): string | undefined {
    if (!verbatim) return binding && this.nameOf(binding);
    const { module, span, edits } = verbatim;
    const inside = edits
      .map((edit) => this.print(edit))
      .map(({ start, end, text }) => ({ start: start - span.start, end: end - span.start, text }));
    return splice(module.textOf(span), inside).text;
  }
}
