// What a move changes besides paths: a file's format and its dependencies come from the package around it.
import { basename, dirname, extname, join, relative } from "node:path";
import type { Context, FollowedMoves, Module } from "../../src/sdk/index.js";
import { foldersUpFrom, isBuiltin, packageNameOf } from "../../src/sdk/index.js";
import type { Concern, Concerns } from "./reasons.js";

function formatConcern({ graph, show }: Context, { after, placeOf }: FollowedMoves, module: Module): Concern[] {
  const { path, facts } = module;
  const [old, next] = [graph.project.settingsOf(path), after.settingsOf(placeOf(path))];
  if (old.format === next.format || facts.syntax === "script" || facts.component) return [];
  const isBundled = old.interop === "bundler" && next.interop === "bundler" && facts.syntax === "esm";
  if (isBundled || (facts.language !== "ts" && facts.syntax === next.format)) return [];
  const extension = `.${old.format === "esm" ? "m" : "c"}${extname(path).includes("t") ? "ts" : "js"}`;
  const details = { file: show(path), format: next.format === "esm" ? "an ES module" : "CommonJS", extension };
  return [{ reason: "module-format", at: module.at(0), files: [path], details }];
}

function addDependencyConcerns(
  { graph, show }: Context,
  followed: FollowedMoves,
  module: Module,
  into: Concerns,
): void {
  const { after, placeOf } = followed;
  const [path, next] = [placeOf(module.path), after.packageOf(placeOf(module.path))];
  if (!module.package || placeOf(module.package.dir) === next?.dir) return;
  const isLinkedFor = (file: string, name: string) =>
    [...foldersUpFrom(dirname(file))].some((folder) => graph.project.kindAt(join(folder, "node_modules", name)));
  const seen = new Set<string>();
  for (const request of module.facts.requests) {
    const { specifier } = request;
    const name = packageNameOf(specifier);
    const importer = module.asImporter(request);
    const { way, resolution } = graph.project.paths.routeOf(specifier, importer);
    if (!name || way !== "package" || isBuiltin(specifier) || seen.has(name) || request.kind === "path") continue;
    seen.add(name);
    const found = after.resolve(specifier, { ...importer, path });
    const isInstalled = resolution.kind === "file" && !graph.project.isListed(resolution.path);
    const details = {
      file: show(module.path),
      specifier,
      manifest: show(join(next?.dir ?? after.root, "package.json")),
    };
    const concern = { at: module.at(request.literal), files: [module.path], details };
    const isOther = isInstalled && (found.kind !== "file" || found.path !== resolution.path);
    // The resolver also finds a member of the workspace that is not linked there, which Node would not.
    const isOwnName = name === next?.name && next.manifest.exports !== undefined;
    if (isOther || (isLinkedFor(module.path, name) && !isLinkedFor(path, name) && !isOwnName))
      into.obstacles.push({ reason: "other-dependency", ...concern });
    else if (graph.project.paths.isDeclared(name, module.path) && !after.paths.isDeclared(name, path))
      into.doubts.push({ reason: "undeclared-dependency", ...concern });
  }
}

/** A link holds a path that no edit reaches. It stays right only if both its ends move alike. */
function linkConcerns({ graph: { project }, show }: Context, { placeOf }: FollowedMoves, moved: readonly string[]) {
  return project.unlisted.flatMap(({ path, kind }): Concern[] => {
    const target = kind === "link" ? project.paths.realPathOf(path) : undefined;
    if (!target || relative(dirname(path), target) === relative(dirname(placeOf(path)), placeOf(target))) return [];
    const files = moved.filter((file) => file === path || !relative(target, file).startsWith(".."));
    return [{ reason: "symbolic-link", at: { path, start: 0 }, files, details: { file: show(target) } }];
  });
}

export function surroundingConcerns(context: Context, followed: FollowedMoves, moved: readonly string[]): Concerns {
  const { modules, project } = context.graph;
  const concerns: Concerns = { obstacles: linkConcerns(context, followed, moved), doubts: [] };
  for (const path of moved) {
    const module = modules.get(path);
    if (module) {
      concerns.obstacles.push(...formatConcern(context, followed, module));
      addDependencyConcerns(context, followed, module, concerns);
    }
    const name = basename(path) === "package.json" && !project.asideKindOf(path) && project.packageOf(path)?.name;
    if (name && project.packageOf(path)?.dir === dirname(path))
      concerns.doubts.push({ reason: "reinstall", at: { path, start: 0 }, files: [path], details: { name } });
  }
  return concerns;
}
