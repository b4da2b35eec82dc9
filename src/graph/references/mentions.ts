// The modules that are named by something other than a request: markup, config, code that does not parse.

import { join } from "node:path";
import { mentionsInPage } from "../../facts/imports/page-mentions.js";
import {
  launchesIn,
  mayHoldScriptPath,
  mocksIn,
  type PathMention,
  scan,
  scriptPathsOf,
} from "../../facts/imports/scan.js";
import { looksMinified } from "../../project/files/set-aside.js";
import { configLanguageOf, isManifestField, listsFilesOnly } from "../../project/tool-configs/config-files.js";
import type { Project } from "../../project/types.js";
import { isPage, isScript, isSource } from "../../source/kinds.js";
import { InputError } from "../../util/input-error.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module, Place } from "../module.js";
import { filesOf } from "./importers.js";
import { candidatesFrom } from "./missing-paths.js";
import { hasProjectName } from "./path-names.js";
import { textsWithoutFacts } from "./texts.js";

/** The key under which a file that may mention anything is listed. */
const EVERYTHING = "";

function filesResolvedBy(project: Project, path: string, specifiers: readonly string[]): string[] {
  return specifiers.flatMap((specifier) => {
    try {
      return filesOf(project.resolve(specifier, { path, loader: "import" }));
    } catch (error) {
      // Under a broken manifest or tsconfig, the mention is matched by how it ends.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

function filesMeantBy(project: Project, path: string, { text, isImported, isExact }: PathMention): readonly string[] {
  // "application/json" does not mean `json.js`.
  const mayBePath = isImported || isScript(text.replace(/[?#].*/, "")) || /^[.@~#$]/.test(text);
  const mayBeRelative = !text.startsWith(".") && (mayBePath || hasProjectName(project, text));
  const resolved = filesResolvedBy(project, path, mayBeRelative ? [text, `./${text}`] : [text]);
  return resolved.length > 0 || !mayBePath || isExact ? resolved : candidatesFrom(project, path, text);
}

function record(into: Map<string, Place>, project: Project, path: string, mentions: readonly PathMention[]): void {
  for (const mention of mentions) {
    for (const file of filesMeantBy(project, path, mention))
      if (file !== path && !into.has(file)) into.set(file, { path, start: mention.start });
  }
}

/**
 * Vendored code and test data are full of paths that mean nothing here: a bundle's `./index.js` is not every index file.
 * So only a specifier that looks like an alias is matched by how it ends.
 */
function narrowed(mentions: PathMention[], project: Project, path: string, text: string): PathMention[] {
  if (!project.asideKindOf(path) && !looksMinified(path, text)) return mentions;
  return mentions.map((mention) => ({ ...mention, isExact: !mention.isImported || !/^[@~#$]/.test(mention.text) }));
}

/**
 * No edit changes the files that are not parsed, so they are read once for a run, not for each round. Deleting a module
 * makes a new view of the project, but no module that they name is deleted. So the key is what a run's graphs share.
 */
function scanner(only: (path: string) => boolean, find = scan): (graph: Graph) => Map<string, Place> {
  const scanned = new WeakMap<Graph["outside"], Map<string, Place>>();
  return (graph) => {
    const { project } = graph;
    const known = scanned.get(graph.outside);
    if (known) return known;
    const mentioned = new Map<string, Place>();
    for (const { path, text } of textsWithoutFacts(graph, only)) {
      if (text === undefined) mentioned.set(EVERYTHING, { path, start: 0 });
      else record(mentioned, project, path, narrowed(find(path, text), project, path, text));
    }
    scanned.set(graph.outside, mentioned);
    return mentioned;
  };
}

const inUnparsedCode = scanner(isSource);
const mockedInUnparsedCode = scanner(isSource, (_path, text) => mocksIn(text));
const inOtherTexts = scanner((path) => !isSource(path) && !listsFilesOnly(path));

/** A module that no round edits is searched once. */
const searched = new WeakMap<Module, readonly PathMention[]>();

function mentionsBy(module: Module): PathMention[] {
  const { path, text, facts } = module;
  if (listsFilesOnly(path)) return [];
  if (isPage(path)) return mentionsInPage(path, text, facts);
  const literals = new Set(facts.requests.map(({ literal }) => literal.start));
  const isOther = ({ start }: PathMention) => !literals.has(start);
  if (configLanguageOf(path)) return scan(path, text).filter(isOther);
  const hasPaths = mayHoldScriptPath(text, facts.requests);
  return hasPaths ? [...launchesIn(text), ...module.read(scriptPathsOf)].filter(isOther) : [];
}

const inConfigs = perGraph(({ modules, project }) => {
  const mentioned = new Map<string, Place>();
  for (const module of modules.values()) {
    const mentions = searched.get(module) ?? mentionsBy(module);
    searched.set(module, mentions);
    record(mentioned, project, module.path, mentions);
  }
  for (const owner of new Set([...modules.values()].map((module) => module.package))) {
    if (!owner) continue;
    const path = join(owner.dir, "package.json");
    const tools = Object.entries(owner.manifest).filter(([field]) => !isManifestField(field));
    // A build tool's own `exports` are the sources of the manifest's.
    const text = JSON.stringify(tools, (key, value) => (key === "exports" ? undefined : value));
    const mentions = scan(path, text).map((mention) => ({ ...mention, start: 0 }));
    record(mentioned, project, path, mentions);
  }
  return mentioned;
});

/** Code that does not parse and names this module: it may do anything with it. */
export const unparsedUserOf = (graph: Graph, { path }: Module): Place | undefined => inUnparsedCode(graph).get(path);

/** A mock of this module in code that is not parsed, such as a setup file in a fixtures folder. */
export const unparsedMockOf = (graph: Graph, { path }: Module): Place | undefined =>
  mockedInUnparsedCode(graph).get(path);

export function mentionOf(graph: Graph, module: Module): Place | undefined {
  const { path } = module;
  return (
    unparsedUserOf(graph, module) ??
    inOtherTexts(graph).get(path) ??
    inConfigs(graph).get(path) ??
    inUnparsedCode(graph).get(EVERYTHING)
  );
}
