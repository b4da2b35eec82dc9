// The first reading of a project: which of its files are modules, and their facts.
import { loadPrinter } from "../edit/print.js";
import type { Graph } from "../graph/graph.js";
import { Module } from "../graph/module.js";
import { filesOf } from "../graph/references/importers.js";
import type { AsideKind } from "../project/files/set-aside.js";
import { looksMinified } from "../project/files/set-aside.js";
import type { Project } from "../project/types.js";
import { isMdx, isNodeScript, isSource, lacksExtension } from "../source/kinds.js";
import { readHead, readSource } from "../source/read.js";
import { InputError } from "../util/input-error.js";
import type { DraftFiles } from "./draft-files.js";
import { type Problem, problemOf } from "./workers/read-batch.js";
import type { Reader } from "./workers/reader.js";

export interface Failure extends Problem {
  path: string;
}

export interface ReadRequest {
  /** The files that may be edited, and the paths that the user gave for them. */
  targets: ReadonlySet<string>;
  paths?: readonly string[];
  /** Texts that stand in for those on disk. */
  overlay?: ReadonlyMap<string, string>;
  onProgress(done: number, total: number): void;
}

export interface ProjectAsRead {
  /** In the order of their paths. */
  modules: Module[];
  /** Files to be edited that cannot be read or parsed. */
  failures: Failure[];
  /** The sources that are not parsed, and so not edited, because they are not the project's own code. */
  setAside: ReadonlyMap<string, AsideKind>;
}

/** `files` learns how each file was saved. */
export async function readProject(
  graph: Graph,
  reader: Reader,
  files: DraftFiles,
  given: ReadRequest,
): Promise<ProjectAsRead> {
  const { targets, overlay, onProgress } = given;
  const { project } = graph;
  const failures: Failure[] = [];
  const setAside = new Map<string, AsideKind>();
  const sources = project.files.filter((path) => isSource(path) || isMdx(path) || hasNodeShebang(path));
  const paths = [...new Set([...sources, ...(overlay?.keys() ?? [])])];
  const isInPaths = project.namedBy(given.paths?.length ? given.paths : ["."]);
  const isNamed = (path: string) => overlay?.has(path) || isInPaths(path);
  for (const path of paths) {
    const kind = project.asideKindOf(path);
    if (kind && kind !== "nested-repository" && !isNamed(path)) setAside.set(path, kind);
  }

  const modules = new Map<string, Module>();
  // Test data may be broken on purpose, also where a test imports it. MDX may be documentation that nothing compiles,
  // and a program without an extension may start as a shell script.
  const mustParse = (path: string) => targets.has(path) && !setAside.has(path) && !isMdx(path) && !lacksExtension(path);
  const fail = (path: string, problem: Problem) => mustParse(path) && failures.push({ path, ...problem });
  function* textsOf(batch: readonly string[]) {
    for (const path of batch) {
      try {
        const standIn = overlay?.get(path);
        const text = files.addSource(
          path,
          standIn === undefined ? readSource(path) : { text: standIn, encoding: "utf8" },
        );
        if (looksMinified(path, text) && !isNamed(path)) setAside.set(path, "minified");
        else if (mustParse(path) || hasSettings(project, path)) yield { path, text };
      } catch (error) {
        fail(path, problemOf(error));
      }
    }
  }

  // Test data is code like any other once the project imports it, and so is what that imports in turn.
  const testData = new Set(paths.filter((path) => setAside.get(path) === "test-data"));
  for (let batch = paths.filter((path) => !setAside.has(path)); batch.length > 0; ) {
    const imported: string[] = [];
    await reader.read(textsOf(batch), ({ path, text }, reading) => {
      if ("problem" in reading) fail(path, reading);
      else {
        const module = new Module(path, text, reading, project, true);
        modules.set(path, module);
        setAside.delete(path);
        // Planning and editing would do this later. Now the other threads have work meanwhile.
        if (reader.hasThreads) loadPrinter();
        if (reader.hasThreads || testData.size > 0)
          for (const file of importsOf(graph, module)) if (testData.delete(file)) imported.push(file);
      }
      onProgress(modules.size, paths.length - setAside.size);
    });
    batch = imported;
  }
  // The order must not depend on which thread was faster.
  failures.sort((a, b) => (a.path < b.path ? -1 : 1));
  return { modules: paths.flatMap((path) => modules.get(path) ?? []), failures, setAside };
}

const hasNodeShebang = (path: string): boolean => lacksExtension(path) && isNodeScript(path, readHead(path));

/** The files that a module imports. Taking a file's path, as `require.resolve` does, is no import. */
function importsOf(graph: Graph, module: Module): string[] {
  try {
    const requests = module.facts.requests.filter(({ kind }) => kind !== "path");
    return requests.flatMap((request) => filesOf(graph.resolutionOf(module, request)));
  } catch (error) {
    // A broken manifest is an error only for a transform that needs it.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** A broken manifest or tsconfig far from the given paths, in a fixture say, must not fail the run: its files are scanned. */
function hasSettings(project: Project, path: string): boolean {
  try {
    project.settingsOf(path);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
