// Sums the findings up by barrel: what it costs, its root cause, and the one step that would free it.
import { basename } from "node:path";
import type { Explorer, HeldBarrel, Import, Module, Obstacle, Place, Report, Review } from "../../../src/sdk/index.js";
import { groupBy, NAMESPACE } from "../../../src/sdk/index.js";
import { isPureBarrel, ownCodeOf } from "../barrels.js";
import { unseenUsersOf } from "../prune.js";
import { routeOf } from "../reexport-chain.js";
import type { BarrelLimits } from "./limits.js";
import type { Removal } from "./options.js";
import type { RemovalReason } from "./reasons.js";
import type { Trial } from "./trials.js";
import { trialsFor } from "./trials.js";

type Left = Report<RemovalReason>;

interface Held extends Import {
  reports: Left[];
}

const keyOf = ({ path, start }: Place): string => `${path}\0${start}`;

/** How many modules load with each barrel, itself included. */
function sizeOf(graph: Explorer, barrel: Module): number {
  const loaded = new Set([barrel]);
  for (const module of loaded) {
    for (const { targets } of graph.loadStepsOf(module))
      for (const target of targets) if (target.kind === "module") loaded.add(target);
  }
  return loaded.size;
}

/** An index file with code of its own, through which others get names that it only passes on. */
function facadeImportsOf({ graph }: Removal, module: Module, imports: readonly Held[]): Held[] {
  if (!/^index\./.test(basename(module.path))) return [];
  const isPassedOn = (name: string) => routeOf(graph, module, name)?.next?.module.isOwn;
  return imports.filter(
    ({ module, request }) => request.bindings.length > 0 && graph.namesTakenBy(module, request)?.every(isPassedOn),
  );
}

/** Why a barrel stays although no finding is about it. */
function plainCauseOf(
  { graph, canEdit, show }: Removal,
  barrel: Module,
  holder: Import | undefined,
): Obstacle<RemovalReason> | undefined {
  const user = graph.unseenUserOf(barrel);
  const passesOn =
    holder &&
    (holder.request.kind === "star" ||
      (holder.request.bindings.some(({ imported }) => imported === NAMESPACE) && holder.request.kind === "reexport"));
  const isIdle = !holder || passesOn || !graph.loads(holder.module, holder.request);
  if (isIdle && user)
    return user.kind === "public"
      ? { reason: "public", details: { detail: user.exposure.detail } }
      : unseenUsersOf(user);
  if (isIdle && !isPureBarrel(graph, barrel)) return { reason: "own-declarations" };
  if (!holder) return undefined;
  const [cause, file] = [holder.module.at(holder.request), show(holder.module.path)];
  if (passesOn) return { reason: "reexported", cause, details: { barrel: file } };
  return { reason: canEdit(holder.module) ? "used-whole" : "outside-paths", cause, details: { file } };
}

const frees = (trial: Trial, { module, request, reports }: Held): boolean =>
  trial.frees(
    module,
    request,
    reports.map(({ reason }) => reason),
  );

function withTrial(report: Left, trial: Trial | undefined): Left {
  return trial ? { ...report, details: { ...report.details, tried: trial.flag, advice: trial.advice } } : report;
}

export function review(left: readonly Left[], removal: Removal, limits: BarrelLimits): Review<RemovalReason> {
  const { graph } = removal;
  const reportsAt = groupBy(left, ({ at }) => keyOf(at));
  const trials = trialsFor(removal, new Set(left.map(({ reason }) => reason)));
  const tried = new Map<Left, Trial | undefined>();
  const barrels: HeldBarrel<RemovalReason>[] = [];
  for (const barrel of graph.modules.values()) {
    if (!limits.isChosen(barrel)) continue;
    const all = graph.importersOf(barrel).map(
      (each): Held => ({
        ...each,
        reports: reportsAt.get(keyOf(each.module.at(each.request.declarator ?? each.request))) ?? [],
      }),
    );
    const imports = all.filter(
      ({ module, request }) => request.kind !== "star" && removal.canEdit(module) && graph.loads(module, request),
    );
    const hold = (obstacle: Obstacle<RemovalReason> | undefined, { length }: readonly Held[]) => {
      if (obstacle)
        barrels.push({
          report: { ...obstacle, kind: "left", at: barrel.at(0) },
          imports: length,
          modules: sizeOf(graph, barrel),
        });
    };
    if (!limits.maySkip(barrel)) {
      const passing = facadeImportsOf(removal, barrel, imports);
      if (passing.length > 0) hold({ reason: "facade", cause: ownCodeOf(graph, barrel) }, passing);
      continue;
    }
    const explained = all.filter(({ reports }) => reports.length > 0);
    const byCause = groupBy(
      explained.flatMap(({ reports }) => reports),
      ({ reason, cause }) => `${reason} ${cause?.path}`,
    );
    const [[root] = []] = [...byCause.values()].sort((a, b) => b.length - a.length);
    if (!root) {
      if (imports.length > 0 || removal.canEdit(barrel))
        hold(
          plainCauseOf(removal, barrel, imports[0] ?? all.find(({ request }) => request.kind === "star") ?? all[0]),
          imports,
        );
      continue;
    }
    const trial = trials.find((each) => explained.every((held) => frees(each, held)));
    for (const held of explained) {
      const own = trial ?? trials.find((each) => frees(each, held));
      for (const report of held.reports) tried.set(report, own);
    }
    hold(withTrial(root, trial), imports);
  }
  barrels.sort((a, b) => b.imports * b.modules - a.imports * a.modules);
  return { left: left.map((report) => withTrial(report, tried.get(report))), barrels };
}
