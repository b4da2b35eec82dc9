// A mock follows the imports that see it. If they go different ways, it becomes a mock for each module.
import { sep } from "node:path";
import type { Edit, MockCall, MockCopy, PlacedMock, Request } from "../../src/sdk/index.js";
import { contains, groupBy, isObstacle, mockCallsOf, NAMESPACE, repoint, splitMock } from "../../src/sdk/index.js";
import { addressOf, type NewModule } from "./address.js";
import { checkedDestinationOf, destinationOf, isDestination } from "./destination.js";
import type { Replacing } from "./options.js";
import type { Move, RequestPlan } from "./replacement.js";
import type { Source } from "./source.js";

/** The edits by which a mock follows, or else why it cannot, as the end of a sentence. */
export type Following = Edit[] | string;

const isRenamed = ({ name, to }: Move): boolean => to.name !== name || to.imported !== name;

/** The requests in a mock's call that name its module: its own, `importActual` and `typeof import()`. */
export const mentionsOfMock = ({ module, request }: Source): Request[] =>
  module.facts.requests.filter((each) => contains(request, each) && each.specifier === request.specifier);

/** The name of a manual mock's file, as a specifier: `kit` for `__mocks__/kit.js`. */
function manualMocksOf({ graph }: Replacing): Set<string> {
  const paths = graph.project.files.filter((path) => path.includes(`${sep}__mocks__${sep}`));
  return new Set(
    paths.map((path) =>
      (path.split(`${sep}__mocks__${sep}`).at(-1) as string).replaceAll(sep, "/").replace(/(?:\/index)?\.\w+$/, ""),
    ),
  );
}

/** A manual mock is found by its file's name, so the new module needs one of its own. */
export function whyManualMockStays(context: Replacing, specifier: string, moves: readonly Move[]): string | undefined {
  const manual = manualMocksOf(context);
  const lacking = manual.has(specifier) && moves.find(({ to }) => !manual.has(to.module));
  return lacking ? `__mocks__ has a file for it, and none for ${lacking.to.module}` : undefined;
}

/** Where each key of a factory goes that no import is seen to take. */
function movesOfSpareKeys(mock: Source, call: MockCall | undefined, taken: readonly string[]): Move[] {
  const keys = call?.factory?.members.flatMap(({ name }) => name ?? []) ?? [];
  const home = destinationOf(mock, NAMESPACE);
  return keys.flatMap((name) => {
    if (name === "__esModule" || taken.includes(name)) return [];
    const to = checkedDestinationOf(mock, name, false);
    if (isDestination(to)) return { name, to };
    return isDestination(home) ? { name, to: { ...home, name, imported: name } } : [];
  });
}

function whyUnsplittable(
  mock: Source,
  { factory }: MockCall,
  moves: readonly Move[],
  stays: readonly string[],
): string | undefined {
  if (stays.includes(NAMESPACE) || (stays.includes("default") && moves.some(({ leavesDefault }) => leavesDefault)))
    return "the old module is also used as a whole";
  const torn = moves.find(({ name }) => stays.includes(name));
  if (torn) return `\`${torn.name}\` would come from the old module in one file, and from the new one in another`;
  if (!factory) return undefined;
  if (moves.some(({ name, to }) => name !== NAMESPACE && to.imported === NAMESPACE))
    return "a `require` would get the factory's object in place of a member";
  const holdsOther = mock.module.facts.requests.some(
    (each) => contains(factory.object, each) && each.specifier === mock.request.specifier && each.kind === "require",
  );
  return holdsOther ? "its factory requires the module" : undefined;
}

function split(mock: Source, call: MockCall, moves: readonly Move[], stays: readonly string[]): Following {
  const { context, module, request } = mock;
  const why = whyUnsplittable(mock, call, moves, stays);
  if (why) return why;
  const keys = call.factory?.members.flatMap(({ name }) => (name === undefined || name === "__esModule" ? [] : name));
  const copies: MockCopy[] = [];
  const kept = keys?.filter((key) => !moves.some(({ name }) => name === key)) ?? [];
  if (stays.length > 0 || kept.length > 0)
    copies.push({ specifier: request.specifier, target: undefined, names: new Map(kept.map((key) => [key, key])) });
  for (const [wanted, group] of groupBy(moves, ({ to }) => to.module)) {
    const address = addressOf(mock, wanted, "");
    if (isObstacle(address)) return `the test cannot name ${context.show(wanted)}`;
    const names = group.filter(({ name }) => keys?.includes(name)).map(({ name, to }) => [name, to.name] as const);
    // A rule may only rename, so that the old module's copy is also the new one's.
    const same = copies.findIndex(({ specifier }) => specifier === address.specifier);
    const [earlier] = same < 0 ? [] : copies.splice(same, 1);
    copies.push({ ...address, names: new Map([...(earlier?.names ?? []), ...names]) });
  }
  // A copy that only spreads the real module replaces nothing.
  const isPartial = call.factory?.members.some(({ name }) => name === undefined);
  const needed = isPartial ? copies.filter(({ names }) => names.size > 0) : copies;
  if (needed.length > 1 && call.factory && !call.factory.isCopyable)
    return "its factory has state that several modules would share";
  return [splitMock(module, call, mentionsOfMock(mock), needed.length > 0 ? needed : copies.slice(0, 1))];
}

const repointAll = (mock: Source, to: NewModule): Edit[] =>
  mentionsOfMock(mock).map((each) => repoint(mock.module, each, to));

/** `viewers` are the plans of the requests that get the mock. */
export function followMock(mock: Source, placed: PlacedMock | undefined, viewers: readonly RequestPlan[]): Following {
  const { context, module, request } = mock;
  const isReplaced = ({ name }: Move) => name === NAMESPACE || (placed?.mock.names?.includes(name) ?? true);
  const seen = viewers.flatMap(({ moves }) => moves);
  const stays = viewers.flatMap((plan) => plan.stays);
  if (viewers.length > 0 && (seen.length === 0 || (stays.length > 0 && !seen.some(isReplaced)))) return [];

  const call = module.read(mockCallsOf).get(request.start);
  const home = viewers.length === 0 ? destinationOf(mock, NAMESPACE) : undefined;
  const spare =
    stays.length > 0
      ? []
      : movesOfSpareKeys(
          mock,
          call,
          seen.map(({ name }) => name),
        );
  const moves = [...seen, ...spare, ...(isDestination(home) ? [{ name: NAMESPACE, to: home }] : [])];
  const [first] = moves;
  if (!first) return [];
  if (module.textOf(request.literal).slice(1, -1) !== request.specifier)
    return "it names the module as another file does";
  const manual = call?.factory ? undefined : whyManualMockStays(context, request.specifier, moves);
  if (manual) return manual;
  const mayHaveDefault = call ? call.factory?.members.some(({ name }) => name === "default") : true;
  if (mayHaveDefault && moves.some(({ leavesDefault }) => leavesDefault))
    return "it may replace the default, whose members would become named imports";

  if (stays.length === 0 && moves.every((move) => move.to.module === first.to.module && !isRenamed(move))) {
    const address = addressOf(mock, first.to.module, "");
    return isObstacle(address) ? `the test cannot name ${context.show(first.to.module)}` : repointAll(mock, address);
  }
  return call
    ? split(mock, call, moves, stays)
    : "its names go different ways, and it is no plain `mock` call whose factory returns an object literal";
}
