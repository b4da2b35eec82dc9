import { basename, dirname, join } from "node:path";
import type { Graph } from "../../graph/graph.js";
import { filesOf } from "../../graph/references/importers.js";
import type { Moves } from "../../project/files/file-edits.js";
import { filesUnder } from "../../project/files/listing.js";
import type { Project } from "../../project/types.js";
import type { Description } from "../../sdk/contract/options.js";
import { isCustom } from "../custom/step.js";
import type { Draft, Update } from "../draft.js";
import type { Round } from "../rounds/apply.js";
import { pathsOfChange } from "../rounds/file-claims.js";
import { Groups } from "./groups.js";
import { Links } from "./links.js";
import { loadedBy, type Outline, outlineOf, passedOnBy } from "./outline.js";

/** What one round did to one module. */
export interface Revised {
  path: string;
  round: number;
  step: Description;
  /** The files of which it now asks something else than before. */
  asks: string[];
  /** If it loads other modules than before: the old and the new ones. */
  reloads: string[];
  altersExports: boolean;
  altersLoading: boolean;
  /** It may have made or broken a cycle. */
  altersCycles: boolean;
  /** Its own code lost a load effect. */
  dropsEffect: boolean;
}

type Difference = Omit<Revised, "path" | "round" | "step">;

const UNALTERED = { altersExports: false, altersLoading: false, altersCycles: false, dropsEffect: false };

function compare(before: Outline, after: Outline, step: Description): Difference {
  const onlyIn = (a: Outline, b: Outline) =>
    [...a.requests].flatMap(([key, files]) => (b.requests.has(key) ? [] : files));
  const isRetargeted = [...new Set(before.loads)].join("\0") !== [...new Set(after.loads)].join("\0");
  const asks = [...onlyIn(before, after), ...onlyIn(after, before)];
  const reloads = isRetargeted ? [...before.loads, ...after.loads] : [];
  const [old, now] = [before.surface, after.surface];
  if (!old || !now) return { asks, reloads, ...UNALTERED };

  const altersExports = old.exports !== now.exports;
  const altersEffects = old.effects !== now.effects;
  // A repair, say: the change says that it alters something, and the outlines do not show what.
  const isUnexplained = !isCustom(step) && !altersExports && !altersEffects && !isRetargeted;
  return {
    asks,
    reloads,
    altersExports: altersExports || isUnexplained,
    altersLoading: altersEffects || isUnexplained || (isRetargeted && (old.isOrdered || now.isOrdered)),
    altersCycles: isRetargeted,
    dropsEffect: now.effects < old.effects,
  };
}

/** The rounds of a run, as far as it takes to tell which of its files depend on each other. */
export class History {
  readonly revised: Revised[] = [];
  /** Starts with the files of each change; `groupsOf` adds what depends on another round. */
  readonly groups = new Groups();
  readonly passes = new Links();
  readonly loads = new Links();
  readonly #original: Project;
  /** The paths that files were moved to, or created at. */
  readonly #placed = new Set<string>();
  #rounds = 0;

  constructor(graph: Graph) {
    this.#original = graph.project;
    for (const path of graph.modules.keys()) this.#link(graph, path);
  }

  #link(graph: Graph, path: string): void {
    const module = graph.modules.get(path);
    if (!module) return;
    this.passes.add(path, passedOnBy(graph, module));
    this.loads.add(path, loadedBy(graph, module));
  }

  /** Commits a round, looking at its files before and after. */
  commit(draft: Draft, step: Description, { applied, updates, moves }: Round): void {
    const round = this.#rounds++;
    const altering = new Set(isCustom(step) ? updates.map(({ path }) => path) : []);
    for (const change of applied) {
      const { edits, files, altersInterface, alsoAlters = [] } = change;
      const unedited = alsoAlters.map(({ path }) => path);
      this.groups.join([...pathsOfChange(change), ...unedited]);
      for (const { module } of altersInterface || files?.length ? edits : []) altering.add(module.path);
      for (const path of unedited) this.#addAltered(path, round, step);
    }
    const oldPaths = updates
      .filter(({ path, isNew }) => !isNew && draft.graph.modules.has(path))
      .map(({ path }) => path);
    const outlines = oldPaths.map((path) => outlineOf(draft.graph, path, altering.has(path)));
    const before = draft.graph.project;
    draft.commit(updates, moves);

    const { graph } = draft;
    if (moves) this.#addPlaced(graph, before, moves, updates);
    for (const [index, old] of oldPaths.entries()) {
      const path = moves?.get(old) ?? old;
      const difference = compare(outlines[index] as Outline, outlineOf(graph, path, altering.has(old)), step);
      this.revised.push({ path, round, step, ...difference });
      this.#link(graph, path);
      if (graph.project !== this.#original) this.#tieToResolution(graph, path);
      // `clock.now = fake` kept others from copying `now`, until a custom transform took it out.
      const patched = isCustom(step)
        ? (outlines[index] as Outline).patches.filter((each) => difference.asks.includes(each))
        : [];
      this.groups.join([path, ...patched]);
      for (const each of patched) this.#addAltered(each, round, step);
    }
  }

  /** Links go by current paths, so the two paths of a file lead to each other. */
  #addPlaced(graph: Graph, before: Project, moves: Moves, updates: readonly Update[]): void {
    for (const [from, to] of moves) {
      for (const links of [this.passes, this.loads]) {
        links.add(from, [to]);
        links.add(to, [from]);
      }
    }
    for (const path of [...moves.values(), ...updates.filter(({ isNew }) => isNew).map(({ path }) => path)]) {
      this.#placed.add(path);
      this.#link(graph, path);
    }
    // A later edit of a module may count on the `type` that its package has been given.
    for (const { path } of updates.filter((update) => basename(update.path) === "package.json")) {
      const isRetyped = (file: string) =>
        graph.modules.has(file) && before.settingsOf(file).format !== graph.project.settingsOf(file).format;
      this.groups.join([path, ...filesUnder(graph.project.files, dirname(path)).filter(isRetyped)]);
    }
  }

  #addAltered(path: string, round: number, step: Description): void {
    const altered = { ...UNALTERED, altersExports: true, altersLoading: true };
    this.revised.push({ path, round, step, asks: [], reloads: [], ...altered });
  }

  /** A specifier may only lead where it does since a file was moved, a subpath added, or a file of the same stem deleted. */
  #tieToResolution(graph: Graph, path: string): void {
    const module = graph.modules.get(path);
    if (!module) return;
    for (const request of module.facts.requests) {
      const [now] = filesOf(graph.resolutionOf(module, request));
      if (now !== undefined && this.#placed.has(now)) {
        this.groups.join([path, now]);
        continue;
      }
      const [old] = filesOf(this.#original.resolve(request.specifier, module.asImporter(request)));
      if (now === undefined || now === old) continue;
      const home = graph.project.packageOf(now);
      this.groups.join([path, ...(old ? [old] : []), ...(home ? [join(home.dir, "package.json")] : [])]);
    }
  }
}
