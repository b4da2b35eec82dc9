// Keeping the effects of a barrel, in order, when it is skipped.
import type { EffectOrder, Explorer, Loadable, Module, OrderGoal, Request, Route } from "../../src/sdk/index.js";
import { perKey } from "../../src/sdk/index.js";
import type { Address } from "./address.js";
import { allowsAnything, isAllowed } from "./allow.js";
import { bareImportOf, unaddressedBareImportOf } from "./bare-imports.js";
import type { Flattening } from "./options.js";
import { budgetObstacle, effectsObstacle, MAX_LISTED, obstaclesByCause, sourcesOf } from "./order-obstacles.js";
import type { FlattenObstacle } from "./reasons.js";

/** One new statement, as far as loading goes. Without a route it is a bare import. */
export interface NewStatement extends Address {
  targets: readonly Loadable[];
  route?: Route;
  /** What it loads may read what the effects before it have set. */
  observes?: boolean;
}

/** What the rest of the file loads. It is worked out only when it is needed. */
export interface LoadContext {
  earlier(): EffectOrder;
  /** Whether what loads right after the statement, which now loads `kept`, makes up the difference unnoticed. */
  catchesUp(current: EffectOrder, goal: EffectOrder, kept: readonly Loadable[]): boolean;
  orderOf(target: Loadable): EffectOrder;
  /** Set by `catchesUp` if it gave up before it knew. */
  isOverBudget?: boolean;
}

export interface EffectTask {
  module: Module;
  request: Request;
  barrel: Module;
  loadContext: LoadContext;
  maxBare: number;
}

/** For each of a module's requests, the effects that its earlier requests load. */
const precedingOf = perKey((graph: Explorer, module: Module) => {
  const order = graph.loadOrderOf();
  const steps = graph.loadStepsOf(module);
  const lengths = new Map<Request, number>();
  const whole = order.of(module);
  const { positions } = graph.goalOf(whole);
  let length = 0;
  for (const { request, targets } of steps) {
    lengths.set(request, length);
    for (const target of targets) {
      // Each request either adds its last effect to the whole, or adds nothing.
      const { last, length: count } = order.of(target);
      if (count > 0) length = Math.max(length, (positions.get(last) ?? -1) + 1);
    }
  }
  return (request: Request) => whole.first(lengths.get(request) ?? 0);
});

/** The effects that run, on the way from the barrel, before the module at the end of a part's route starts to load. */
function effectsBefore(graph: Explorer, { route, targets }: NewStatement): EffectOrder[] {
  const before: EffectOrder[] = [];
  for (let at = route; at?.step && !targets.includes(at.module); at = at.next)
    before.push(precedingOf(graph, at.module)(at.step.request));
  return before;
}

/** The statements that take a request's place. */
export interface Arrangement {
  parts: readonly NewStatement[];
  /** The effects that `--allow` lets them drop or move. */
  unproven?: FlattenObstacle[];
}

/** The parts, which are in the barrel's order, with the fewest bare imports that keep its effects. */
export function keepEffects(
  context: Flattening,
  task: EffectTask,
  parts: readonly NewStatement[],
): Arrangement | FlattenObstacle {
  const { orderOf } = task.loadContext;
  const all = orderOf(task.barrel);
  if (all.length === 0) return { parts };
  const kept = context.graph.loadOrderOf().empty.concat(parts.flatMap(({ targets }) => targets.map(orderOf)));
  if (kept === all && !parts.some(({ observes }) => observes)) return { parts };

  const isObserver = ({ observes }: NewStatement) => observes === true;
  // Where there are many effects most attempts fail, so specifiers are only looked for once one would succeed with any.
  const fewest =
    arrange(context, task, parts, isObserver, unaddressedBareImportOf) && arrange(context, task, parts, isObserver);
  if (!fewest) {
    const start = task.loadContext.earlier();
    const [goal, remaining] = [start.concat([all]), start.concat([kept])];
    // What both orders start with is not in the way. If they are equal, a part that reads the effects would pass them.
    const from = goal === remaining ? start.length : goal.commonStartWith(remaining).length;
    const difference = (limit: number) => ({
      before: sourcesOf(goal.first(from + limit).slice(from)),
      after: goal === remaining ? [] : sourcesOf(remaining.first(from + limit).slice(from)),
    });
    const causes = allowsAnything(context) ? obstaclesByCause(context, task, difference(Infinity)) : [];
    const held = causes.filter((cause) => !isAllowed(context, cause));
    if (causes.length > 0 && held.length === 0) return { parts, unproven: causes };
    if (task.loadContext.isOverBudget) return budgetObstacle("the search for modules that read a barrel's effects");
    const [first] = held;
    if (first && held.length < causes.length)
      return { ...first, details: { ...first.details, specifier: JSON.stringify(task.request.specifier) } };
    return effectsObstacle(context, task, difference(MAX_LISTED), goal.length - from);
  }
  // Where it takes no more bare imports, each stands where the barrel had its effect.
  const bare = fewest.length - parts.length;
  return { parts: (bare > 0 && arrange(context, { ...task, maxBare: bare }, parts, () => true)) || fewest };
}

/** The roots under a barrel that would load more of a goal, each with how far it gets, the furthest first. */
function findNextRoots(
  graph: Explorer,
  { module, barrel, loadContext }: EffectTask,
  goal: OrderGoal,
  progress: number,
) {
  const cycle = graph.cycleOf(module);
  const roots: { source: Loadable; next: number }[] = [];
  for (const { source, effects } of graph.importableRootsUnder(barrel)) {
    // Most start with an effect that is not due yet.
    if (effects && (goal.positions.get(effects.first) ?? 0) > progress) continue;
    // A bare import of a module in the file's own cycle would only tie that cycle tighter.
    if (cycle?.has(source as Module)) continue;
    const next = goal.after(progress, [effects?.order ?? loadContext.orderOf(source)]);
    if (next !== undefined && next > progress) roots.push({ source, next });
  }
  return roots.sort((a, b) => b.next - a.next);
}

type NextRoots = ReturnType<typeof findNextRoots>;

const knownRoots = new WeakMap<OrderGoal, Map<string, NextRoots>>();

/** Remembered, since the importers of a barrel mostly have the same goal. Within a cycle, each has its own view. */
function nextRoots(graph: Explorer, task: EffectTask, goal: OrderGoal, progress: number): NextRoots {
  if (graph.cycleOf(task.module)) return findNextRoots(graph, task, goal, progress);
  const known = knownRoots.get(goal) ?? new Map<string, NextRoots>();
  const key = `${progress} ${task.barrel.path}`;
  const roots = known.get(key) ?? findNextRoots(graph, task, goal, progress);
  knownRoots.set(goal, known.set(key, roots));
  return roots;
}

/** `waits` says which parts must come after the effects that the barrel runs before them. */
function arrange(
  context: Flattening,
  task: EffectTask,
  parts: readonly NewStatement[],
  waits: (part: NewStatement) => boolean,
  importOf = bareImportOf,
): NewStatement[] | undefined {
  const { graph } = context;
  const { barrel, loadContext, maxBare } = task;
  const earlier = loadContext.earlier();
  const whole = earlier.concat([loadContext.orderOf(barrel)]);
  const goal = graph.goalOf(whole);
  let progress = earlier.length;
  const after = ({ targets }: NewStatement) => goal.after(progress, targets.map(loadContext.orderOf));
  const result: NewStatement[] = [];
  const take = (part: NewStatement) => {
    result.push(part);
    progress = after(part) as number;
  };
  const pending = [...parts];
  let bare = 0;
  /** Loads more of the goal, up to `limit`: by one of the parts if possible, else by the bare import that gets furthest. */
  const advance = (limit: number): boolean => {
    const fits = (next: number | undefined) => next !== undefined && next > progress && next <= limit;
    const index = pending.findIndex((part) => !waits(part) && fits(after(part)));
    let [part] = index < 0 ? [] : pending.splice(index, 1);
    if (!part && bare++ < maxBare) {
      for (const { source, next } of nextRoots(graph, task, goal, progress))
        if (fits(next)) part ??= importOf(context, task, source, parts);
    }
    if (part) take(part);
    return part !== undefined;
  };

  for (let part = pending.shift(); part; part = pending.shift()) {
    const awaited = waits(part) ? [...effectsBefore(graph, part), ...part.targets.map(loadContext.orderOf)] : undefined;
    const limit = awaited && goal.after(progress, awaited);
    const needed = limit ?? whole.first(progress).concat(awaited ?? []).length;
    while ((after(part) ?? -1) < needed) if (!advance(limit ?? whole.length)) return undefined;
    take(part);
  }
  const kept = () => result.flatMap(({ targets }) => targets);
  while (progress < whole.length && !loadContext.catchesUp(whole.first(progress), whole, kept())) {
    if (!advance(whole.length)) return undefined;
  }
  return result;
}
