import { join } from "node:path";
import type { Graph } from "../../graph/graph.js";
import { filesOf } from "../../graph/references/importers.js";
import type { Project } from "../../project/types.js";
import type { Description } from "../../sdk/contract/options.js";
import { isCustom } from "../custom/step.js";
import type { Draft } from "../draft.js";
import type { Round } from "../rounds/apply.js";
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
  commit(draft: Draft, step: Description, { applied, updates }: Round): void {
    const round = this.#rounds++;
    const altering = new Set(isCustom(step) ? updates.map(({ path }) => path) : []);
    for (const { edits, subpaths = [], altersInterface, alsoAlters = [] } of applied) {
      const edited = edits.map(({ module }) => module.path);
      const unedited = alsoAlters.map(({ path }) => path);
      this.groups.join([...edited, ...unedited, ...subpaths.map(({ manifest }) => manifest)]);
      for (const path of altersInterface ? edited : []) altering.add(path);
      for (const path of unedited) this.#addAltered(path, round, step);
    }
    const paths = updates.map(({ path }) => path).filter((path) => draft.graph.modules.has(path));
    const outlines = paths.map((path) => outlineOf(draft.graph, path, altering.has(path)));
    draft.commit(updates);

    const { graph } = draft;
    for (const [index, path] of paths.entries()) {
      const difference = compare(outlines[index] as Outline, outlineOf(graph, path, altering.has(path)), step);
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

  #addAltered(path: string, round: number, step: Description): void {
    const altered = { ...UNALTERED, altersExports: true, altersLoading: true };
    this.revised.push({ path, round, step, asks: [], reloads: [], ...altered });
  }

  /** A specifier may only lead where it does since a subpath was added, or since a file of the same stem was deleted. */
  #tieToResolution(graph: Graph, path: string): void {
    const module = graph.modules.get(path);
    if (!module) return;
    for (const request of module.facts.requests) {
      const [now] = filesOf(graph.resolutionOf(module, request));
      const [old] = filesOf(this.#original.resolve(request.specifier, module.asImporter(request)));
      if (now === undefined || now === old) continue;
      const home = graph.project.packageOf(now);
      this.groups.join([path, ...(old ? [old] : []), ...(home ? [join(home.dir, "package.json")] : [])]);
    }
  }
}
