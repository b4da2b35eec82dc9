import { pathFrom } from "../util/paths.js";
import type { MigrationRequest } from "./options/request.js";
import type { Outcome, RunRequest } from "./outcome.js";
import type { Finding } from "./result.js";

/** Works one request out in memory, as often as it is called. */
export type Planner = (overrides?: Partial<RunRequest>) => Promise<Outcome>;

/** The files are listed once, so that what `--verify` builds between two plans is not taken for sources. */
export async function plannerFor(
  { cwd, steps, options, onProgress, onOutput }: MigrationRequest,
  onRead?: RunRequest["onRead"],
): Promise<Planner> {
  // `--help` and a usage error need neither the parser nor the resolver.
  const [{ openProject }, { runPipeline }, { setAsideNotes }] = await Promise.all([
    import("../project/project.js"),
    import("./pipeline.js"),
    import("./set-aside-notes.js"),
  ]);
  const { alias, interop, breaking, ignore } = options;
  const project = openProject({ cwd, alias, interop, breaking, public: options.public });
  const paths = options.paths?.length ? options.paths : ["."];
  const takesPaths = steps.some(({ operands }) => !operands);
  const wholeProject = steps.some(({ operands }) => operands)
    ? project.select([pathFrom(cwd, project.root) || "."], ignore ?? [])
    : undefined;
  const targets = (!takesPaths && wholeProject) || project.select(paths, ignore ?? []);
  let notes: Finding[] | undefined;
  const afterReading: RunRequest["onRead"] = (graph) => {
    notes ??= takesPaths ? setAsideNotes(graph, { cwd, targets, paths }) : [];
    onRead?.(graph, targets);
  };
  const request = { project, cwd, targets, wholeProject, steps, onProgress, onOutput, onRead: afterReading };
  return async (overrides) => {
    // `perRun` tells one plan from another by its options.
    const outcome = await runPipeline({ ...request, options: { ...options }, ...overrides });
    outcome.result.notes.push(...(notes ?? []));
    // No path names the files that do not parse. Where one of them matters, the transform has a finding for it.
    if (!takesPaths) outcome.result.errors.length = 0;
    return outcome;
  };
}
