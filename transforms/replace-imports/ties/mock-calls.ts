// A mock's call follows the imports that see it. If they go different ways, it becomes a call for each module.
// Where it cannot, the answer is a string that says why.
import type { Edit, MockCall, MockCopy, Request } from "../../../src/sdk/index.js";
import { contains, groupBy, isObstacle, mockCallsOf, NAMESPACE, repoint, splitMock } from "../../../src/sdk/index.js";
import { addressOf, type NewModule } from "../address.js";
import { checkedDestinationOf, destinationOf, isDestination } from "../destination.js";
import { keepsName, type Move } from "../request-plan.js";
import type { Source } from "../source.js";

/** The requests in a mock's call that name its module: its own, `importActual` and `typeof import()`. */
export const mentionsOfMock = ({ module, request }: Source): Request[] =>
  module.facts.requests.filter((each) => contains(request, each) && each.specifier === request.specifier);

const keysOf = (call: MockCall | undefined): string[] =>
  call?.factory?.members.flatMap(({ name }) => (name === undefined || name === "__esModule" ? [] : name)) ?? [];

/** Where the keys of a factory go that no import is seen to take. One that the new module lacks does no harm there. */
function spareMovesOf(mock: Source, call: MockCall | undefined, seen: readonly Move[]): Move[] {
  const home = destinationOf(mock, NAMESPACE);
  const spare = keysOf(call).filter((key) => !seen.some(({ name }) => name === key));
  return spare.flatMap((name) => {
    const to = checkedDestinationOf(mock, name, false);
    if (isDestination(to)) return { name, to };
    return isDestination(home) ? { name, to: { ...home, name, imported: name } } : [];
  });
}

function addressIn(mock: Source, wanted: string): NewModule | string {
  const address = addressOf(mock, wanted, wanted);
  return isObstacle(address) ? `the test cannot name ${mock.context.show(wanted)}` : address;
}

function whyUnsplittable({ factory }: MockCall, moves: readonly Move[], stays: readonly string[]): string | undefined {
  if (stays.includes(NAMESPACE) || (stays.includes("default") && moves.some(({ leavesDefault }) => leavesDefault)))
    return "the old module is also used as a whole";
  const torn = moves.find(({ name }) => stays.includes(name));
  if (torn) return `\`${torn.name}\` would come from the old module in one file, and from the new one in another`;
  const isRequiredWhole = moves.some(({ name, to }) => name !== NAMESPACE && to.imported === NAMESPACE);
  return factory && isRequiredWhole ? "a `require` would get the factory's object in place of a member" : undefined;
}

/** The calls that take the place of one, by their specifiers. A rule that only renames adds to the old module's. */
function copiesOf(mock: Source, call: MockCall, moves: readonly Move[], isOldNeeded: boolean): MockCopy[] | string {
  const keys = keysOf(call);
  const copies = new Map<string, MockCopy>();
  const kept = keys.filter((key) => !moves.some(({ name }) => name === key));
  const { specifier: old } = mock.request;
  if (isOldNeeded || kept.length > 0)
    copies.set(old, { specifier: old, target: undefined, names: new Map(kept.map((key) => [key, key])) });
  for (const [wanted, group] of groupBy(moves, ({ to }) => to.module)) {
    const address = addressIn(mock, wanted);
    if (typeof address === "string") return address;
    const names = new Map(copies.get(address.specifier)?.names);
    for (const { name, to } of group) if (keys.includes(name)) names.set(name, to.name);
    copies.set(address.specifier, { ...address, names });
  }
  // A copy that only spreads the real module replaces nothing.
  const isPartial = call.factory?.members.some(({ name }) => name === undefined);
  const needed = [...copies.values()].filter(({ names }) => !isPartial || names.size > 0);
  return needed.length > 0 ? needed : [...copies.values()].slice(0, 1);
}

function split(mock: Source, call: MockCall, moves: readonly Move[], stays: readonly string[]): Edit[] | string {
  const copies = whyUnsplittable(call, moves, stays) ?? copiesOf(mock, call, moves, stays.length > 0);
  if (typeof copies === "string") return copies;
  if (copies.length > 1 && call.factory?.isCopyable === false)
    return "its factory has state that several modules would share";
  return [splitMock(mock.module, call, mentionsOfMock(mock), copies)];
}

/** `seen` and `stays` say what becomes of the names that are taken through the mock. */
export function followMockCall(mock: Source, seen: readonly Move[], stays: readonly string[]): Edit[] | string {
  const { module, request } = mock;
  const call = module.read(mockCallsOf).get(request.start);
  const moves = stays.length > 0 ? seen : [...seen, ...spareMovesOf(mock, call, seen)];
  const [wanted, other] = new Set(moves.map(({ to }) => to.module));
  if (wanted === undefined) return [];
  // proxyquire's keys are spelled as the module under test spells them.
  if (module.textOf(request.literal).slice(1, -1) !== request.specifier)
    return "it names the module as another file does";
  const mayHaveDefault = !call || keysOf(call).includes("default");
  if (mayHaveDefault && moves.some(({ leavesDefault }) => leavesDefault))
    return "it may replace the default, whose members would become named imports";

  if (other === undefined && stays.length === 0 && moves.every(keepsName)) {
    const address = addressIn(mock, wanted);
    return typeof address === "string" ? address : mentionsOfMock(mock).map((each) => repoint(module, each, address));
  }
  return call
    ? split(mock, call, moves, stays)
    : "its names go different ways, and it is no plain `mock` call whose factory returns an object literal";
}
