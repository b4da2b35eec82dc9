// The summary of `remove-barrels`: the barrels that went, and what keeps each of the others.
import type { BarrelFinding, Result } from "../run/result.js";
import type { Layout } from "./layout.js";
import { counted, formatLocation, visible } from "./text.js";

const SHOWN_BARRELS = 10;

function heldLines(barrel: BarrelFinding, layout: Layout): string[] {
  const { bold, green, dim } = layout.colors;
  const { file, imports, modules, reason, message, cause, wayOut } = barrel;
  const cost = imports > 0 ? `${counted(imports, "import")}, each loading ${counted(modules, "module")} ` : "";
  const explanation = cause && cause.file !== file ? `${message} (see ${formatLocation(cause)})` : message;
  return [
    `  ${bold(visible(file))}  ${cost}${dim(`[${reason}]`)}`,
    ...layout.wrap(visible(explanation), "    "),
    ...(wayOut ? layout.wrap(visible(wayOut), "    → ", "      ").map(green) : []),
  ];
}

export function barrelSections({ files, barrels = [], summary }: Result, layout: Layout): string[][] {
  const { yellow, green } = layout.colors;
  const section = <Item>(title: string, items: readonly Item[], linesOf: (item: Item) => string[]) => {
    const { shown, more } = layout.cut(items, SHOWN_BARRELS);
    return items.length > 0 ? [title, ...shown.flatMap(linesOf), ...more] : [];
  };
  const costly = barrels.filter(({ imports }) => imports > 0);
  const idle = barrels.filter(({ imports }) => imports === 0);
  const gone = files.filter(({ status }) => status === "deleted");
  return [
    section(`${counted(idle.length, "barrel")} kept that no import loads:`, idle, ({ file, message }) =>
      layout.wrap(visible(`${file}  ${message}`), "  ", "    "),
    ),
    section(yellow(`${counted(costly.length, "barrel")} still loaded:`), costly, (barrel) => heldLines(barrel, layout)),
    section(
      green(`${counted(gone.length, "barrel")} ${summary.written ? "removed" : "to remove"}:`),
      gone,
      ({ file }) => [`  ${visible(file)}`],
    ),
  ];
}
