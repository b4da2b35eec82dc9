import { groupBy } from "../../../src/sdk/index.js";
import { isLoaded, type Source, targetOf } from "../source.js";
import { augmentationTie } from "./augmentations.js";
import { mentionsOfMock } from "./mock-calls.js";
import { mockTies } from "./mocks.js";
import { spyTies } from "./spies.js";
import type { Tie } from "./tie.js";

/** `imports` are the sources that are planned by themselves. The others are the `own` of a tie, or a part of one. */
export function tiesAmong(sources: readonly Source[]): { ties: Tie[]; imports: Source[] } {
  const mocks = sources.filter(({ request }) => request.kind === "mock");
  const inMocks = new Set(mocks.flatMap(mentionsOfMock));
  const augmentations = sources.filter(({ request }) => request.kind === "augment");
  const imports = sources.filter(({ request }) => request.kind !== "augment" && !inMocks.has(request));
  const loaded = imports.filter(isLoaded);
  const ties = [
    ...mockTies(mocks, loaded),
    ...[...groupBy(loaded, (source) => targetOf(source)).values()].flatMap(spyTies),
    ...augmentations.map((own) => augmentationTie(own, imports)),
  ];
  return { ties, imports };
}
