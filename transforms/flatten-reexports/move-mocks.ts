// Once the mocks name the modules behind a barrel, it is no boundary any more, and the next round skips it.

import type { Change, Edit, MockCopy, Module, Place, PlacedMock, Report } from "../../src/sdk/index.js";
import { contains, leave, memoize, mockCallsOf, perRound, splitMock } from "../../src/sdk/index.js";
import { addressOfFile } from "./address.js";
import { originsToMock, type Unfaithful } from "./mock-fidelity.js";
import type { Flattening } from "./options.js";
import type { FlattenReason } from "./reasons.js";

function moveOne(context: Flattening, placed: PlacedMock, barrel: Module): Edit | Unfaithful {
  const { graph } = context;
  const { module: test, place: cause } = placed;
  const own = graph.importersOf(barrel).filter(({ module }) => module === test);
  const request = own.find((each) => each.request.start === cause.start)?.request;
  // A mock anywhere else, in a setup file say, applies to tests that we cannot list.
  if (!graph.isTest(test) || graph.importersOf(test).length > 0) return { why: "it is not in a test file", cause };
  const call = request && test.read(mockCallsOf).get(request.start);
  if (!call) return { why: "its form is not a plain `mock` call whose factory returns an object literal", cause };
  if (!context.canEdit(test, request)) return { why: "the test is not among the files to edit", cause };
  const stray = own.find((each) => each.request.kind === "path" && !contains(call, each.request));
  if (stray) return { why: "the test also fetches the barrel by its path", cause: test.at(stray.request) };
  const { factory } = call;
  const origins = originsToMock(context, placed, barrel, factory);
  if ("why" in origins) return origins;
  if (origins.size > 1 && factory && !factory.isCopyable)
    return { why: "its factory has state that several modules would share", cause };

  const copies: MockCopy[] = [];
  for (const [origin, names] of origins) {
    const address = addressOfFile(context, test, request, origin.path);
    if (!address || address.subpath) return { why: `the test may not name ${context.show(origin.path)}`, cause };
    copies.push({ specifier: address.specifier, target: origin.path, names });
  }
  const mentions = own.map((each) => each.request).filter((each) => contains(call, each));
  return splitMock(test, call, mentions, copies);
}

const isAt = (place: Place, other: Place): boolean => place.path === other.path && place.start === other.start;

const movesOf = perRound((context: Flattening) =>
  memoize((barrel: Module) => memoize((placed: PlacedMock) => moveOne(context, placed, barrel))),
);

/** Whether moving mocks would take all of these causes off a barrel. */
export function areMovable(context: Flattening, barrel: Module, causes: readonly Place[]): boolean {
  const mocks = causes.map((cause) => context.graph.mocksOf(barrel).find(({ place }) => isAt(place, cause)));
  return mocks.every((mock) => mock !== undefined) && mocks.every((mock) => "kind" in movesOf(context)(barrel)(mock));
}

/** For each name that a file takes from a barrel, the mocks and spies that keep it there. */
function causesByImport({ graph }: Flattening, barrel: Module): Place[][] {
  return graph.importersOf(barrel).flatMap(({ module, request }) => {
    if (!graph.loads(module, request)) return [];
    const taken = request.kind === "star" ? undefined : graph.namesTakenBy(module, request);
    return [...(taken ?? graph.namesOf(barrel).names)].map((name) => graph.mocksOnName(module, request, barrel, name));
  });
}

/** Each mock of a barrel moves on its own, if that is faithful and no mock that stays holds all the same imports. */
export function* moveMocks(context: Flattening, barrel: Module): Iterable<Change | Report<FlattenReason>> {
  const { graph, show } = context;
  const isBarrel =
    barrel.facts.exports.some(({ link }) => link) ||
    barrel.facts.requests.some(({ kind }) => kind === "star" || kind === "require");
  const all = isBarrel && graph.passesAnythingOn(barrel) ? graph.mocksOf(barrel) : [];
  const mocks = all.filter(({ mock }) => mock.replaces === "module" && mock.specifier !== undefined);
  if (mocks.length === 0) return;

  const held = causesByImport(context, barrel);
  for (const placed of mocks) {
    const { place } = placed;
    const holding = held.filter((causes) => causes.some((cause) => isAt(cause, place)));
    if (holding.length === 0) continue;
    const move = movesOf(context)(barrel)(placed);
    if ("why" in move) {
      const details = { barrel: show(barrel.path), why: move.why };
      yield leave(place, { reason: "mock-stays", cause: move.cause, details });
    } else if (holding.some((causes) => areMovable(context, barrel, causes))) {
      const conversions = [{ at: place, message: `The mock of ${show(barrel.path)} moves to the modules behind it` }];
      yield { kind: "change", conversions, edits: [move], altersInterface: true, alsoAlters: [barrel] };
    }
  }
}
