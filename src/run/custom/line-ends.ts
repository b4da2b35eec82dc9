import { diffArrays } from "diff/lib/diff/array.js";
import { linesOf } from "../../source/lines.js";
import { type OffsetMap, type Splice, splice } from "../../source/splice.js";

/** The diff takes time in the square of this; beyond it, all lines count as replaced. */
const MAX_EDITS = 2000;

const withLf = (line: string): string => line.replace(/\r+\n$/, "\n");

/**
 * `after`, with the line ends of `before`: recast ends every line as the platform does. A line that stays keeps its own
 * end, and a new one gets that of the line in its place.
 */
export function keepingLineEnds(before: string, after: string): { text: string; offsetMap: OffsetMap } {
  const old = linesOf(before);
  const fresh = linesOf(after).map(withLf);
  const runs = diffArrays(old.map(withLf), fresh, { maxEditLength: MAX_EDITS }) ?? [
    { removed: true, added: false, value: old },
    { removed: false, added: true, value: fresh },
  ];
  const splices: Splice[] = [];
  let line = 0;
  let at = 0;
  let replaced = 0;
  for (const { added, removed, value } of runs) {
    if (added) {
      const text = value.map((each, index) => {
        const nearest = Math.min(replaced + index, Math.max(replaced, line - 1));
        const model = old[nearest]?.endsWith("\n") ? old[nearest] : old[nearest - 1];
        return model?.endsWith("\r\n") ? each.replace(/\n$/, "\r\n") : each;
      });
      const previous = splices.at(-1);
      if (previous?.end === at) previous.text += text.join("");
      else splices.push({ start: at, end: at, text: text.join("") });
      continue;
    }
    const start = at;
    replaced = removed ? line : line + value.length;
    for (const end = line + value.length; line < end; line++) at += (old[line] as string).length;
    if (removed) splices.push({ start, end: at, text: "" });
  }
  return splice(before, splices);
}
