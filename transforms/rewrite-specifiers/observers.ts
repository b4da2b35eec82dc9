// Some things know a module by how it is spelled: a mock, a rule in a tool's config, a `declare module`, a lint rule.
import type { PlacedMock } from "../../src/sdk/index.js";
import { captureOf, isBuiltin, isRelative, obstacleToSpecifier, perRound } from "../../src/sdk/index.js";
import type { Rewriting } from "./options.js";
import type { RewriteObstacle } from "./reasons.js";
import type { SpecifierSite } from "./specifier.js";

/** Outside a module, `declare module` makes a module up, and matches each specifier as text. */
const ambientModulesOf = perRound(({ graph }: Rewriting) =>
  [...graph.modules.values()].flatMap((module) =>
    module.facts.requests.flatMap((request) =>
      request.kind === "augment" && module.facts.syntax !== "esm"
        ? { pattern: request.specifier, place: module.at(request) }
        : [],
    ),
  ),
);

function declarationLostBy(
  { context, module }: SpecifierSite,
  before: string,
  after: string,
): RewriteObstacle | undefined {
  const declaring = (specifier: string) =>
    ambientModulesOf(context).find(
      ({ pattern }) => pattern === specifier || captureOf(pattern, specifier) !== undefined,
    );
  const lost = module?.facts.language === "ts" && !isBuiltin(before) ? declaring(before) : undefined;
  return lost && !declaring(after) ? { reason: "declared", cause: lost.place } : undefined;
}

function goesBySpelling({ mock }: PlacedMock, before: string, after: string): boolean {
  if (mock.specifier === undefined) return false;
  if (isBuiltin(before)) return !mock.ignoresPrefix && mock.specifier === before;
  // proxyquire resolves the keys that are paths, and compares the others.
  if (mock.lookup === "subject") return !isRelative(before) || !isRelative(after);
  return mock.lookup !== "file";
}

const hasMocks = perRound(({ graph }: Rewriting) =>
  [...graph.modules.values()].some(({ facts, path }) => facts.mocks || path.includes("__mocks__")),
);

function mockLostBy(
  { context, module, request }: SpecifierSite,
  before: string,
  after: string,
): RewriteObstacle | undefined {
  const { graph } = context;
  if (!module || !request || request.typeOnly || !hasMocks(context)) return undefined;
  const mocks = graph
    .mocksOf(graph.targetOf(module, request))
    .filter((each) => each.mock.replaces === "module" && goesBySpelling(each, before, after));
  const lost = mocks.find(
    (each) => (request.kind === "mock" && each.module === module) || graph.isSeenBy(each, module),
  );
  return lost && { reason: "mocked", cause: lost.place };
}

export function obstacleToRespelling(site: SpecifierSite, before: string, after: string): RewriteObstacle | undefined {
  const { context, importer, module, request } = site;
  const rule = context.graph.ruleAgainstRespelling(importer, before, after);
  if (rule) return { reason: "configured", cause: rule };
  const resolution = context.graph.project.resolve(after, importer);
  const target = resolution.kind === "file" ? resolution.path : undefined;
  return (
    mockLostBy(site, before, after) ??
    declarationLostBy(site, before, after) ??
    (module && request && obstacleToSpecifier(module, request, { specifier: after, target }))
  );
}
