import type { Finding, Result, RunError } from "../run/result.js";
import { barrelSections } from "./barrels.js";
import { joinSections, Layout, type TerminalStyle } from "./layout.js";
import { effectsOf, largestFirst } from "./ranking.js";
import { counted, formatLocation, visible } from "./text.js";

export interface SummaryStyle extends TerminalStyle {
  /** Name every file that would change. */
  check?: boolean;
}

const SHOWN_PER_LIST = 3;
const SHOWN_NOTES = 10;
const SHOWN_ERRORS = 20;

/** What was left and why, then what changed: the last lines are the ones that stay on the screen. */
export function formatSummary(result: Result, style: SummaryStyle): string {
  const layout = new Layout(style);
  const { colors } = layout;
  const byReason = (findings: Finding[]) =>
    largestFirst(findings, ({ transform, reason }) => `${transform}: ${reason}`);
  // The barrels sum up the findings of `remove-barrels`, but they need not show all that `--bisect` left out.
  const isListed = ({ transform, reason }: Finding) =>
    style.verbose || !result.barrels || transform !== "remove-barrels" || reason === "failed-verification";
  const findings = result.findings.filter(isListed);
  const effects = effectsOf(findings).map((effect): Ranked => [effect.left, formatLocation(effect)]);
  const flags = largestFirst(result.findings, ({ flag }) => flag).map(([flag, { length }]): Ranked => [length, flag]);
  return joinSections([
    ...byReason(findings).map(([title, group]) => [
      `${colors.yellow(visible(title))} (${group.length} left)`,
      ...findingLines(group, SHOWN_PER_LIST, layout),
    ]),
    ...byReason(result.notes).map(([title, group]) => [
      `${colors.cyan(visible(title))} (note)`,
      ...findingLines(group, SHOWN_NOTES, layout),
    ]),
    ...(result.barrels ? barrelSections(result, layout) : []),
    rankingLines("Effects that hold back the most imports:", effects, layout),
    rankingLines("Flags that would free the most:", flags, layout),
    style.check || style.verbose ? fileLines(result) : [],
    totalLines(result, layout),
  ]);
}

export function formatErrors(errors: readonly RunError[], style: TerminalStyle): string {
  const layout = new Layout(style);
  const { shown, more } = layout.cut(errors, SHOWN_ERRORS);
  const lines = shown.map((error) => {
    const place = error.file === undefined ? "" : `${visible(formatLocation(error))}: `;
    return `${layout.colors.red("error:")} ${place}${error.message.split("\n").map(visible).join("\n  | ")}`;
  });
  return joinSections([[...lines, ...more]]);
}

function explanationOf({ message, cause, ...finding }: Finding): string {
  const isElsewhere = cause && formatLocation(cause) !== formatLocation(finding);
  return visible(isElsewhere ? `${message} (see ${formatLocation(cause)})` : message);
}

function findingLines(group: readonly Finding[], limit: number, layout: Layout): string[] {
  const { bold, green } = layout.colors;
  const { shown, more } = layout.cut(group, limit);
  const lines = largestFirst(shown, explanationOf).flatMap(([explanation, findings]) => {
    const places = findings.map((finding) => `  ${visible(formatLocation(finding))}`);
    const fits = places.every((place) => `${place}  ${explanation}`.length <= layout.width);
    if (fits) return places.map((place) => `${bold(place)}  ${explanation}`);
    // A long explanation is given once, below all the places that share it.
    return [...places.map(bold), ...layout.wrap(explanation, "    ")];
  });
  const waysOut = [...new Set(shown.map(({ wayOut }) => visible(wayOut)))].filter(Boolean);
  return [...lines, ...more, ...waysOut.flatMap((wayOut) => layout.wrap(wayOut, "  → ", "    ").map(green))];
}

type Ranked = [count: number, what: string];

function rankingLines(title: string, ranking: readonly Ranked[], layout: Layout): string[] {
  const [first] = ranking;
  if (!first) return [];
  const width = String(first[0]).length;
  const { shown, more } = layout.cut(ranking, 5);
  const lines = shown.flatMap(([count, what]) =>
    layout.wrap(visible(what), `  ${String(count).padStart(width)}  `, " ".repeat(width + 6)),
  );
  return [title, ...lines, ...more];
}

function fileLines({ files, summary }: Result): string[] {
  if (files.length === 0) return [];
  const names = files.map(({ file, status, renamedTo, created }) => {
    const remark = status === "deleted" ? " (deleted)" : created ? " (new)" : "";
    return `  ${visible(renamedTo ? `${file} → ${renamedTo}` : file)}${remark}`;
  });
  return [summary.written ? "Changed:" : "Would change:", ...names];
}

function totalLines({ summary, errors, files }: Result, { colors }: Layout): string[] {
  const { written, filesChanged, filesRead } = summary;
  const isPending = filesChanged > 0 && !written;
  const tallies = summary.transforms.map(
    ({ transform, unit, converted, left }) =>
      `${visible(transform)}: ${counted(converted, unit)} ${isPending ? "to convert" : "converted"}, ${left} left`,
  );
  const changed = `${counted(filesChanged, "file")} ${isPending ? "would change" : "changed"}`;
  const counts = {
    renamed: files.filter(({ renamedTo }) => renamedTo).length,
    new: files.filter(({ created }) => created).length,
  };
  const details = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count} ${what}, ` : []));
  const failed = errors.length > 0 ? `, ${colors.red(counted(errors.length, "error"))}` : "";
  return [
    ...tallies,
    `${colors.bold(changed)} (${details.join("")}${filesRead} read)${failed}${isPending ? "; nothing was written" : ""}`,
  ];
}
