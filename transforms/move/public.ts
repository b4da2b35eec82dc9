// The users of a file that we cannot see: those of a package, and tools that find it by its place.
import { basename, dirname, join, relative, sep } from "node:path";
import type { Context, FollowedMoves } from "../../src/sdk/index.js";
import type { Concerns } from "./reasons.js";

const IMPORTABLE = /\.(?:[cm]?[jt]sx?|json|s?css|vue|svelte)$/;

/** Whether a subpath names the output of a build. After a move from `lib` to `src`, the old path may only look like one. */
function isBuilt(
  { paths }: FollowedMoves["after"],
  { name, dir }: { name?: string; dir: string },
  subpath: string,
): boolean {
  const importer = { path: join(dir, "package.json"), loader: "import" } as const;
  return name !== undefined && paths.routeOf(name + subpath.slice(1), importer).build !== undefined;
}

/** The way by which the users of a package name a file today, and no longer could. */
function lostSubpathOf({ graph: { project } }: Context, { after, placeOf }: FollowedMoves, from: string) {
  const to = placeOf(from);
  const [owner, next] = [project.packageOf(from), after.packageOf(to)];
  if (!owner) return undefined;
  const stays = next !== undefined && placeOf(owner.dir) === next.dir;
  if (stays && relative(owner.dir, from) === relative(next.dir, to)) return undefined;
  for (const field of ["exports", "publishConfig.exports"] as const) {
    const kept = stays ? after.paths.subpathsOf(next, field, to) : [];
    const lost = project.paths
      .subpathsOf(owner, field, from)
      .find(
        (subpath) =>
          !kept.includes(subpath) || (next && isBuilt(after, next, subpath) && !isBuilt(project, owner, subpath)),
      );
    if (lost) return (owner.name ?? ".") + lost.slice(1);
  }
  // Without `exports`, a file's path is its subpath. What the manifest names has another one, which follows.
  const kind = project.formats.publicationOf(from)?.kind;
  if (kind === "file" && IMPORTABLE.test(from))
    return `${owner.name}/${relative(owner.dir, from).replaceAll(sep, "/")}`;
  const isImplied = kind === "entry" && owner.manifest.main === undefined && owner.manifest.exports === undefined;
  return isImplied ? owner.name : undefined;
}

/** A story is one wherever it is, and a script's path follows. */
const ANYWHERE = /story$|^the script /;

function roleConcerns(context: Context, followed: FollowedMoves, from: string, into: Concerns): void {
  const { project } = context.graph;
  const { after, placeOf, rewritten } = followed;
  const to = placeOf(from);
  const roleIn = (view: typeof project, path: string) => {
    const exposure = view.exposureOf(path);
    const counts = (exposure?.kind === "convention" && !ANYWHERE.test(exposure.detail)) || exposure?.kind === "flag";
    return counts ? exposure.detail : undefined;
  };
  const home = project.packageOf(from)?.dir ?? project.root;
  const [old, next] = [roleIn(project, from), roleIn(after, to)];
  if ((!old && !next) || join(placeOf(home), relative(home, from)) === to) return;
  const details = { file: context.show(old ? from : to), detail: old ?? next };
  const concern = { at: { path: from, start: 0 }, files: [from], details };
  // A tool looks for its config at the top of a package, and `src/app.config.ts` is none.
  const isConfig = /configuration$/.test(old ?? next ?? "");
  const leavesTop = isConfig && dirname(from) === home && dirname(to) !== placeOf(home);
  const isLost = old !== undefined && (old !== next || leavesTop) && !rewritten.has(from);
  if (isLost) into.obstacles.push({ reason: "loaded-by-place", ...concern });
  else if (isConfig ? leavesTop : !/manual mock$/.test(old ?? ""))
    into.doubts.push({ reason: "changed-role", ...concern });
}

export function publicConcerns(context: Context, followed: FollowedMoves, moved: readonly string[]): Concerns {
  const concerns: Concerns = { obstacles: [], doubts: [] };
  for (const from of moved.filter((path) => basename(path) !== "package.json")) {
    const subpath = context.options.breaking ? undefined : lostSubpathOf(context, followed, from);
    const details = { file: context.show(from), subpath };
    if (subpath)
      concerns.obstacles.push({ reason: "public-module", at: { path: from, start: 0 }, files: [from], details });
    else roleConcerns(context, followed, from, concerns);
  }
  return concerns;
}
