import type { Analysis, EntryLoad, Load } from "../analyze/analysis.js";
import { changeOf, formatBytes, formatChange, formatCount } from "./quantities.js";
import { counted } from "./text.js";

export interface Verdict {
  /** Is it worth it? */
  gains: string[];
  /** Where to start. */
  steps: string[];
}

const amount = (count: number, singular: string): string =>
  counted(count, singular).replace(/^\d+/, formatCount(count));

export function verdictOf(analysis: Analysis): Verdict {
  const { summary, entries, cycles } = analysis;
  const { filesRead, filesChanged, converted, left } = summary;
  const work =
    filesChanged === 0
      ? `Nothing would change in ${amount(filesRead, "file")}`
      : `${formatCount(filesChanged)} of ${amount(filesRead, "file")} would change: ${formatCount(converted)} converted`;
  const [before, after] = [cycles.before.flat().length, cycles.after.flat().length];
  const gains = [
    `${work}, ${formatCount(left)} left.`,
    loadSentence(entries, "entry", "The entry loads", "entries"),
    loadSentence(entries, "test", "The test file loads", "test files"),
    before + after === 0
      ? "There are no import cycles."
      : `Modules in import cycles: ${fromTo(before, after, formatCount)}.`,
  ];
  return { gains: gains.filter((sentence) => sentence !== undefined), steps: stepsOf(analysis) };
}

const fromTo = (before: number, after: number, format: (value: number) => string): string =>
  before === after
    ? `${format(before)}, unchanged`
    : `${format(before)} → ${format(after)}${before > 0 ? ` (${formatChange(changeOf(before, after))})` : ""}`;

function loadSentence(
  entries: readonly EntryLoad[],
  kind: EntryLoad["kind"],
  one: string,
  several: string,
): string | undefined {
  const own = entries.filter((entry) => entry.kind === kind);
  if (own.length === 0) return undefined;
  const average = (key: keyof Load, format: (mean: number) => string) => {
    const mean = (when: "before" | "after") => own.reduce((sum, entry) => sum + entry[when][key], 0) / own.length;
    return fromTo(mean("before"), mean("after"), format);
  };
  const modules = average("modules", (mean) => (mean < 100 ? String(+mean.toFixed(1)) : formatCount(Math.round(mean))));
  const bytes = average("bytes", (mean) => formatBytes(Math.round(mean)));
  const subject = own.length === 1 ? one : `On average, each of ${formatCount(own.length)} ${several} loads`;
  return `${subject}: modules ${modules}; bytes ${bytes}.`;
}

function stepsOf({ transforms, barrels, packages, effects }: Analysis): string[] {
  // It is the one that makes files load less, even where another converts more.
  const flattening = transforms.find(({ transform, converted }) => transform === "flatten-reexports" && converted > 0);
  const transform = flattening ?? transforms.toSorted((a, b) => b.converted - a.converted)[0];
  const barrel = barrels.find(({ before, after }) => after.importers < before.importers);
  const [place] = packages.length > 1 ? packages : [];
  const [flag] = transforms.flatMap(({ flags }) => flags).sort((a, b) => b.left - a.left);
  const [effect] = effects;
  const steps = [
    transform?.converted &&
      `Start with ${transform.transform}, which converts ${amount(transform.converted, transform.unit)}; --dry-run shows its diff.`,
    place?.converted && `The package with the most to convert is ${place.folder}: ${formatCount(place.converted)}.`,
    barrel &&
      `The costliest barrel that gets skipped is ${barrel.file}: importers ${fromTo(barrel.before.importers, barrel.after.importers, formatCount)}.`,
    effect && `Look at the effect in ${effect.file}:${effect.line}, which holds back ${amount(effect.left, "import")}.`,
    flag && `If it is right for this project, ${flag.flag} frees up to ${formatCount(flag.left)} more.`,
  ];
  return steps.filter((step) => typeof step === "string");
}
