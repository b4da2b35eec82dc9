import type { Change } from "../plan/change.js";
import type { Report, Transform } from "../plan/transform.js";
import { globMatcher } from "../project/glob.js";
import { pathFrom } from "../project/paths.js";
import { openProject } from "../project/project.js";
import { InputError } from "../source/input-error.js";
import { positionsIn } from "../source/position.js";
import { Draft } from "./draft.js";
import { contextOf, type RunRequest } from "./pipeline.js";
import { Reader } from "./reader.js";
import { findingOf } from "./record.js";
import type { Finding } from "./result.js";
import { apply, type Plan, plan, reportsFor } from "./round.js";

const NEEDS_CLI = {
  message: "This change spans several files, and jscodeshift edits one at a time",
  wayOut: "Run `npx import-codemods {transform}`",
};

interface Planned {
  draft: Draft;
  byFile: Map<string, Plan>;
}

/** Plans one round for the whole project, and hands out the part of it that is complete within one file. */
export class SingleFileRun {
  readonly #reader: Reader;
  #planned: Promise<Planned> | undefined;

  constructor(
    readonly transform: Transform,
    readonly cwd: string,
    readonly options: RunRequest["options"],
  ) {
    // jscodeshift has a process on each core already.
    this.#reader = new Reader(1, transform.needsLoading ?? false);
  }

  /** `text` is undefined if nothing changes. */
  async edit(path: string, source: string): Promise<{ text?: string; findings: Finding[] }> {
    this.#planned ??= this.#plan();
    let { draft, byFile } = await this.#planned;
    // jscodeshift reads every file as UTF-8 and would write it back so.
    if (draft.encodingOf(path) === "latin1" || draft.encodingOf(path).startsWith("utf16")) {
      throw new InputError(
        `The file is not UTF-8: run \`npx import-codemods ${this.transform.name}\`, which keeps its bytes`,
        path,
      );
    }
    if (draft.graph.modules.get(path)?.text !== source)
      ({ draft, byFile } = await this.#plan(new Map([[path, source]])));
    const positionOf = positionsIn(source);
    const failure = draft.failures.find((each) => each.path === path);
    if (failure) throw new InputError(`${failure.problem} (line ${positionOf(failure.offset).line})`, path);

    const { changes = [], reports = [] } = byFile.get(path) ?? {};
    const { updates, reports: withdrawn } = await apply(changes, draft, this.#reader);
    const description = { ...this.transform, reasons: { ...this.transform.reasons, "needs-cli": NEEDS_CLI } };
    const findings = [...reports, ...withdrawn].map((report) =>
      findingOf(description, { ...report, cause: undefined }, ({ start }) => ({
        file: pathFrom(this.cwd, path),
        ...positionOf(start),
      })),
    );
    return { text: updates[0]?.text ?? undefined, findings };
  }

  async #plan(overlay?: ReadonlyMap<string, string>): Promise<Planned> {
    const { cwd, options, transform } = this;
    const project = openProject({ ...options, cwd });
    const draft = new Draft(project, { ...options, cwd });
    await draft.read(this.#reader, new Set(overlay?.keys()), () => {}, overlay);
    const isIgnored = globMatcher(options.ignore ?? [], cwd);
    const targets = new Set([...draft.graph.modules.keys()].filter((path) => !isIgnored(path)));
    const { changes, reports } = plan(transform, contextOf(draft, { targets, options, cwd }));

    const byFile = new Map<string, Plan>();
    const planOf = (path: string) =>
      byFile.get(path) ?? (byFile.set(path, { changes: [], reports: [] }).get(path) as Plan);
    const refused: Report[] = [];
    for (const change of changes) {
      const path = onlyFileOf(change);
      if (path) planOf(path).changes.push(change);
      else refused.push(...reportsFor(change, { reason: "needs-cli", details: { transform: transform.name } }));
    }
    for (const report of [...reports, ...refused]) planOf(report.at.path).reports.push(report);
    return { draft, byFile };
  }
}

function onlyFileOf({ edits, subpaths }: Change): string | undefined {
  const path = edits[0]?.module.path;
  return !subpaths?.length && edits.every(({ kind, module }) => module.path === path && kind !== "delete-file")
    ? path
    : undefined;
}
