import { dirname } from "node:path";
import { globMatcher } from "../project/files/glob.js";
import { listFiles } from "../project/files/listing.js";
import { openProject } from "../project/project.js";
import type { Project } from "../project/types.js";
import type { Transform } from "../sdk/contract/transform.js";
import { leave } from "../sdk/contract/transform.js";
import { restoreCarriageReturns, withLineFeeds } from "../source/carriage-returns.js";
import { isSource } from "../source/kinds.js";
import { positionsIn } from "../source/position.js";
import { traceBack } from "../source/splice.js";
import { InputError } from "../util/input-error.js";
import { once } from "../util/memoize.js";
import { foldersUpFrom, isWithin, pathFrom } from "../util/paths.js";
import { Draft } from "./draft.js";
import type { RunRequest } from "./outcome.js";
import { contextOf } from "./pipeline.js";
import { findingOf } from "./record.js";
import type { Finding } from "./result.js";
import { apply } from "./rounds/apply.js";
import { pathsOfChange } from "./rounds/file-claims.js";
import { Plan } from "./rounds/plan.js";
import { Versions } from "./rounds/versions.js";
import { Reader } from "./workers/reader.js";

const NEEDS_CLI = {
  message: "This change spans several files or renames one, and jscodeshift only edits one at a time",
  wayOut: "Run `{command}`",
};

type FilePlan = Pick<Plan, "changes" | "reports">;

interface Planned {
  draft: Draft;
  byFile: Map<string, FilePlan>;
}

export interface Edited {
  /** Undefined if nothing changes. */
  text?: string;
  findings: Finding[];
}

/** Plans one round for the whole project, and hands out the part of it that is complete within one file. */
export class SingleFileRun {
  readonly #reader: Reader;
  readonly #open = (): Project => openProject({ ...this.options, cwd: this.cwd });
  readonly #project = once(this.#open);
  readonly #listing = once(() => listFiles(this.#project().root));
  readonly #planned = once(() => this.#plan(this.#project()));

  /** `commandFor` gives the command line that migrates a folder. */
  constructor(
    readonly transform: Transform,
    readonly cwd: string,
    readonly options: RunRequest["options"],
    readonly commandFor: (folder: string) => string,
  ) {
    // jscodeshift has a process on each core already.
    this.#reader = new Reader(1, transform.readsAhead ?? []);
  }

  /** For a file of the project. */
  async edit(path: string, source: string): Promise<Edited> {
    const planned = await this.#planned();
    const { graph } = planned.draft;
    // jscodeshift reads every file as UTF-8 and would write it back so.
    if (!planned.draft.encodingOf(path).startsWith("utf8")) {
      const command = this.commandFor(pathFrom(this.cwd, path));
      throw new InputError(`The file is not UTF-8: run \`${command}\`, which keeps its bytes`, path);
    }
    if (graph.modules.get(path)?.text === withLineFeeds(source)) return this.#apply(planned, path, source);
    // jscodeshift also visits `node_modules`, build output and vendored code, which the command line leaves alone.
    if (!isSource(path) || planned.draft.setAside.has(path) || this.#isSkipped(path)) return { findings: [] };
    // A syntax error is found without reading the project again.
    if (!graph.modules.has(path)) await this.editAlone(path, source);
    return this.#apply(await this.#plan(this.#open(), new Map([[path, source]])), path, source);
  }

  /** For a sample that is no part of the project: only what it imports is read. */
  async editAlone(path: string, source: string): Promise<Edited> {
    return this.#apply(await this.#plan({ ...this.#project(), files: [] }, new Map([[path, source]])), path, source);
  }

  #isSkipped(path: string): boolean {
    const { skipped, nested } = this.#listing();
    return [...foldersUpFrom(path)].some((each) => skipped.has(each) || nested.includes(each));
  }

  async #apply({ draft, byFile }: Planned, path: string, source: string): Promise<Edited> {
    const positionOf = positionsIn(source);
    const failure = draft.failures.find((each) => each.path === path);
    if (failure) {
      const { line, column } = positionOf(failure.offset);
      throw new InputError(`${line}:${column} ${failure.problem}`, path);
    }
    const { changes = [], reports = [] } = byFile.get(path) ?? {};
    const { updates, reports: withdrawn } = await apply(changes, new Versions(draft, this.#reader));
    const description = { ...this.transform, reasons: { ...this.transform.reasons, "needs-cli": NEEDS_CLI } };
    const findings = [...reports, ...withdrawn].map((report) =>
      findingOf(description, { ...report, cause: undefined }, (place) => ({
        file: pathFrom(this.cwd, place.path),
        ...(place.path === path ? positionOf : positionsIn(draft.textOf(place.path)))(place.start),
      })),
    );
    const { text, offsetMap = [] } = updates[0] ?? {};
    if (typeof text !== "string") return { findings };
    return { text: restoreCarriageReturns(text, source, traceBack(offsetMap)), findings };
  }

  async #plan(project: Project, overlay?: ReadonlyMap<string, string>): Promise<Planned> {
    const { cwd, options, transform } = this;
    const draft = new Draft(project, { ...options, cwd });
    const isIgnored = globMatcher(options.ignore ?? [], cwd);
    const own = project.files.filter((path) => project.asideKindOf(path) !== "nested-repository");
    const targets = new Set([...own, ...(overlay?.keys() ?? [])].filter((path) => !isIgnored(path)));
    await draft.read(this.#reader, new Set(overlay?.keys()), () => {}, overlay);
    const plan = new Plan(transform, contextOf(draft, { targets, options, cwd }));
    plan.addProject();
    for (const module of draft.graph.modules.values()) plan.add(module);
    const { changes, reports } = plan;

    const byFile = new Map<string, FilePlan>();
    const planOf = (path: string) =>
      byFile.get(path) ?? (byFile.set(path, { changes: [], reports: [] }).get(path) as FilePlan);
    for (const change of changes) {
      const [path, ...others] = new Set(pathsOfChange(change));
      if (
        path &&
        others.length === 0 &&
        !change.files?.length &&
        change.edits.every(({ kind }) => kind !== "delete-file")
      ) {
        planOf(path).changes.push(change);
        continue;
      }
      const folder = [...foldersUpFrom(dirname(path ?? cwd))].find((each) =>
        others.every((other) => isWithin(each, other)),
      );
      const details = { command: this.commandFor(pathFrom(cwd, folder ?? cwd)) };
      // jscodeshift shows no stylesheet or manifest, so a change that starts in one is reported in the modules that it edits.
      const isShown = change.conversions.some(({ at }) => draft.graph.modules.has(at.path));
      const edited = [...new Set(change.edits.map(({ module }) => module))];
      const places = isShown ? change.conversions.map(({ at }) => at) : edited.map((module) => module.at(0));
      for (const at of places) reports.push(leave(at, { reason: "needs-cli", details }));
    }
    for (const report of reports) planOf(report.at.path).reports.push(report);
    return { draft, byFile };
  }
}
