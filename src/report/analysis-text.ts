import type { Analysis } from "../analyze/analysis.js";
import { library } from "../util/library.js";
import { type Cell, type Table, tablesOf } from "./analysis-tables.js";
import { joinSections, Layout, type TerminalStyle } from "./layout.js";
import { visible } from "./text.js";
import { verdictTextOf } from "./verdict.js";

const stringWidth = library<(text: string) => number>("string-width");
const widthOf = (text: string): number => stringWidth()(text);

const SHOWN_ROWS = 7;

/** The verdict, the tables, then the advice: the last lines are the ones that stay on the screen. */
export function formatAnalysis(analysis: Analysis, style: TerminalStyle): string {
  const layout = new Layout(style);
  const { title, headline, gains, steps } = verdictTextOf(analysis);
  const answer = (question: string, sentences: string[]) =>
    sentences.length > 0
      ? [layout.colors.bold(question), ...sentences.flatMap((each) => layout.wrap(visible(each), "  ", "    "))]
      : [];
  return joinSections([
    answer(`Is it worth it? ${title}.`, [headline, ...gains]),
    ...tablesOf(analysis).map((table) => tableLines(table, layout)),
    answer("Where to start", steps),
  ]);
}

const textOf = (cell: Cell = ""): string => (typeof cell === "string" ? visible(cell) : cell.text);

const GAP = "  ";
const NARROWEST_NAME = 20;

function tableLines({ title, columns, rows }: Table, layout: Layout): string[] {
  const { bold, dim } = layout.colors;
  const { shown, more } = layout.cut(rows, SHOWN_ROWS);
  const widths = columns.map((heading, column) =>
    shown.reduce((widest, row) => Math.max(widest, widthOf(textOf(row[column]))), heading.length),
  );
  const isQuantity = columns.map((_, column) => typeof rows[0]?.[column] !== "string");
  // Text in the last column pushes nothing out of line, so it may run over.
  const aligned = isQuantity.at(-1) ? widths : widths.slice(0, -1);
  const excess = aligned.reduce((sum, width) => sum + GAP.length + width, 0) - layout.width;
  const [first = 0] = widths;
  if (excess > 0 && !isQuantity[0]) widths[0] = Math.min(first, Math.max(first - excess, NARROWEST_NAME));

  const linesOf = (row: readonly Cell[]): string[] => {
    const texts = row.map(textOf);
    // A name that is too long gets a line of its own: cut short, it could be neither told apart nor opened.
    const own = widthOf(texts[0] ?? "") > (widths[0] ?? 0) ? [GAP + texts.splice(0, 1, "")[0]] : [];
    const cells = texts.map((text, column) => {
      const padding = " ".repeat((widths[column] ?? 0) - widthOf(text));
      return isQuantity[column] ? padding + text : text + padding;
    });
    return [...own, (GAP + cells.join(GAP)).trimEnd()];
  };
  return [bold(title), ...linesOf(columns).map(dim), ...shown.flatMap(linesOf), ...more];
}
