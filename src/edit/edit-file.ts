import type { Export, Span } from "../facts/types.js";
import type { Edit, Module, NewBinding } from "../sdk/contract/change.js";
import { indentAt, lineStartOf, newlineAt, skipAt } from "../source/lines.js";
import { type OffsetMap, type Splice, splice } from "../source/splice.js";
import { insertion, removal, tidyRemovals } from "./lines.js";
import { readList, reprintList } from "./list.js";
import { nameBindings } from "./naming.js";
import { ReplacementPrinter } from "./replacements.js";
import { arrange, type Surroundings } from "./slots.js";
import { StatementPrinter } from "./statements.js";
import { type Style, styleAt, styleOf } from "./style.js";

/** Takes exports out of their lists; a list that is left empty is returned as a statement to remove. */
function unexport(module: Module, gone: readonly Export[], style: Style): { splices: Splice[]; emptied: Span[] } {
  const result = { splices: [] as Splice[], emptied: [] as Span[] };
  if (gone.length === 0) return result;
  for (const statement of new Map(gone.map(({ list }) => [list?.start, list as Span])).values()) {
    const all = module.facts.exports.filter(({ list }) => list?.start === statement.start);
    const list = readList(module.text, statement, all);
    const items = list?.items.filter((_, index) => !gone.includes(all[index] as Export)) ?? [];
    if (!list || items.length === 0) result.emptied.push(statement);
    else {
      const { start, end } = list;
      const room = style.width - (start - lineStartOf(module.text, start)) - (statement.end - end);
      result.splices.push({
        start,
        end,
        text: reprintList(module.text, list, items, style, { room, isWholeClause: true }),
      });
    }
  }
  return result;
}

/** Text that several edits insert at one offset comes in the order of those edits. */
const isFirstAt = ({ start, end }: Span, edits: readonly Edit[]): boolean =>
  start === end &&
  edits.find((edit) => "span" in edit && edit.span?.start === start && edit.span.end === end)?.kind === "insert";

/** Applies the edits of one round, which do not overlap, to one file. */
export function editFile(
  module: Module,
  edits: readonly Edit[],
  around: Surroundings,
): { text: string; offsetMap: OffsetMap } {
  const { text } = module;
  const sites = arrange(module, edits, around).filter(({ slots }) => slots.some(({ isTouched }) => isTouched));
  const names = nameBindings(module, edits, sites);
  const nameOf = (binding: NewBinding) => {
    const name = names.get(binding) ?? binding.local;
    if (name === undefined) throw new Error(`${module.path}: an edit uses a binding that no request declares`);
    return name;
  };

  const fileStyle = styleOf(module);
  const gone = edits.filter((edit) => edit.kind === "unexport").flatMap(({ exports }) => exports);
  const { splices, emptied: removed } = unexport(module, gone, fileStyle);
  const replacements = new ReplacementPrinter(fileStyle, nameOf);
  for (const edit of edits) {
    if (edit.kind === "remove") removed.push(edit.span);
    else if (edit.kind === "splice") splices.push({ ...edit.span, text: edit.text });
    else if (edit.kind === "replace" || edit.kind === "repoint") splices.push(replacements.print(edit));
  }

  const printer = new StatementPrinter(module, sites, nameOf);
  const appended = sites.find(({ span, slots }) => !span && slots.some(({ isGone }) => !isGone));
  const leading: Splice[] = [];
  for (const site of sites) {
    const { anchor, span } = site;
    if (!span) continue;
    const style = anchor ? styleAt(fileStyle, text, anchor) : { ...fileStyle, newline: newlineAt(text, span.start) };
    const margin = indentAt(text, span.start);
    const statements = printer.print(site, style, margin);
    if (span.start === span.end && statements.length > 0) statements.push("");
    const printed = { start: span.start, end: span.end, text: statements.join(style.newline + margin) };
    if (statements.length > 0) (isFirstAt(span, edits) ? leading : splices).push(printed);
    else if (span.start < span.end) removed.push(span);
  }

  const removals = removed.map((span) => removal(text, span));
  if (appended) {
    const print = (margin: string) => printer.print(appended, fileStyle, margin);
    const inserted = insertion(module, print);
    // Where the statement that they would follow or precede goes, they take its line.
    const gap = removals.findIndex(
      ({ start, end }) => start <= inserted.start && inserted.start < end && text[end - 1] === "\n",
    );
    const [line] = gap < 0 ? [] : removals.splice(gap, 1);
    const margin = line ? text.slice(line.start, skipAt(/[ \t]*/y, text, line.start)) : "";
    splices.push(
      line
        ? {
            ...line,
            text: print(margin)
              .map((each) => margin + each + fileStyle.newline)
              .join(""),
          }
        : inserted,
    );
  }
  return splice(text, leading.concat(splices, removals.length > 0 ? tidyRemovals(module, removals) : []));
}
