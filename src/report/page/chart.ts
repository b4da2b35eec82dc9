import type { Analysis, ComparedWithIdeal, EntryLoad, Load } from "../../analyze/analysis.js";
import { formatBytes, formatCount, formatMean } from "../quantities.js";
import { html, type Markup } from "./markup.js";

const CHARTED = 10;

/** In percent of a chart's width: the rest is for the figure after the bar. */
const LONGEST_BAR = 70;

/** From the top of one bar to the top of the next, in pixels. */
const BAR_PITCH = 15;

const STATES = ["before", "after", "ideal"] as const;

type Figures = ComparedWithIdeal<number>;

const largestOf = (all: readonly Figures[]): number =>
  Math.max(1, ...all.flatMap((each) => STATES.map((state) => each[state])));

function barsOf(figures: Figures, longest: number, unit: string, format: (value: number) => string): Markup {
  const bars = STATES.map((state, index) => {
    const width = `${((LONGEST_BAR * figures[state]) / longest).toFixed(2)}%`;
    const y = index * BAR_PITCH;
    return html`<rect class="${state}" y="${y}" width="${width}" height="12" rx="2"/><text x="${width}" dx="6" y="${y + 10}">${format(figures[state])}</text>`;
  });
  const label = `${unit}: ${STATES.map((state) => `${format(figures[state])} ${state}`).join(", ")}`;
  return html`<svg role="img" aria-label="${label}" height="${STATES.length * BAR_PITCH}">${bars}</svg>`;
}

const LEGEND = html`<p class="legend"><span><span class="key before"></span> Before</span> <span><span class="key after"></span> After</span> <span><span class="key ideal"></span> Ideal: every name from its declaration</span></p>`;

/** The bars that the verdict goes by. */
export const averageChartOf = (average: Figures): Markup =>
  html`${barsOf(average, largestOf([average]), "modules", formatMean)}${LEGEND}`;

/** Bars for the files that gain the most; where the migration is blocked, for those that could. */
export function chartOf({ verdict, entries }: Analysis): Markup {
  if (entries.length === 0) return html`<p>No entry or test file was found, so there is nothing to chart.</p>`;
  const potential = ({ before, ideal }: EntryLoad) => before.modules - ideal.modules;
  const isBlocked = verdict === "blocked";
  const shown = (isBlocked ? entries.toSorted((a, b) => potential(b) - potential(a)) : entries).slice(0, CHARTED);

  const columnOf = (key: keyof Load, format: (value: number) => string): Markup[] => {
    const all = shown.map(({ before, after, ideal }) => ({
      before: before[key],
      after: after[key],
      ideal: ideal[key],
    }));
    return all.map((figures) => barsOf(figures, largestOf(all), key, format));
  };
  const [modules, bytes] = [columnOf("modules", formatCount), columnOf("bytes", formatBytes)];
  const rows = shown.map(
    ({ file }, row) => html`<bdi class="name">${file}</bdi>${modules[row] ?? ""}${bytes[row] ?? ""}`,
  );
  const scope = `The ${CHARTED} of ${formatCount(entries.length)} files that ${isBlocked ? "could gain" : "gain"} the most.`;
  return html`${entries.length > CHARTED ? html`<p class="faint">${scope}</p>` : ""}${LEGEND}
<div class="chart"><b class="name">File</b><b>Modules loaded</b><b>Bytes loaded</b>${rows}</div>`;
}
