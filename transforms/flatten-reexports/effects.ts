// Keeping the effects of a barrel, in order, when it is skipped.
import type { EffectOrder, Explorer, Loadable, Module, Request, Route } from "../../src/sdk/index.js";
import { perKey } from "../../src/sdk/index.js";
import type { Address } from "./address.js";
import { allowsAnything, isAllowed } from "./allow.js";
import { bareImportOf } from "./bare-imports.js";
import type { Flattening } from "./options.js";
import { effectsObstacle, obstaclesByCause } from "./order-obstacles.js";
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
  let length = 0;
  for (const { request, targets } of steps) {
    lengths.set(request, length);
    for (const target of targets) {
      // Each request either adds its last effect to the whole, or adds nothing.
      const { last, length: count } = order.of(target);
      if (count > 0) length = Math.max(length, (positionsOf(graph, whole).get(last) ?? -1) + 1);
    }
  }
  return (request: Request) => whole.first(lengths.get(request) ?? 0);
});

const positionsOf = perKey(
  (_graph, order: EffectOrder) => new Map(order.slice().map((event, index) => [event, index])),
);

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

  const fewest = arrange(context, task, parts, ({ observes }) => observes === true);
  if (!fewest) {
    const start = task.loadContext.earlier();
    const orders = [start, start.concat([all]), start.concat([kept])] as const;
    const causes = allowsAnything(context) ? obstaclesByCause(context, task, ...orders) : [];
    const held = causes.filter((cause) => !isAllowed(context, cause));
    if (causes.length > 0 && held.length === 0) return { parts, unproven: causes };
    return (held.length < causes.length && held[0]) || effectsObstacle(context, task, ...orders);
  }
  // Where it takes no more bare imports, each stands where the barrel had its effect.
  const bare = fewest.length - parts.length;
  return { parts: (bare > 0 && arrange(context, { ...task, maxBare: bare }, parts, () => true)) || fewest };
}

/** `waits` says which parts must come after the effects that the barrel runs before them. */
function arrange(
  context: Flattening,
  task: EffectTask,
  parts: readonly NewStatement[],
  waits: (part: NewStatement) => boolean,
): NewStatement[] | undefined {
  const { graph } = context;
  const { barrel, loadContext, maxBare } = task;
  const order = graph.loadOrderOf();
  const after = (start: EffectOrder, targets: readonly Loadable[]) => start.concat(targets.map(loadContext.orderOf));
  let current = loadContext.earlier();
  const goal = after(current, [barrel]);
  const result: NewStatement[] = [];
  const pending = [...parts];
  let bare = 0;
  /** Loads more of the goal, up to `limit`: by one of the parts if possible, else by the bare import that gets furthest. */
  const advance = (limit: EffectOrder): boolean => {
    const fits = (next: EffectOrder) => next.length > current.length && limit.startsWith(next);
    const index = pending.findIndex((part) => !waits(part) && fits(after(current, part.targets)));
    let [part] = index < 0 ? [] : pending.splice(index, 1);
    if (!part && bare++ < maxBare) {
      const options = order.effectRootsUnder(barrel).map((source) => ({ source, next: after(current, [source]) }));
      for (const { source } of options.filter(({ next }) => fits(next)).sort((a, b) => b.next.length - a.next.length)) {
        part ??= bareImportOf(context, task, source, parts);
      }
    }
    if (!part) return false;
    result.push(part);
    current = after(current, part.targets);
    return true;
  };

  for (let part = pending.shift(); part; part = pending.shift()) {
    const { targets } = part;
    const observes = waits(part);
    const needed = observes ? after(current.concat(effectsBefore(graph, part)), targets) : current;
    const isReady = () => goal.startsWith(after(current, targets)) && after(current, targets).length >= needed.length;
    while (!isReady()) if (!advance(observes && goal.startsWith(needed) ? needed : goal)) return undefined;
    result.push(part);
    current = after(current, targets);
  }
  const kept = () => result.flatMap(({ targets }) => targets);
  while (current !== goal && !loadContext.catchesUp(current, goal, kept())) {
    if (!advance(goal)) return undefined;
  }
  return result;
}
