// Reads each `FROM=TO`, and tells the moves that have been made already.
import { basename, extname, join, resolve, sep } from "node:path";
import { type Context, InputError, isWithin } from "../../src/sdk/index.js";

export interface MoveRequest {
  from: string;
  to: string;
  /** `to` ends in `/.` or in `/`, or it is the `exact` new path even if there is a folder. */
  folderMark: "into" | "slash" | "exact" | undefined;
}

type ProjectView = Context["graph"]["project"];

const isPresent = (project: ProjectView, path: string): boolean =>
  project.kindAt(path) !== undefined || project.unlisted.some((entry) => entry.path === path);

export function readRequest({ graph: { project, options } }: Context, value: string): MoveRequest {
  // A name may have a `=` of its own.
  const readings = [...value.matchAll(/(?<=.)=(?=.)/gs)].map(({ index }): MoveRequest => {
    const to = value.slice(index + 1).replaceAll(sep, "/");
    const folderMark = /(?:^|\/)\.\.?$/.test(to) ? "into" : to.endsWith("/") ? "slash" : undefined;
    const [from, target] = [value.slice(0, index), to].map((path) =>
      project.paths.withRealFolders(resolve(options.cwd, path)),
    );
    return { from: from as string, to: target as string, folderMark };
  });
  const request =
    readings.find(({ from }) => isPresent(project, from)) ??
    readings.find(({ to }) => isPresent(project, to)) ??
    readings[0];
  if (!request) throw new InputError(`move takes FROM=TO, as in src/a.js=src/shop/a.js, but got ${value}`);
  for (const path of [request.from, request.to]) {
    const names = path.slice(project.root.length).split(sep);
    if (!isWithin(project.root, path) || names.includes("node_modules") || names.includes(".git"))
      throw new InputError("is not part of the project", path);
  }
  return request;
}

function filesAt(project: ProjectView, path: string): string[] {
  const inside = project.files.filter((file) => isWithin(path, file));
  return inside.length > 0 ? inside : [path];
}

/** Where its source may have ended up. `move a.js lib` made `lib/a.js`, but `move ui lib` may have made `lib` itself. */
export function destinationsOf(project: ProjectView, { from, to, folderMark }: MoveRequest): string[] {
  const isInside = folderMark === "into" || (extname(from) !== "" && project.kindAt(to) === "folder" && !extname(to));
  return [join(to, basename(from)), ...(isInside ? [] : [to])];
}

/**
 * The requests whose source is gone and whose target is there. A later one may have filled the source again, or taken
 * the target further, so they are looked at, and listed, from the last to the first.
 */
export function madeAlready(project: ProjectView, requests: readonly MoveRequest[]): Set<MoveRequest> {
  const made: MoveRequest[] = [];
  for (const request of requests.toReversed()) {
    const isRefilled = (file: string) =>
      made.some((later) => destinationsOf(project, later).some((to) => isWithin(to, file)));
    const isGone =
      !isPresent(project, request.from) || (made.length > 0 && filesAt(project, request.from).every(isRefilled));
    const isThere = (path: string) => isPresent(project, path) || made.some(({ from }) => isWithin(from, path));
    if (isGone && destinationsOf(project, request).some(isThere)) made.push(request);
  }
  return new Set(made);
}
