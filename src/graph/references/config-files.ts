// The project's tool configs, and the rules in them.
import { basename, dirname } from "node:path";
import { readLazyFact } from "../../facts/facts.js";
import { type ConfigRule, configRulesOf } from "../../facts/imports/config-rules.js";
import { jsonc, skimObject } from "../../project/files/json.js";
import { isRelative } from "../../project/resolve/resolve.js";
import {
  configLanguageOf,
  isConfigurable,
  isManifestField,
  sharesEveryPackage,
} from "../../project/tool-configs/config-files.js";
import type { Project } from "../../project/types.js";
import { Unreadable } from "../../source/unreadable.js";
import { foldersUpFrom } from "../../util/paths.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module } from "../module.js";

export interface ToolConfig {
  path: string;
  /** The folder of the package or app that it configures. */
  scope: string;
  rules: readonly ConfigRule[];
}

/** The rules in some properties of a JSON file, which are read as the JavaScript that they also are. */
function rulesInText(text: string, isManifest: boolean): ConfigRule[] {
  const fields = Object.entries(skimObject(text)).filter(([, value]) => typeof value === "object");
  if (fields.every(([field]) => isManifest && isManifestField(field))) return [];
  const rules = readLazyFact("config.js", `(${text}\n)`, configRulesOf);
  const placed = rules.map((rule) => ({ ...rule, start: rule.start - 1 }));
  if (!isManifest) return placed;
  const fieldAt = (offset: number) => String(jsonc().getLocation(text, offset + 1).path[0]);
  return placed.filter(({ start }) => !isManifestField(fieldAt(start)));
}

interface ReadRules {
  text: string;
  rules: ConfigRule[];
}

/** For each run, the rules of each file as it was last read. */
const readInRun = new WeakMap<Graph["outside"], Map<string, ReadRules>>();

function rulesInJson({ project, outside }: Graph, path: string): ConfigRule[] {
  const read = readInRun.get(outside) ?? new Map<string, ReadRules>();
  readInRun.set(outside, read);
  try {
    const text = project.textOf(path);
    const known = read.get(path);
    const rules = known?.text === text ? known.rules : rulesInText(text, basename(path) === "package.json");
    read.set(path, { text, rules });
    return rules;
  } catch (error) {
    // An rc file may be YAML or INI.
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

interface OnDisk {
  scopeOf(path: string): string;
  json: ToolConfig[];
  scripts: string[];
}

/** No edit of a module changes these, so they are worked out once for each view of the project. */
const onDisk = new WeakMap<Project, OnDisk>();

function configsOnDisk(graph: Graph): OnDisk {
  const { root, files, asideKindOf } = graph.project;
  const markers = files.filter((path) => /[\\/](?:package|project)\.json$/.test(path));
  const scopes = new Set(markers.map(dirname));
  const scopeOf = (path: string) => [...foldersUpFrom(dirname(path), root)].find((each) => scopes.has(each)) ?? root;
  const languageOf = (path: string) => (path.endsWith("package.json") ? "json" : configLanguageOf(path));
  const configs = files.filter((path) => languageOf(path) && asideKindOf(path) !== "test-data");
  return {
    scopeOf,
    json: configs
      .filter((path) => languageOf(path) === "json")
      .map((path) => ({ path, scope: scopeOf(path), rules: rulesInJson(graph, path) })),
    scripts: configs.filter((path) => languageOf(path) === "script"),
  };
}

/** The files that a config imports by path, such as a table of aliases that two tools share. */
function partsOf(graph: Graph, config: Module): Module[] {
  return config.facts.requests.flatMap((request) => {
    if (request.kind === "path" || request.typeOnly || !isRelative(request.specifier)) return [];
    const resolution = graph.resolutionOf(config, request);
    return (resolution.kind === "file" && graph.modules.get(resolution.path)) || [];
  });
}

const setsUpTool = ({ facts }: Module): boolean =>
  facts.requests.some(({ specifier, typeOnly }) => !typeOnly && isConfigurable(specifier));

/** A config that imports more than this has reached into the app. */
const MAX_PARTS = 20;

export const toolConfigsOf = perGraph((graph): ToolConfig[] => {
  const { project, modules } = graph;
  const known = onDisk.get(project) ?? configsOnDisk(graph);
  onDisk.set(project, known);
  const configs = [...known.json];
  const named = known.scripts.flatMap((path) => modules.get(path) ?? []);
  for (const config of new Set([...named, ...[...modules.values()].filter(setsUpTool)])) {
    const scope = known.scopeOf(config.path);
    const parts = new Set([config]);
    for (const part of parts) {
      configs.push({ path: part.path, scope, rules: part.read(configRulesOf) });
      if (parts.size < MAX_PARTS) for (const inner of partsOf(graph, part)) parts.add(inner);
    }
    if (sharesEveryPackage(config.path))
      configs.push({ path: config.path, scope, rules: [{ start: 0, subject: { kind: "packages" } }] });
  }
  return configs.filter(({ rules }) => rules.length > 0);
});
