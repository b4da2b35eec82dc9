import { basename, join } from "node:path";
import type { Change, FileEdit, Moves, Obstacle, Report } from "../../../src/sdk/index.js";
import { createFile, editJson, isObstacle, leave, note } from "../../../src/sdk/index.js";
import type { PackageContext } from "../options.js";
import { blockerOf } from "./blockers.js";
import { commonJsFilesOf } from "./candidates.js";
import { isCommonJsFolder, markAsCommonJs } from "./commonjs-folders.js";
import { PackageLayout } from "./layout.js";
import { enginesOf, isPromised, promiseOf, REQUIRES_ESM } from "./node-versions.js";
import { type PackageScope, scopesInOrder } from "./scopes.js";
import { type PackageStep, stepOf } from "./step.js";
import { toolsToAdjust } from "./tools.js";
import { compilerEditsFor } from "./typescript.js";

function* findingsOf({ held, context }: PackageLayout, { conversion }: PackageStep): Iterable<Report> {
  for (const [module, obstacle] of [...held, ...conversion.left])
    if (context.canEdit(module)) yield leave(module.at(0), obstacle);
}

/** What the user has to see to once the step is made. */
function* notesOn({ context, scope, marked }: PackageLayout, { conversion, doubts }: PackageStep): Iterable<Report> {
  const { project } = context.graph;
  yield* conversion.reports;
  for (const [folder, path] of marked)
    yield note({ path, start: 0 }, { reason: "commonjs-folder", details: { folder: context.show(folder) } });
  for (const { at, details } of doubts) yield note(at, { reason: "doubtful-mention", details });
  for (const details of toolsToAdjust(project, scope.owner))
    yield note(scope.manifest, { reason: "tool-setup", details });
  const engines = enginesOf(project, scope.manifest.path);
  const isPublished = [...conversion.converted].some(({ path }) => project.formats.publicationOf(path));
  if (context.options.breaking && (isPublished || engines !== undefined) && !isPromised(engines, "require-esm"))
    yield note(scope.manifest, { reason: "newer-node", details: { promise: promiseOf(engines), range: REQUIRES_ESM } });
}

function typeEditOf({ graph }: PackageContext, { manifest: { path } }: PackageScope): FileEdit {
  return graph.project.kindAt(path)
    ? editJson(path, ["type"], "module")
    : createFile(path, '{\n  "type": "module"\n}\n');
}

/** A package without `main` is entered by its index.js, and by no other index file. */
function mainEditsOf({ owner, manifest }: PackageScope, moves: Moves): FileEdit[] {
  const renamed = moves.get(join(owner.dir, "index.js"));
  const hasEntry = "main" in owner.manifest || "exports" in owner.manifest;
  return renamed && owner.name && !hasEntry ? [editJson(manifest.path, ["main"], basename(renamed))] : [];
}

function changeOf(layout: PackageLayout, { conversion, moves, edits, files }: PackageStep): Change | Obstacle {
  const { context, scope, setsType, marked } = layout;
  const compiler = compilerEditsFor(context, scope, [...conversion.converted]);
  if (isObstacle(compiler)) return compiler;
  const conversions = [...conversion.converted].map((module) => {
    const to = moves.get(module.path);
    return { at: module.at(0), message: `Becomes an ES module${to ? `, as ${basename(to)}` : ""}` };
  });
  const manifests = [
    ...mainEditsOf(scope, moves),
    ...(setsType ? [typeEditOf(context, scope)] : []),
    ...[...marked.keys()].map(markAsCommonJs),
  ];
  return { kind: "change", conversions, edits, files: [...files, ...compiler, ...manifests], altersInterface: true };
}

function planScope(context: PackageContext, scope: PackageScope): (Change | Report)[] {
  const { graph, options } = context;
  const files = commonJsFilesOf(context, scope);
  if (!files.modules.some((module) => context.canEdit(module))) return [];
  if (isCommonJsFolder(graph, scope) && !graph.project.namedBy(options.paths ?? [])(scope.manifest.path))
    return [leave(scope.manifest, { reason: "marked-commonjs", details: { mark: "This manifest" } })];
  const layout = new PackageLayout(context, scope, files);
  const step = (layout.setsType ? blockerOf(context, scope, files) : undefined) ?? stepOf(layout);
  if (isObstacle(step)) return [leave(scope.manifest, step)];
  if (step.conversion.converted.size === 0) return [...findingsOf(layout, step)];
  const change = changeOf(layout, step);
  return isObstacle(change) ? [leave(scope.manifest, change)] : [change, ...notesOn(layout, step)];
}

/** Plans each package that no other is about to edit. The rest wait for a later round. */
export function* planPackages(context: PackageContext): Iterable<Change | Report> {
  const waiting = new Set<PackageScope>();
  const isInPaths = ({ modules }: PackageScope) => modules.some((module) => context.canEdit(module));
  for (const scope of scopesInOrder(context.graph, isInPaths)) {
    const planned = waiting.has(scope) ? [] : planScope(context, scope);
    if (waiting.has(scope) || planned.some(({ kind }) => kind === "change"))
      for (const used of scope.uses) waiting.add(used);
    yield* planned;
  }
}
