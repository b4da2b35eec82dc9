// An analysis in sentences, for the terminal and the page.
import type { Analysis, Average, BarrelLoad, EntryLoad, FlagTrial, Load, RootCause } from "../analyze/analysis.js";
import { changeOf, formatBytes, formatChange, formatCount, formatMean } from "./quantities.js";
import { counted, formatLocation } from "./text.js";

export interface VerdictText {
  /** The answer in a word or two. */
  title: string;
  /** The figures that decide it. */
  headline: string;
  gains: string[];
  /** Where to start. */
  steps: string[];
}

const TITLES = { worthwhile: "Worthwhile", blocked: "Blocked", "no-gain": "No gain" };

/** The table has the others. */
const NAMED_CAUSES = 3;
const NAMED_PACKAGES = 5;

const amount = (count: number, singular: string): string =>
  counted(count, singular).replace(/^\d+/, formatCount(count));

const fromTo = (before: number, after: number, format: (value: number) => string): string =>
  before === after
    ? `${format(before)}, unchanged`
    : `${format(before)} → ${format(after)}${before > 0 ? ` (${formatChange(changeOf(before, after))})` : ""}`;

/** The average that the verdict goes by. */
export const judgedAverageOf = ({ averages: { entries, modules } }: Analysis): Average =>
  entries.files > 0 ? entries : modules;

export const nameOfCause = (cause: RootCause): string => cause.package ?? formatLocation(cause);

export function verdictTextOf(analysis: Analysis): VerdictText {
  return {
    title: TITLES[analysis.verdict],
    headline: headlineOf(analysis),
    gains: gainsOf(analysis),
    steps: stepsOf(analysis),
  };
}

function headlineOf(analysis: Analysis): string {
  const { files, before, after, ideal } = judgedAverageOf(analysis);
  if (files === 0) return "There is no module to measure in these paths.";
  const subject = analysis.averages.entries.files > 0 ? "An entry or test file" : "A module";
  const compared = (value: number) => `${formatMean(value)} (${formatChange(changeOf(before, value))})`;
  const today = `${subject} loads ${formatMean(before)} ${before === 1 ? "module" : "modules"} on average`;
  const idealText = `if every name came from its declaration, it would load ${compared(ideal)}`;
  const outcome = `${today}, and ${compared(after)} after the migration`;
  return analysis.verdict === "no-gain" ? `${outcome}. Even ${idealText}.` : `${outcome}; ${idealText}.`;
}

function gainsOf({ summary, entries, averages: { modules }, cycles }: Analysis): string[] {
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
    entries.length > 0 &&
      modules.files > 1 &&
      `On average, each of ${formatCount(modules.files)} modules loads: modules ${fromTo(modules.before, modules.after, formatMean)}, ideal ${formatMean(modules.ideal)}.`,
    before + after === 0
      ? "There are no import cycles."
      : `Modules in import cycles: ${fromTo(before, after, formatCount)}.`,
  ];
  return gains.filter((sentence) => typeof sentence === "string");
}

function loadSentence(
  entries: readonly EntryLoad[],
  kind: EntryLoad["kind"],
  one: string,
  several: string,
): string | undefined {
  const own = entries.filter((entry) => entry.kind === kind);
  if (own.length === 0) return undefined;
  const mean = (when: "before" | "after" | "ideal", key: keyof Load) =>
    own.reduce((sum, entry) => sum + entry[when][key], 0) / own.length;
  const modules = fromTo(mean("before", "modules"), mean("after", "modules"), formatMean);
  const bytes = fromTo(mean("before", "bytes"), mean("after", "bytes"), (value) => formatBytes(Math.round(value)));
  const subject = own.length === 1 ? one : `On average, each of ${formatCount(own.length)} ${several} loads`;
  return `${subject}: modules ${modules}, ideal ${formatMean(mean("ideal", "modules"))}; bytes ${bytes}.`;
}

function stepsOf(analysis: Analysis): string[] {
  const { verdict, causes, trials } = analysis;
  const average = judgedAverageOf(analysis);
  const flags = trials.filter(({ freed }) => freed).map((trial) => flagStep(trial, average));
  if (verdict === "no-gain") return [...tidyingSteps(analysis), ...flags];
  const obstacles = causeSteps(causes).slice(0, verdict === "blocked" ? NAMED_CAUSES : 1);
  const run = runStep(analysis);
  return run ? [run, ...placeSteps(analysis), ...obstacles, ...flags] : [...obstacles, ...flags, RETRY];
}

const RETRY = "Once causes are out of the way, analyze again with --transforms remove-barrels.";

/** The command that pays, if one does. */
function runStep(analysis: Analysis): string | undefined {
  const { verdict, trials, transforms } = analysis;
  const start = "Start with remove-barrels; --dry-run shows its diff.";
  // Without this trial, `remove-barrels` is among the transforms that were measured.
  const removal = trials.find(({ freed }) => freed === undefined);
  if (!removal) return verdict === "worthwhile" ? start : undefined;
  const gain = `modules ${fromTo(judgedAverageOf(analysis).before, removal.modules, formatMean)}`;
  if (removal.verdict === "worthwhile") return `${start} It makes only the edits that pay: ${gain}.`;
  if (verdict !== "worthwhile") return undefined;
  const names = transforms.filter(({ converted }) => converted > 0).map(({ transform }) => transform);
  return `Start with ${names.join(", ")}. remove-barrels alone gains less (${gain}); --transforms remove-barrels shows why.`;
}

function placeSteps({ barrels, packages }: Analysis): string[] {
  const skipped = ({ before, after }: BarrelLoad) => (before.importers - after.importers) * before.modules;
  const [barrel] = barrels.filter((each) => skipped(each) > 0).sort((a, b) => skipped(b) - skipped(a));
  const [place] = packages.length > 1 ? packages : [];
  const steps = [
    place?.converted && `The package with the most to convert is ${place.folder}: ${formatCount(place.converted)}.`,
    barrel &&
      `The costliest barrel that gets skipped is ${barrel.file}: importers ${fromTo(barrel.before.importers, barrel.after.importers, formatCount)}.`,
  ];
  return steps.filter((step) => typeof step === "string");
}

function tidyingSteps({ transforms }: Analysis): string[] {
  const [busiest] = transforms.toSorted((a, b) => b.converted - a.converted);
  const steps = ["Do not migrate for the sake of loading fewer modules: barrels cost little here."];
  if (!busiest?.converted) return steps;
  const { transform, converted, unit } = busiest;
  return [
    ...steps,
    `As a matter of style, ${transform} converts ${amount(converted, unit)}; --dry-run shows its diff.`,
  ];
}

/** Packages that hide their modules are named together, since one remedy fits them all. */
function causeSteps(causes: readonly RootCause[]): string[] {
  const [costliest, ...others] = causes.filter((cause) => cause.package !== undefined);
  const named = others.slice(0, NAMED_PACKAGES).map((cause) => `${cause.package} (${formatMean(cause.modules)})`);
  const more = others.length > named.length ? ` and ${others.length - named.length} more` : "";
  const likewise = others.length > 0 ? ` The same reason holds ${named.join(", ")}${more}.` : "";
  return causes
    .filter((cause) => !others.includes(cause))
    .map((cause) => causeStep(cause) + (cause === costliest ? likewise : ""));
}

function causeStep(cause: RootCause): string {
  const { reason, modules, imports, message, wayOut } = cause;
  const cost = `costs ${formatMean(modules)} ${modules === 1 ? "module" : "modules"} through ${amount(imports, "import")}`;
  return `${nameOfCause(cause)} ${cost} [${reason}]: ${[message, wayOut].filter(Boolean).join(". ")}.`;
}

function flagStep({ flag, freed = 0, modules }: FlagTrial, { after }: Average): string {
  return `If it is right for this project, ${flag} frees ${formatCount(freed)} more: modules ${fromTo(after, modules, formatMean)}.`;
}
