// Why an import still goes through a barrel after the run. Findings point into the files as they were read, so each
// import that is left is first matched with the statement that it comes from.
import type { Request } from "../facts/types.js";
import type { Module } from "../graph/module.js";
import type { Finding, Result } from "../run/result.js";
import { positionsIn } from "../source/position.js";
import { groupBy } from "../util/collections.js";
import { pathFrom } from "../util/paths.js";
import type { LoadMap, StartupEdge } from "./load-map.js";

/** An import through a barrel, or a bare one, before the run. */
interface OriginalImport {
  firstLine: number;
  lastLine: number;
  target: string;
  declarers: readonly string[];
}

/** By the importer's path. They keep no module alive. */
export type OriginalImports = ReadonlyMap<string, readonly OriginalImport[]>;

export type Explanation = Omit<Finding, "transform">;

const isBare = ({ kind, bindings, use }: Request): boolean => kind !== "star" && bindings.length === 0 && !use;

const pathsOf = ({ modules }: LoadMap, numbers: readonly number[] = []): string[] =>
  numbers.map((number) => (modules[number] as Module).path);

export function originalImportsOf(map: LoadMap): OriginalImports {
  const imports = new Map<string, OriginalImport[]>();
  for (const [number, { path, text }] of map.modules.entries()) {
    const edges = map.edges[number]?.filter(({ request, declarers }) => declarers || isBare(request)) ?? [];
    if (edges.length === 0) continue;
    const positionOf = positionsIn(text);
    const originalOf = ({ request, target, declarers }: StartupEdge): OriginalImport => ({
      firstLine: positionOf((request.declarator ?? request).start).line,
      lastLine: positionOf(request.end).line,
      target: (map.modules[target] as Module).path,
      declarers: pathsOf(map, declarers),
    });
    imports.set(path, edges.map(originalOf));
  }
  return imports;
}

/** A bare import that the run added keeps an effect, and the ideal does without it. */
export function withAddedBareImports(map: LoadMap, originals: OriginalImports): LoadMap {
  const isAdded = ({ importer, request, target }: StartupEdge) =>
    isBare(request) && !originals.get(importer.path)?.some((each) => each.target === map.modules[target]?.path);
  return {
    ...map,
    edges: map.edges.map((own) => own.map((edge) => (isAdded(edge) ? { ...edge, declarers: [] } : edge))),
  };
}

/** For the imports that no finding is about. */
const UNREPORTED = {
  "bare-imports": {
    message: "It has an effect as it loads, so bare imports go on loading it",
    wayOut: "Move the effect into a function or to an entry, or vouch for it with --assume-pure",
  },
  "outside-paths": {
    message: "Files outside the given paths import through it",
    wayOut: "Add those files to the paths",
  },
  "not-attempted": {
    message: "The measured transforms do not rewrite these imports",
    wayOut: "`remove-barrels --dry-run` says why a barrel stays",
  },
};

export function explainerOf(
  map: LoadMap,
  originals: OriginalImports,
  { findings, barrels = [] }: Result,
  { targets, cwd }: { targets: ReadonlySet<string>; cwd: string },
): (edge: StartupEdge) => Explanation {
  const findingsIn = groupBy(findings, ({ file }) => file);
  const heldBarrels = new Map(barrels.map((barrel) => [barrel.file, barrel]));

  function findingFor({ importer, target, declarers }: StartupEdge): Finding | undefined {
    const own = originals.get(importer.path) ?? [];
    const same = own.filter((each) => each.target === map.modules[target]?.path);
    // An import may have moved part of the way, to another barrel in front of the same declarations.
    const paths = pathsOf(map, declarers);
    const statements =
      same.length > 0 ? same : own.filter((each) => each.declarers.some((path) => paths.includes(path)));
    const candidates = findingsIn
      .get(pathFrom(cwd, importer.path))
      ?.filter(({ line }) => statements.some(({ firstLine, lastLine }) => line >= firstLine && line <= lastLine));
    // Another transform may have left the same statement, for reasons that are not about its barrel.
    return candidates?.find(({ transform }) => BARREL_TRANSFORMS.includes(transform)) ?? candidates?.[0];
  }

  return (edge) => {
    const file = pathFrom(cwd, (map.modules[edge.target] as Module).path);
    const unreported = (reason: keyof typeof UNREPORTED) => ({
      file,
      line: 1,
      column: 1,
      reason,
      ...UNREPORTED[reason],
    });
    if (isBare(edge.request)) return unreported("bare-imports");
    if (!targets.has(edge.importer.path)) return unreported("outside-paths");
    return findingFor(edge) ?? heldBarrels.get(file) ?? unreported("not-attempted");
  };
}

const BARREL_TRANSFORMS = ["flatten-reexports", "remove-barrels"];
