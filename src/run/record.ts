import type { Place } from "../graph/module.js";
import type { Change } from "../sdk/contract/change.js";
import type { Description, Reason } from "../sdk/contract/options.js";
import type { HeldBarrel, Report } from "../sdk/contract/transform.js";
import { type Position, positionsIn } from "../source/position.js";
import { byFile } from "../source/revision.js";
import { Unreadable } from "../source/unreadable.js";
import { append } from "../util/collections.js";
import { pathFrom } from "../util/paths.js";
import type { Draft } from "./draft.js";
import type { ChangedFile, Finding, Location, Result, Tally } from "./result.js";

interface Converted {
  transform: string;
  start: number;
  message: string;
}

const byLocation = (a: Location, b: Location): number =>
  a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;

const moved = (report: Report, move: (place: Place) => Place): Report => ({
  ...report,
  at: move(report.at),
  cause: report.cause && move(report.cause),
});

/** What the rounds of a run did and left, turned into its result. */
export class RunRecord {
  readonly #converted = new Map<string, Converted[]>();
  readonly #notes: Finding[] = [];
  readonly #left = new Map<Description, readonly Report[]>();
  /** Their places are in the files as they were read. */
  readonly #kept: { transform: Description; report: Report }[] = [];

  #barrels: { transform: Description; held: readonly HeldBarrel[] } | undefined;

  constructor(
    readonly draft: Draft,
    readonly cwd: string,
  ) {}

  /** To be called before the round is committed, while its places still mean the current texts. */
  addRound(transform: Description, changes: readonly Pick<Change, "conversions">[], reports: readonly Report[]): void {
    const trace = this.draft.tracer();
    for (const { conversions } of changes) {
      for (const { at, message } of conversions) {
        const { path, start } = trace(at);
        append(this.#converted, path, { transform: transform.name, start, message });
      }
    }
    const isConverted = ({ path, start }: Place) =>
      changes.some(({ conversions }) => conversions.some(({ at }) => at.path === path && at.start === start));
    for (const report of reports)
      if (report.kind === "kept" && isConverted(report.keptBy ?? report.at))
        this.#kept.push({ transform, report: moved(report, trace) });
    const locate = this.#locator("before");
    const notes = reports.filter(({ kind }) => kind === "note").map((report) => findingOf(transform, report, locate));
    const seen = new Set(this.#notes.map(({ file, message }) => file + message));
    for (const each of notes) if (!seen.has(each.file + each.message)) this.#notes.push(each);
    this.#left.set(
      transform,
      reports.filter(({ kind }) => kind === "left"),
    );
  }

  setBarrels(transform: Description, held: readonly HeldBarrel[]): void {
    this.#barrels = { transform, held };
  }

  /** `version` is the text that findings point into: the one that will be on disk when the user reads them. */
  finish(version: "before" | "after"): Result {
    const { draft } = this;
    const locate = this.#locator(version);
    const left = new Map([...this.#left].map(([transform, reports]) => [transform, [...reports]]));
    for (const { transform, report } of this.#kept)
      left.get(transform)?.push(moved(report, (place) => this.#currentPlaceOf(place)));
    // Both versions list the findings in one order, although a file that moves would sort elsewhere.
    const locateBefore = version === "before" ? locate : this.#locator("before");
    const findings = [...left]
      .flatMap(([transform, reports]) => reports.map((report) => ({ transform, report, was: locateBefore(report.at) })))
      .sort((a, b) => byLocation(a.was, b.was))
      .map(({ transform, report }) => findingOf(transform, report, locate));
    const transforms = new Map<string, Tally>(
      [...left].map(([{ name, unit }, reports]) => [
        name,
        { transform: name, unit, converted: 0, left: reports.length },
      ]),
    );
    const files = this.#changedFiles();
    for (const { changes } of files)
      for (const { transform } of changes) (transforms.get(transform) as Tally).converted++;
    const tallies = [...transforms.values()];
    const { transform, held } = this.#barrels ?? {};
    const barrels =
      transform && held?.map(({ report, ...cost }) => ({ ...findingOf(transform, report, locate), ...cost }));
    return {
      version: 1,
      files,
      findings,
      notes: this.#notes.sort(byLocation),
      ...(barrels && { barrels }),
      errors: draft.failures.map(({ path, offset, problem }) => ({
        ...locate({ path: draft.currentPathOf(path), start: offset }),
        message: problem,
      })),
      summary: {
        filesRead: draft.graph.modules.size + files.filter(({ status }) => status === "deleted").length,
        filesChanged: files.length,
        converted: tallies.reduce((sum, { converted }) => sum + converted, 0),
        left: findings.length,
        transforms: tallies,
        written: false,
      },
    };
  }

  #changedFiles(): ChangedFile[] {
    const { draft, cwd } = this;
    const unclaimed = new Map(this.#converted);
    return byFile(draft).map(({ path, revision, rename }) => {
      const converted = (unclaimed.get(path) ?? []).sort((a, b) => a.start - b.start);
      // A new file may have the path that another one has left.
      unclaimed.delete(path);
      // A file that only moves may be large, or no text at all.
      const isRead = converted.some(({ start }) => start > 0);
      const positionOf = positionsIn(revision?.before ?? (isRead ? draft.originalTextOf(path) : ""));
      return {
        file: pathFrom(cwd, path),
        status: revision?.after === null ? "deleted" : "modified",
        ...(rename && { renamedTo: pathFrom(cwd, rename.to) }),
        ...(revision?.isNew && { created: true }),
        changes: converted.map(({ transform, start, message }) => ({ transform, ...positionOf(start), message })),
      };
    });
  }

  /** The first place in the current text that comes from this one of the original, or from a later one. */
  #currentPlaceOf({ path: origin, start }: Place): Place {
    const path = this.draft.currentPathOf(origin);
    const trace = this.draft.tracer();
    let [low, high] = [0, this.draft.graph.modules.get(path)?.text.length ?? start];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (trace({ path, start: middle }).start < start) low = middle + 1;
      else high = middle;
    }
    return { path, start: low };
  }

  #locator(version: "before" | "after"): (place: Place) => Location {
    const { draft, cwd } = this;
    const trace = draft.tracer();
    const indexes = new Map<string, (offset: number) => Position>();
    const textOf = (path: string) => {
      try {
        return version === "before" ? draft.originalTextOf(path) : draft.textOf(path);
      } catch (error) {
        if (error instanceof Unreadable) return "";
        throw error;
      }
    };
    return (place) => {
      const { path, start } = version === "before" ? trace(place) : place;
      if (start === 0) return { file: pathFrom(cwd, path), line: 1, column: 1 };
      const positionOf = indexes.get(path) ?? positionsIn(textOf(path));
      indexes.set(path, positionOf);
      return { file: pathFrom(cwd, path), ...positionOf(start) };
    };
  }
}

export function findingOf(
  transform: Description,
  { at, reason, cause, details }: Report,
  locate: (place: Place) => Location,
): Finding {
  const { message, wayOut, flag, flagWayOut = wayOut } = transform.reasons[reason] as Reason;
  const fill = (template: string) =>
    template.replace(/\{(\w+)\}/g, (whole, key: string) => {
      const value = details?.[key] ?? whole;
      if (typeof value !== "object") return String(value);
      const { file, line, column } = locate(value);
      return `${file}:${line}:${column}`;
    });
  // A flag whose value is not known would free nothing.
  const filled = flag && fill(flag);
  const isKnown = filled && !/\{\w+\}/.test(filled);
  return {
    ...locate(at),
    transform: transform.name,
    reason,
    message: fill(message),
    wayOut: fill(isKnown ? flagWayOut : wayOut),
    ...(cause && { cause: locate(cause) }),
    ...(isKnown && { flag: filled }),
  };
}
