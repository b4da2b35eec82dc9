// Some requests can only change together: a mock and the imports that see it, a spy and the imports of its member, a
// `declare module` and the imports that it types. A tie that cannot follow holds its requests, which are then planned again.
import type { Edit, Place, PlacedMock } from "../../src/sdk/index.js";
import { append, contains, groupBy, isObstacle, NAMESPACE, repoint } from "../../src/sdk/index.js";
import { destinationOf } from "./destination.js";
import { followMock, mentionsOfMock, whyManualMockStays } from "./mocks.js";
import type { Replacing } from "./options.js";
import type { ReplaceObstacle } from "./reasons.js";
import type { RequestPlan } from "./replacement.js";
import { defaultKindOf, quoted, type Source } from "./source.js";

export interface Tie {
  /** The mock or declaration, if it is a request itself. */
  own?: Source | undefined;
  members: readonly Source[];
  /** The edits for `own`, or what holds the members back. An obstacle without `holds` leaves only `own` behind. */
  follow(planOf: (source: Source) => RequestPlan): Edit[] | { obstacle: ReplaceObstacle; holds?: Source["holds"] };
}

const targetOf = ({ context, module, request }: Source) => context.graph.targetOf(module, request);

const isLoaded = ({ context, module, request }: Source): boolean =>
  request.kind === "path" || context.graph.loads(module, request);

/** The mocks that name their module. One that mocks whatever it is given treats the old and the new alike. */
const standInsFor = (source: Source, target = targetOf(source)): PlacedMock[] =>
  source.context.graph.standInsOf(target, source.module).filter(({ mock }) => mock.specifier !== undefined);

const mocked = (specifier: string, why: string, cause: Place): ReplaceObstacle => ({
  reason: "mocked",
  cause,
  details: { specifier: quoted(specifier), why },
});

/** An import of the new module that gets the real one today, and would get the mock. */
function bystanderOf(
  { graph }: Replacing,
  placed: PlacedMock,
  members: readonly Source[],
  plans: readonly RequestPlan[],
): boolean {
  const old = new Set(members.map(targetOf));
  const targets = members.flatMap(
    ({ module }, index) => plans[index]?.moves.map(({ to }) => graph.targetOf(module, to.request)) ?? [],
  );
  return [...new Set(targets)].some(
    (target) =>
      !old.has(target) &&
      graph.importersOf(target).some(({ module, request }) => {
        if (!graph.loads(module, request) || !graph.isSeenBy(placed, module)) return false;
        return graph.namesTakenBy(module, request)?.some((name) => placed.mock.names?.includes(name) ?? true) ?? true;
      }),
  );
}

function mockTie(
  context: Replacing,
  placed: PlacedMock | undefined,
  own: Source | undefined,
  members: readonly Source[],
): Tie {
  const specifier = placed?.mock.specifier ?? (own as Source).request.specifier;
  const cause = placed?.place ?? (own as Source).module.at((own as Source).request);
  const follow = (plans: readonly RequestPlan[]) => {
    const moves = plans.flatMap((plan) => plan.moves);
    if (own) {
      const edits = followMock(own, placed, plans);
      const isShared =
        typeof edits !== "string" && edits.length > 0 && placed && bystanderOf(context, placed, members, plans);
      return isShared ? "the new module is already imported for real in the same test" : edits;
    }
    if (moves.length === 0) return [];
    // A manual mock has no call, and stands at the start of its file.
    return placed?.mock.end === 0
      ? (whyManualMockStays(context, specifier, moves) ?? [])
      : "it names the module in a way that cannot be rewritten";
  };
  return {
    own,
    members,
    follow(planOf) {
      const result = follow(members.map(planOf));
      if (typeof result !== "string") return result;
      const obstacle = mocked(specifier, result, cause);
      return { obstacle, holds: [{ obstacle }] };
    },
  };
}

function mockTies(context: Replacing, mocks: readonly Source[], imports: readonly Source[]): Tie[] {
  const viewers = new Map<PlacedMock, Source[]>();
  for (const source of imports.filter(isLoaded))
    for (const placed of standInsFor(source)) append(viewers, placed, source);
  const ownOf = ({ module, mock }: PlacedMock) =>
    mocks.find((each) => each.module === module && each.request.end === mock.end);
  const ties = [...viewers].map(([placed, members]) => mockTie(context, placed, ownOf(placed), members));
  const unseen = mocks.filter((mock) => !ties.some(({ own }) => own === mock));
  return [...ties, ...unseen.map((mock) => mockTie(context, undefined, mock, []))];
}

/** An import must not run into a mock that is there for the new module already. */
function newMockTie(source: Source): Tie {
  const { context, module, request } = source;
  return {
    members: [source],
    follow(planOf) {
      for (const { name, to } of planOf(source).moves) {
        const target = context.graph.targetOf(module, to.request);
        // Manual mocks for both modules are how a project prepares for the change.
        const isPaired = ({ mock }: PlacedMock) =>
          mock.end === 0 && standInsFor(source).some((old) => old.mock.end === 0);
        const rival =
          target === targetOf(source) ? undefined : standInsFor(source, target).find((each) => !isPaired(each));
        const matters =
          rival &&
          (standInsFor(source).length > 0 || name === NAMESPACE || (rival.mock.names?.includes(to.name) ?? true));
        if (!matters) continue;
        const obstacle = mocked(request.specifier, `${quoted(to.specifier)} has one already`, rival.place);
        return { obstacle, holds: [{ names: [name], obstacle }] };
      }
      return [];
    },
  };
}

/** A spy goes on working only if everyone gets the same new object, under the same names. */
function patchTie(members: readonly Source[]): Tie[] {
  const first = members[0] as Source;
  const { graph } = first.context;
  const patches = graph.patchesOf(targetOf(first));
  const holds = patches.map(({ name, place }) => ({
    names: name === undefined ? undefined : [name],
    obstacle: {
      reason: "patched" as const,
      cause: place,
      details: { specifier: quoted(first.request.specifier), ...(name && { member: name }) },
    },
  }));
  const follow: Tie["follow"] = (planOf) => {
    const plans = members.map(planOf);
    const targets = new Set(
      members.flatMap((each) => planOf(each).moves.map(({ to }) => graph.targetOf(each.module, to.request))),
    );
    const [target] = targets;
    const isUniform = plans.every(
      ({ stays, moves }) =>
        stays.length === 0 && moves.every(({ name, to, leavesDefault }) => to.imported === name && !leavesDefault),
    );
    const isAlike =
      !target ||
      (targets.size === 1 && isUniform && defaultKindOf(graph, target) === defaultKindOf(graph, targetOf(first)));
    return isAlike || !holds[0] ? [] : { obstacle: holds[0].obstacle, holds };
  };
  return patches.length > 0 ? [{ members, follow }] : [];
}

function augmentationTie(own: Source, members: readonly Source[]): Tie {
  const { context, module, request } = own;
  const staying = (why: string) => ({
    obstacle: { reason: "augmented" as const, details: { specifier: quoted(request.specifier), why } },
  });
  const follow: Tie["follow"] = (planOf) => {
    const plans = members.map(planOf);
    const to = destinationOf(own, NAMESPACE);
    if (!to) return [];
    if (isObstacle(to)) return { obstacle: to };
    if (plans.some(({ stays }) => stays.length > 0)) return staying("some imports of the old module stay");
    // Outside a module, `declare module` takes the place of a package's types instead of adding to them.
    const hidesTypes = module.facts.syntax !== "esm" && context.graph.declarationsOf(module, to.request);
    return hidesTypes ? staying(`${quoted(to.specifier)} has types of its own`) : [repoint(module, request, to)];
  };
  return { own, members, follow };
}

/** `imports` are the sources that are planned by themselves. The others are the `own` of a tie, or a part of one. */
export function tiesAmong(context: Replacing, sources: readonly Source[]): { ties: Tie[]; imports: Source[] } {
  const mocks = sources.filter(({ request }) => request.kind === "mock");
  const inMocks = new Set(mocks.flatMap(mentionsOfMock));
  const augmentations = sources.filter(({ request }) => request.kind === "augment");
  const imports = sources.filter(({ request }) => request.kind !== "augment" && !inMocks.has(request));
  const loaded = imports.filter(isLoaded);
  const typedBy = (own: Source) =>
    imports.filter(
      ({ subject, module, request }) =>
        subject === own.subject && !(module === own.module && contains(own.request, request)),
    );
  const ties = [
    ...mockTies(context, mocks, imports),
    ...loaded.map(newMockTie),
    ...[...groupBy(loaded, targetOf).values()].flatMap(patchTie),
    ...augmentations.map((own) => augmentationTie(own, typedBy(own))),
  ];
  return { ties, imports };
}
