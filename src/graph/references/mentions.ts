// The modules that are named by something other than a request: markup, config, code that does not parse.

import { join } from "node:path";
import { launchesIn, type PathMention, scan } from "../../facts/imports/scan.js";
import type { Project } from "../../project/types.js";
import { isScript, isSource } from "../../source/kinds.js";
import { InputError } from "../../util/input-error.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module, Place } from "../module.js";
import { filesOf } from "./importers.js";
import { unparsedTexts } from "./texts.js";

/** The key under which a file that may mention anything is listed. */
const EVERYTHING = "";

const CONFIG = /(?:\.(?:config|conf)|[\\/]\.\w+rc|[\\/](?:[gG]ulp|Grunt)file|[\\/]\.storybook[\\/]main)\.[\w.]+$/;
/** These list files to check or to skip, and load none. */
const LISTS_ONLY =
  /[\\/](?:[jt]sconfig[^\\/]*\.json|\.?(?:eslint|prettier|biome|oxlint|knip)[^\\/]*|\.\w+ignore|\.gitattributes)$/;
/** `exposureOf` knows what these mean; any other field is some tool's config. */
const MANIFEST_FIELDS =
  /^(?:name|main|module|types|typings|typesVersions|exports|imports|browser|react-native|bin|files|scripts|source|svelte|unpkg|jsdelivr|jsnext:main|sideEffects|publishConfig|repository|description|workspaces|eslintConfig|import-codemods|\w*[dD]ependencies)$/;

function filesMeantBy(project: Project, path: string, { text, isImported }: PathMention): readonly string[] {
  const resolved = (text.startsWith(".") ? [text] : [text, `./${text}`]).flatMap((specifier) => {
    try {
      return filesOf(project.resolve(specifier, { path, loader: "import" }));
    } catch (error) {
      // Under a broken manifest or tsconfig, the mention is matched by how it ends.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  // "application/json" does not mean `json.js`.
  const mayBePath = isImported || isScript(text.replace(/[?#].*/, "")) || /^[.@~#$]/.test(text);
  return resolved.length > 0 || !mayBePath ? resolved : project.candidatesFor(text);
}

function record(into: Map<string, Place>, project: Project, path: string, mentions: readonly PathMention[]): void {
  for (const mention of mentions) {
    for (const file of filesMeantBy(project, path, mention))
      if (file !== path && !into.has(file)) into.set(file, { path, start: mention.start });
  }
}

/** No edit changes the files that are not parsed, so they are read once for a run, not for each round. */
function scanner(only: (path: string) => boolean): (graph: Graph) => Map<string, Place> {
  const scanned = new WeakMap<Project, Map<string, Place>>();
  return (graph) => {
    const { project } = graph;
    const known = scanned.get(project);
    if (known) return known;
    const mentioned = new Map<string, Place>();
    for (const { path, text } of unparsedTexts(graph, only)) {
      if (text === undefined) mentioned.set(EVERYTHING, { path, start: 0 });
      else record(mentioned, project, path, scan(path, text));
    }
    scanned.set(project, mentioned);
    return mentioned;
  };
}

const inUnparsedCode = scanner(isSource);
const inOtherTexts = scanner((path) => !isSource(path) && !LISTS_ONLY.test(path));

/** A module that no round edits is searched once. */
const searched = new WeakMap<Module, readonly PathMention[]>();

function mentionsBy({ path, text, facts }: Module): PathMention[] {
  const found = CONFIG.test(path) && !LISTS_ONLY.test(path) ? scan(path, text) : launchesIn(text);
  const literals = new Set(found.length > 0 ? facts.requests.map(({ literal }) => literal.start) : []);
  return found.filter(({ start }) => !literals.has(start));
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
    const tools = Object.entries(owner.manifest).filter(([field]) => !MANIFEST_FIELDS.test(field));
    // A build tool's own `exports` are the sources of the manifest's.
    const text = JSON.stringify(tools, (key, value) => (key === "exports" ? undefined : value));
    const mentions = scan(path, text).map((mention) => ({ ...mention, start: 0 }));
    record(mentioned, project, path, mentions);
  }
  return mentioned;
});

/** Code that does not parse and names this module: it may do anything with it. */
export const unparsedUserOf = (graph: Graph, { path }: Module): Place | undefined => inUnparsedCode(graph).get(path);

export function mentionOf(graph: Graph, module: Module): Place | undefined {
  const { path } = module;
  return (
    unparsedUserOf(graph, module) ??
    inOtherTexts(graph).get(path) ??
    inConfigs(graph).get(path) ??
    inUnparsedCode(graph).get(EVERYTHING)
  );
}
