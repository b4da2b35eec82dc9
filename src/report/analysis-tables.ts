// What the terminal and the page both show of an analysis.
import type { Analysis, Compared } from "../analyze/analysis.js";
import { changeOf, formatBytes, formatChange, formatCount, formatMean } from "./quantities.js";
import { formatLocation } from "./text.js";
import { judgedAverageOf, nameOfCause } from "./verdict.js";

/** A name or other text, or a quantity with the way that it is shown. */
export type Cell = string | { value: number; text: string };

export interface Table {
  title: string;
  columns: readonly string[];
  rows: readonly (readonly Cell[])[];
}

const count = (value: number): Cell => ({ value, text: formatCount(value) });
const mean = (value: number): Cell => ({ value, text: formatMean(value) });
const size = (value: number): Cell => ({ value, text: formatBytes(value) });

function change(before: number, after: number): Cell {
  const value = changeOf(before, after);
  return { value, text: formatChange(value) };
}

/** Those that have rows. */
export function tablesOf(analysis: Analysis): Table[] {
  const { causes, trials, untried, transforms, effects, packages, entries, barrels, cycles } = analysis;
  const tables: Table[] = [
    {
      title: "What stands between the migration and the ideal",
      columns: ["Cause", "Costs modules", "Saved if fixed alone", "Imports", "Reason"],
      rows: causes.map((cause) => [
        nameOfCause(cause),
        ...[mean(cause.modules), mean(cause.saving), count(cause.imports)],
        cause.reason,
      ]),
    },
    {
      title: "What a run with one more flag gave",
      columns: ["Modules", "From today", "Verdict", "Flag"],
      rows: trials.map(({ flag, freed, modules, verdict }) => [
        ...[mean(modules), change(judgedAverageOf(analysis).before, modules)],
        verdict,
        freed === undefined ? flag : `${flag} (frees ${formatCount(freed)})`,
      ]),
    },
    {
      title: "What would be converted",
      columns: ["Transform", "Converted", "Left", "Mostly left for"],
      rows: transforms.map(({ transform, converted, left, reasons }) => [
        transform,
        count(converted),
        count(left),
        reasons
          .slice(0, 2)
          .map(({ reason, left }) => `${reason} (${formatCount(left)})`)
          .join(", "),
      ]),
    },
    {
      title: "What each entry and test file loads",
      columns: ["File", "Kind", "Modules", "After", "Change", "Ideal", "Bytes", "After", "Change"],
      rows: entries.map(({ file, kind, before, after, ideal }) => [
        file,
        kind,
        ...[count(before.modules), count(after.modules), change(before.modules, after.modules), count(ideal.modules)],
        ...[size(before.bytes), size(after.bytes), change(before.bytes, after.bytes)],
      ]),
    },
    {
      title: "The costliest barrels",
      columns: ["Barrel", "Importers", "After", "Modules", "After", "Bytes", "After"],
      rows: barrels.map(({ file, before, after }) => [
        file,
        ...[before.importers, after.importers, before.modules, after.modules].map(count),
        ...[before.bytes, after.bytes].map(size),
      ]),
    },
    {
      title: "Import cycles",
      columns: ["When", "Cycles", "Modules", "Largest", "Which includes"],
      rows: cycleRows(cycles),
    },
    {
      title: "Where the changes are",
      columns: ["Package", "Files", "Converted", "Left"],
      rows: (packages.length > 1 ? packages : []).map(({ folder, filesChanged, converted, left }) => [
        folder,
        ...[filesChanged, converted, left].map(count),
      ]),
    },
    {
      title: "Effects that hold back the most imports",
      columns: ["Imports", "Effect"],
      rows: effects.map((effect) => [count(effect.left), formatLocation(effect)]),
    },
    {
      title: "Other flags that findings suggest, not tried",
      columns: ["Findings", "Flag"],
      rows: untried.map(({ flag, findings }) => [count(findings), flag]),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

function cycleRows(cycles: Compared<string[][]>): Cell[][] {
  if (cycles.before.length + cycles.after.length === 0) return [];
  return (["before", "after"] as const).map((when) => {
    const [largest = []] = cycles[when];
    return [when, ...[cycles[when].length, cycles[when].flat().length, largest.length].map(count), largest[0] ?? ""];
  });
}
