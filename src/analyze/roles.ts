import type { Graph } from "../graph/graph.js";
import type { Module } from "../graph/module.js";
import { importersOf } from "../graph/references/importers.js";
import { isDeclarationFile } from "../source/kinds.js";
import { pathFrom } from "../util/paths.js";
import type { EntryLoad } from "./analysis.js";

const TEST_NAME = /(?:^|[/._-])(?:test|spec)\.\w+$|\.(?:cy|e2e)\.\w+$/;
const TEST_FOLDER = /(?:^|\/)(?:__tests__|tests?|specs?|e2e)\//;

/** Whether loading can start at this module, and as what. */
export function entryKindOf(graph: Graph, module: Module, loadsOthers: boolean): EntryLoad["kind"] | undefined {
  const { path } = module;
  if (isDeclarationFile(path)) return undefined;
  const importers = importersOf(graph, module);
  const name = pathFrom(graph.project.root, path);
  // `test/server.js` and `openapi-spec.js` are no tests if something imports them.
  if (importers.length === 0 && (TEST_NAME.test(name) || (loadsOthers && TEST_FOLDER.test(name)))) return "test";

  const exposure = graph.project.exposureOf(path)?.kind;
  if (exposure === "manifest" || exposure === "flag") return "entry";
  const isStart =
    exposure === "convention" || importers.length === 0 || importers.some(({ request }) => request.kind === "dynamic");
  return isStart && loadsOthers ? "entry" : undefined;
}

/** It has a star, or most of its exports are other modules'. */
export function isBarrel({ facts: { requests, exports, commonjs } }: Module): boolean {
  if (requests.some(({ kind, typeOnly }) => kind === "star" && !typeOnly)) return true;
  const { bases = [], entries = [] } = commonjs ?? {};
  if (bases.some(({ kind }) => kind === "imported") || entries.some(({ kind }) => kind === "spread")) return true;
  const passedOn =
    exports.filter(({ link }) => link).length +
    entries.filter((entry) => entry.kind === "member" && entry.value.kind === "imported").length;
  return passedOn * 2 > exports.length + entries.length;
}
