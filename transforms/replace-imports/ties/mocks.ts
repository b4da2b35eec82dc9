// Which imports see which mock. Each must get the same stand-in afterwards, and no other import may start to get one.
import type { Place, PlacedMock, Request } from "../../../src/sdk/index.js";
import { append, isBuiltin, isObstacle, NAMESPACE } from "../../../src/sdk/index.js";
import { destinationOf } from "../destination.js";
import type { ReplaceObstacle } from "../reasons.js";
import type { Move, RequestPlan } from "../request-plan.js";
import { type Hold, quoted, type Source, targetOf } from "../source.js";
import { followManualMock, hasManualMock } from "./manual-mocks.js";
import { followMockCall } from "./mock-calls.js";
import type { Tie, TiePlan } from "./tie.js";

/** The mocks that name their module. One that mocks whatever it is given treats the old and the new alike. */
const standInsFor = (source: Source, request?: Request): PlacedMock[] =>
  source.context.graph
    .standInsOf(targetOf(source, request), source.module)
    .filter(({ mock }) => mock.specifier !== undefined);

/** A manual mock has no call. */
const isManual = ({ mock }: PlacedMock): boolean => mock.end === 0;

const replaces = ({ mock }: PlacedMock, name: string): boolean =>
  name === NAMESPACE || (mock.names?.includes(name) ?? true);

const mocked = (specifier: string, why: string, cause: Place): ReplaceObstacle => ({
  reason: "mocked",
  cause,
  details: { specifier: quoted(specifier), why },
});

/** Whether some import gets the real new module today, and would get the mock once that has followed. */
function catchesOthers(placed: PlacedMock, plans: readonly RequestPlan[]): boolean {
  const old = new Set(plans.map(({ source }) => targetOf(source)));
  const targets = new Set(plans.flatMap(({ source, moves }) => moves.map(({ to }) => targetOf(source, to.request))));
  const { graph } = (plans[0] as RequestPlan).source.context;
  return [...targets]
    .filter((target) => !old.has(target))
    .flatMap((target) => graph.importersOf(target))
    .filter(({ module, request }) => graph.loads(module, request) && graph.isSeenBy(placed, module))
    .some(({ module, request }) =>
      (graph.namesTakenBy(module, request) ?? [NAMESPACE]).some((name) => replaces(placed, name)),
    );
}

/** A mock of `lodash` is not seen by its own `throttle`, but one of `lodash/debounce` would be. */
function reachesSiblings(placed: PlacedMock, plans: readonly RequestPlan[]): boolean {
  const { graph } = (plans[0] as RequestPlan).source.context;
  const targetsOf = (isReplaced: boolean) =>
    plans.flatMap(({ source, moves }) =>
      moves.filter(({ name }) => replaces(placed, name) === isReplaced).map(({ to }) => targetOf(source, to.request)),
    );
  const replaced = new Set(targetsOf(true));
  const reached = new Set(targetsOf(false).filter((target) => !replaced.has(target)));
  for (const module of replaced.size > 0 ? reached : []) {
    if (module.kind === "module")
      for (const request of module.facts.requests) reached.add(graph.targetOf(module, request));
  }
  return [...replaced].some((target) => reached.has(target));
}

function followMock(placed: PlacedMock, own: Source | undefined, plans: readonly RequestPlan[]): TiePlan | string {
  const moves = plans.flatMap((plan) => plan.moves.filter(({ name }) => !plan.erased.has(name)));
  const stays = plans.flatMap((plan) => plan.stays.filter((name) => !plan.erased.has(name)));
  const { context, subject } = (plans[0] as RequestPlan).source;
  // Where the mock is still needed, the names that it passes on from the real module may leave without it.
  if (moves.length === 0 || (stays.length > 0 && !moves.some(({ name }) => replaces(placed, name)))) return {};
  const planned = isManual(placed)
    ? followManualMock(context, placed.module, moves, stays)
    : own && followMockCall(own, moves, stays);
  if (planned === undefined) return "it names the module in a way that cannot be rewritten";
  if (typeof planned === "string") return planned;
  // A built-in's manual mock is used only where a call asks for it, so it has no tie of its own.
  if (isBuiltin(subject) && hasManualMock(context, subject)) return "it has a file in __mocks__";
  const plan = Array.isArray(planned) ? { edits: planned } : planned;
  const isShared = plan.edits && (catchesOthers(placed, plans) || reachesSiblings(placed, plans));
  return isShared ? "other code in the same test loads the new module, and would get the mock too" : plan;
}

const mockTie = (placed: PlacedMock, own: Source | undefined, members: readonly Source[]): Tie => ({
  own,
  members,
  follow(plans) {
    const planned = followMock(placed, own, plans);
    return typeof planned === "string"
      ? { holds: [{ obstacle: mocked(placed.mock.specifier as string, planned, placed.place) }] }
      : planned;
  },
});

/** A mock that no import is seen to get goes by the rules alone. */
const unseenMockTie = (own: Source): Tie => ({
  own,
  members: [],
  follow() {
    const { context, module, request, subject } = own;
    const home = destinationOf(own, NAMESPACE);
    if (home && isObstacle(home)) return { obstacle: home };
    const needsFile = home && hasManualMock(context, subject) && !hasManualMock(context, home.module);
    const edits = needsFile
      ? "it has a file in __mocks__"
      : followMockCall(own, home ? [{ name: NAMESPACE, to: home }] : [], []);
    return typeof edits === "string" ? { obstacle: mocked(request.specifier, edits, module.at(request)) } : { edits };
  },
});

/** An import must not run into a mock that the new module has already. */
function holdByNewMock(source: Source, { name, to }: Move): Hold[] {
  if (targetOf(source, to.request) === targetOf(source)) return [];
  const old = standInsFor(source);
  // Manual mocks for both modules are how a project prepares for the change.
  const rivals = standInsFor(source, to.request).filter((each) => !(isManual(each) && old.some(isManual)));
  const rival = rivals.find((each) => old.length > 0 || replaces(each, to.name));
  return rival
    ? [
        {
          names: [name],
          obstacle: mocked(source.request.specifier, `${quoted(to.specifier)} has one already`, rival.place),
        },
      ]
    : [];
}

const newMockTie = (source: Source): Tie => ({
  members: [source],
  follow: (plans) => ({ holds: plans.flatMap(({ moves }) => moves.flatMap((move) => holdByNewMock(source, move))) }),
});

export function mockTies(mocks: readonly Source[], loaded: readonly Source[]): Tie[] {
  const viewers = new Map<PlacedMock, Source[]>();
  for (const source of loaded) for (const placed of standInsFor(source)) append(viewers, placed, source);
  const ownOf = ({ module, mock }: PlacedMock) =>
    mocks.find((each) => each.module === module && each.request.end === mock.end);
  const ties = [...viewers].map(([placed, members]) => mockTie(placed, ownOf(placed), members));
  const seen = new Set(ties.map(({ own }) => own));
  return [...loaded.map(newMockTie), ...ties, ...mocks.filter((mock) => !seen.has(mock)).map(unseenMockTie)];
}
