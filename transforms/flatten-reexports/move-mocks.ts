// Once the mocks name the modules behind a barrel, it is no boundary any more, and the next round skips it.

import type { Change, Edit, Module, Parts, Place, PlacedMock, Report, Span, TextEdit } from "../../src/sdk/index.js";
import { ast, code, contains, indentAt, leave, memoize, perRound, replace, repoint } from "../../src/sdk/index.js";
import { addressOfFile } from "./address.js";
import { type MockFactory, mockCallsOf } from "./facts/mock-calls.js";
import { originsToMock, type Unfaithful } from "./mock-fidelity.js";
import type { Flattening } from "./options.js";
import type { FlattenReason } from "./reasons.js";

/** A stretch of the test's text, with those of the edits that lie in it. */
const copyOf = (test: Module, span: Span, edits: readonly TextEdit[]) =>
  code.verbatim(
    test,
    span,
    edits.filter((edit) => contains(span, edit.span)),
  );

const UP_TO_COMMA = /^((?:\s|\/\/.*\r?\n|\/\*(?:(?!\*\/)[\s\S])*\*\/)*),/;

/** The text between a member and what follows it: what is left of the member's own line, and the rest. */
function gapAfter(test: Module, member: Span, end: number): { beside: string; below: string; hasComma: boolean } {
  const written = test.text.slice(member.end, end);
  const gap = written.replace(UP_TO_COMMA, "$1");
  const beside = /^(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?(?=\r?\n)/.exec(gap)?.[0] ?? "";
  return { beside, below: gap.slice(beside.length), hasComma: gap !== written };
}

/** The factory's object with the members of one module, under that module's names for them. */
function objectFor(
  test: Module,
  { object, members }: MockFactory,
  names: ReadonlyMap<string, string>,
  repointed: readonly TextEdit[],
  needsModuleMark: boolean,
): Parts {
  const gaps = members.map((member, index) => gapAfter(test, member, members[index + 1]?.start ?? object.end));
  const kept = members.flatMap((member, index) => {
    const { name, key, isShorthand } = member;
    if (name !== undefined && name !== "__esModule" && !names.has(name)) return [];
    const renamed = names.get(name ?? "") ?? name ?? "";
    const spelled = isShorthand ? code.property(renamed, name as string) : code.key(renamed);
    const edits = key && renamed !== name ? [...repointed, replace(test, key, spelled)] : repointed;
    // The comments above and beside a member stay with it.
    const above = gaps[index - 1]?.below ?? test.text.slice(object.start + 1, member.start);
    return { name, above, node: copyOf(test, member, edits) as Parts[number], beside: gaps[index]?.beside ?? "" };
  });
  // Without the mark, jest's interop makes the whole object the default export.
  const needsMark =
    needsModuleMark && [...names.values()].includes("default") && !kept.some(({ name }) => name === "__esModule");
  if (needsMark) {
    const node = code.property("__esModule", ast.booleanLiteral(true));
    kept.unshift({ name: "__esModule", above: /^\s*/.exec(kept[0]?.above ?? "")?.[0] ?? "", node, beside: "" });
  }
  const close = gaps.at(-1);
  if (!close || kept.length === 0) return [code.object([])];
  const items = kept.flatMap(({ above, node, beside }, index) => {
    const isLast = index === kept.length - 1;
    // After a `//`, what follows needs a line of its own.
    const next = kept[index + 1]?.above ?? close.below;
    const lineBreak = beside.includes("//") && !/^\r?\n/.test(next) ? "\n" : "";
    return [above, node, !isLast || close.hasComma ? "," : "", beside, lineBreak];
  });
  return ["{", ...items, close.below];
}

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

  const mentions = own.filter((each) => contains(call, each.request));
  const copies: Parts[number][] = [];
  for (const [origin, names] of origins) {
    const address = addressOfFile(context, test, request, origin.path);
    if (!address || address.subpath) return { why: `the test may not name ${context.show(origin.path)}`, cause };
    const to = { specifier: address.specifier, target: origin.path };
    const repointed = mentions.map((mention) => repoint(test, mention.request, to));
    const edits = repointed.filter(({ span }) => !factory || !contains(factory.object, span));
    if (factory)
      edits.push(replace(test, factory.object, ...objectFor(test, factory, names, repointed, call.needsModuleMark)));
    if (copies.length > 0) copies.push(`\n${indentAt(test.text, call.start)}`);
    copies.push(copyOf(test, call, edits));
  }
  return replace(test, call, ...copies);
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
