import picocolors from "picocolors";
import type { Finding, Result, RunError } from "../run/result.js";
import { counted, formatLocation, visible } from "./text.js";

export interface SummaryStyle {
  color: boolean;
  /** Show long lists whole. */
  verbose?: boolean;
  /** Name every file that would change. */
  check?: boolean;
}

type Colors = ReturnType<typeof picocolors.createColors>;

const SHOWN_PER_LIST = 5;
const SHOWN_ERRORS = 20;

/** What was left and why, then what changed: the last lines are the ones that stay on the screen. */
export function formatSummary(result: Result, style: SummaryStyle): string {
  const colors = picocolors.createColors(style.color);
  const limit = style.verbose ? Number.POSITIVE_INFINITY : SHOWN_PER_LIST;
  const byReason = (findings: Finding[]) =>
    largestFirst(findings, ({ transform, reason }) => `${transform}: ${reason}`);
  const sections = [
    ...byReason(result.findings).map(([title, group]) => [
      `${colors.yellow(visible(title))} (${group.length} left)`,
      ...findingLines(group, limit, colors),
    ]),
    ...byReason(result.notes).map(([title, group]) => [
      `${colors.cyan(visible(title))} (note)`,
      ...findingLines(group, limit, colors),
    ]),
    flagLines(result.findings, limit, colors),
    style.check || style.verbose ? fileLines(result) : [],
    totalLines(result, colors),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

export function formatErrors(errors: readonly RunError[], { color, verbose }: SummaryStyle): string {
  const colors = picocolors.createColors(color);
  const lines = cut(errors, verbose ? errors.length : SHOWN_ERRORS, colors, (error) => {
    const place = error.file === undefined ? "" : `${visible(formatLocation(error))}: `;
    return [`${colors.red("error:")} ${place}${error.message.split("\n").map(visible).join("\n  | ")}`];
  });
  return lines.map((line) => `${line}\n`).join("");
}

function largestFirst(findings: readonly Finding[], keyOf: (finding: Finding) => string | undefined) {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const key = keyOf(finding);
    if (key === undefined) continue;
    const group = groups.get(key) ?? [];
    group.push(finding);
    groups.set(key, group);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

function cut<Item>(items: readonly Item[], limit: number, colors: Colors, show: (item: Item) => string[]): string[] {
  const lines = items.slice(0, limit).flatMap(show);
  if (items.length > limit) lines.push(colors.dim(`  … and ${items.length - limit} more (--verbose shows all)`));
  return lines;
}

function findingLines(group: readonly Finding[], limit: number, colors: Colors): string[] {
  const lines = cut(group, limit, colors, (finding) => {
    const { cause, message } = finding;
    const place = formatLocation(finding);
    const see = cause && formatLocation(cause) !== place ? ` (see ${formatLocation(cause)})` : "";
    return [`  ${colors.bold(visible(place))}  ${visible(message)}${colors.dim(visible(see))}`];
  });
  const waysOut = new Set(group.slice(0, limit).map(({ wayOut }) => wayOut));
  return [...lines, ...[...waysOut].filter(Boolean).map((wayOut) => `  ${colors.green("→")} ${visible(wayOut)}`)];
}

function flagLines(findings: readonly Finding[], limit: number, colors: Colors): string[] {
  const flags = largestFirst(findings, ({ flag }) => flag);
  if (flags.length === 0) return [];
  const width = String(flags[0]?.[1].length).length;
  return [
    "Flags that would free the most:",
    ...cut(flags, limit, colors, ([flag, { length }]) => [`  ${String(length).padStart(width)}  ${visible(flag)}`]),
  ];
}

function fileLines({ files, summary }: Result): string[] {
  if (files.length === 0) return [];
  const names = files.map(({ file, status }) => `  ${visible(file)}${status === "deleted" ? " (deleted)" : ""}`);
  return [summary.written ? "Changed:" : "Would change:", ...names];
}

function totalLines({ summary, errors }: Result, colors: Colors): string[] {
  const { written, filesChanged, filesRead } = summary;
  const isPending = filesChanged > 0 && !written;
  const tallies = summary.transforms.map(
    ({ transform, unit, converted, left }) =>
      `${visible(transform)}: ${counted(converted, unit)} ${isPending ? "to convert" : "converted"}, ${left} left`,
  );
  const changed = `${counted(filesChanged, "file")} ${isPending ? "would change" : "changed"}`;
  const failed = errors.length > 0 ? `, ${colors.red(counted(errors.length, "error"))}` : "";
  return [
    ...tallies,
    `${colors.bold(changed)} (${filesRead} read)${failed}${isPending ? "; nothing was written" : ""}`,
  ];
}
