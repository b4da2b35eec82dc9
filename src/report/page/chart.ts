import type { EntryLoad, Load } from "../../analyze/analysis.js";
import { formatBytes, formatCount } from "../quantities.js";
import { html, type Markup } from "./markup.js";

const CHARTED = 10;

/** In percent of a chart's width: the rest is for the figure after the bar. */
const LONGEST_BAR = 76;

/** Pairs of bars for the files that gain the most. */
export function chartOf(entries: readonly EntryLoad[]): Markup {
  const shown = entries.slice(0, CHARTED);
  if (shown.length === 0) return html`<p>No entry or test file was found, so there is nothing to chart.</p>`;

  const barsOf = (entry: EntryLoad, key: keyof Load, format: (value: number) => string) => {
    const longest = Math.max(1, ...shown.flatMap(({ before, after }) => [before[key], after[key]]));
    const bars = (["before", "after"] as const).map((when, index) => {
      const width = `${((LONGEST_BAR * entry[when][key]) / longest).toFixed(2)}%`;
      return html`<rect class="${when}" y="${index * 16}" width="${width}" height="13" rx="2"/><text x="${width}" dx="6" y="${index * 16 + 11}">${format(entry[when][key])}</text>`;
    });
    const label = `${key}: ${format(entry.before[key])} before, ${format(entry.after[key])} after`;
    return html`<svg role="img" aria-label="${label}" height="30">${bars}</svg>`;
  };
  const rows = shown.map(
    (entry) =>
      html`<bdi class="name">${entry.file}</bdi>${barsOf(entry, "modules", formatCount)}${barsOf(entry, "bytes", formatBytes)}`,
  );
  const scope =
    entries.length > CHARTED ? `The ${CHARTED} of ${formatCount(entries.length)} files that gain the most.` : "";
  return html`<p><span class="key before"></span> Before <span class="key after"></span> After <span class="faint">${scope}</span></p>
<div class="chart"><b class="name">File</b><b>Modules loaded</b><b>Bytes loaded</b>${rows}</div>`;
}
