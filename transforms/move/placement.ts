// Plays the requested moves in order on a list of the project's paths, by the rules of `git mv`.
import { basename, dirname, join } from "node:path";
import { type Context, foldersUpFrom, InputError, isWithin } from "../../src/sdk/index.js";
import { companionsOf } from "./companions.js";
import type { MoveRequest } from "./requests.js";

/** Files that move or stay together: those of one request, with their companions. */
export interface MoveGroup {
  /** By their paths today. */
  files: string[];
}

export class Placement {
  readonly groups: MoveGroup[] = [];
  /** What is at each path so far, by its path today. An ignored folder is one entry. */
  readonly #origins: Map<string, string>;
  readonly #newFolders = new Set<string>();

  constructor(readonly context: Context) {
    const { files, unlisted } = context.graph.project;
    this.#origins = new Map([...files, ...unlisted.map(({ path }) => path)].map((path) => [path, path]));
  }

  /** Each file's path today, and its last one. */
  get moves(): Map<string, string> {
    const moved = [...this.#origins].filter(([path, origin]) => path !== origin);
    return new Map(moved.map(([path, origin]) => [origin, path]));
  }

  /** The entry at a path, or those in that folder. */
  entriesAt(path: string): string[] {
    if (this.#origins.has(path)) return [path];
    const mayBeFolder = this.#newFolders.has(path) || this.context.graph.project.kindAt(path) === "folder";
    return mayBeFolder ? [...this.#origins.keys()].filter((entry) => isWithin(path, entry)) : [];
  }

  #isFolder(path: string): boolean {
    const { kindAt, files } = this.context.graph.project;
    const origin = this.#origins.get(path);
    if (origin !== undefined) return kindAt(origin) === "folder";
    if (this.entriesAt(path).length > 0) return true;
    // It was empty from the start, rather than emptied by an earlier move.
    return kindAt(path) === "folder" && !files.some((file) => isWithin(path, file));
  }

  #targetOf({ from, to, folderMark }: MoveRequest): string {
    if (folderMark === "exact") return to;
    const isInto = folderMark === "into" || this.#isFolder(to) || (folderMark === "slash" && !this.#isFolder(from));
    return isInto ? join(to, basename(from)) : to;
  }

  #refuseIfTaken(from: string, to: string): void {
    const { show, graph } = this.context;
    const isTaken = this.entriesAt(to).length > 0 || (this.#isIgnored(to) && graph.project.kindAt(to) !== undefined);
    if (isTaken) throw new InputError(`is in the way of ${show(from)}, and a move never overwrites`, to);
    const file = [...foldersUpFrom(dirname(to))].find((path) => this.#origins.has(path) && !this.#isFolder(path));
    if (file && file !== from) throw new InputError(`is a file, so ${show(from)} cannot be moved into it`, file);
    if (file) throw new InputError("cannot be moved into a folder of its own name in one step", from);
  }

  #isIgnored(path: string): boolean {
    return [...foldersUpFrom(dirname(path))].some((folder) => this.#origins.has(folder));
  }

  #move(from: string, to: string, group: MoveGroup): void {
    this.#refuseIfTaken(from, to);
    for (const entry of this.entriesAt(from)) {
      const [origin, path] = [this.#origins.get(entry) as string, to + entry.slice(from.length)];
      this.#origins.delete(entry);
      this.#origins.set(path, origin);
      group.files.push(origin);
      for (const folder of foldersUpFrom(dirname(path))) this.#newFolders.add(folder);
    }
  }

  /** `named` are the sources of all requests: a companion that is among them goes where it is told to. */
  play(request: MoveRequest, named: ReadonlySet<string>): void {
    const { from } = request;
    const [first] = this.entriesAt(from);
    const isOnDisk = this.context.graph.project.kindAt(from) !== undefined && !this.moves.has(from);
    if (!first) throw new InputError(isOnDisk ? "holds no file of the project" : "no such file or folder", from);
    const to = this.#targetOf(request);
    if (request.to === from || to === from) return;
    if (first !== from && isWithin(from, to)) throw new InputError("cannot be moved into itself", from);
    const group: MoveGroup = { files: [] };
    this.groups.push(group);
    this.#move(from, to, group);
    for (const [companion, place] of first === from ? companionsOf(from, to) : []) {
      const isThere = this.entriesAt(companion).length > 0 && companion !== to;
      if (isThere && companion !== place && !named.has(companion)) this.#move(companion, place, group);
    }
  }
}
