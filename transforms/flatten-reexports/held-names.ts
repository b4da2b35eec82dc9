// Mocks and augmentations hold some names of a barrel, for some importers. Everything else may skip it.
import type { Explorer, Module, Place, Request, Route } from "../../src/sdk/index.js";
import { isAllowed } from "./allow.js";
import { augmentationsOfName } from "./augmenters.js";
import { areMovable } from "./move-mocks.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Hop } from "./reexport-chain.js";

/** A request, and the route of one name that it takes. */
export interface TakenName {
  module: Module;
  request: Request;
  route: Route;
}

/** No mock changes a type. */
const isMockable = (graph: Explorer, { module, request, route: { origin, typeOnly } }: TakenName): boolean =>
  graph.loads(module, request) && !typeOnly && !(origin.kind === "export" && origin.export.meaning === "type");

function obstaclesAt(context: Flattening, taken: TakenName, entry: Request, hop: Hop): FlattenObstacle[] {
  const { graph, show } = context;
  const { module: barrel, name } = hop;
  if (!graph.boundaryOf(barrel)) return [];
  const details = { name, barrel: show(barrel.path) };
  const mocks = isMockable(graph, taken) ? graph.mocksOnName(taken.module, entry, barrel, name) : [];
  return [
    ...mocks.map((cause): FlattenObstacle => ({ reason: "mocked", cause, details })),
    ...augmentationsOfName(graph, barrel, name).map(
      (cause): FlattenObstacle => ({ reason: "augmented", cause, details }),
    ),
  ];
}

/** Whether `--move-mocks` would take the obstacles off the first of these hops, and let the name leave by one of them. */
function wouldMoveFree(
  context: Flattening,
  obstacles: readonly FlattenObstacle[],
  hops: readonly Hop[],
  arrives: (hop: Hop) => boolean,
): boolean {
  const { module: barrel, name } = hops[0] as Hop;
  const causes = obstacles.map(({ cause }) => cause as Place);
  if (context.options.moveMocks || !areMovable(context, barrel, causes)) return false;
  // A star would go on standing between the importer and a moved factory that lacks the name.
  const isLacking = context.graph
    .mocksOf(barrel)
    .some(
      ({ place, mock: { strict } }) =>
        causes.includes(place) && strict?.at === "read" && !strict.provided.includes(name),
    );
  return hops.some((hop) => !(isLacking && hop.request.kind === "star" && hop === hops.at(-1)) && arrives(hop));
}

/** The hops that a name may take, each with what `--allow` has overruled up to it, and what holds the next one. */
export function openHopsOf(
  context: Flattening,
  taken: TakenName,
  hops: readonly Hop[],
  arrives: (hop: Hop) => boolean,
): { overruled: Map<Hop, FlattenObstacle[]>; obstacle?: FlattenObstacle } {
  const overruled = new Map<Hop, FlattenObstacle[]>();
  let passed: FlattenObstacle[] = [];
  let entry = taken.request;
  for (const hop of hops) {
    const obstacles = obstaclesAt(context, taken, entry, hop);
    const obstacle = obstacles.find((each) => !isAllowed(context, each));
    if (obstacle) {
      const flag = wouldMoveFree(context, obstacles, hops.slice(overruled.size), arrives) ? "--move-mocks" : undefined;
      return { overruled, obstacle: { ...obstacle, details: { ...obstacle.details, flag } } };
    }
    passed = [...passed, ...obstacles];
    overruled.set(hop, passed);
    entry = hop.request;
  }
  return { overruled };
}

/** The mocks of a hop's target that the importer would see differently if it asked there itself, by `specifier`. */
export function mocksAtEndOf(context: Flattening, taken: TakenName, hop: Hop, specifier: string): FlattenObstacle[] {
  const { graph, show } = context;
  if (!isMockable(graph, taken)) return [];
  const { module: barrel, request, imported: name } = hop;
  const causes: Place[] = graph.mocksBehind({ importer: taken.module, barrel, request, specifier, name });
  return causes.map((cause) => ({ reason: "mocked", cause, details: { name, barrel: show(barrel.path) } }));
}
