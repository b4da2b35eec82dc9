// The mocks that Jest applies without any call: the manual mock of a package, and `automock`.
import { basename, dirname, join, sep } from "node:path";
import { automockSettingOf } from "../../facts/mocks/mocks.js";
import { isObject, skimObject } from "../../project/files/json.js";
import { isWithin, stemOf, toPosix } from "../../util/paths.js";
import { type Graph, perGraph } from "../graph.js";
import type { Module, Place } from "../module.js";
import { unparsedTexts } from "./texts.js";

const MOCKS_FOLDER = `${sep}__mocks__${sep}`;

/** `@acme/db` for `__mocks__/@acme/db.js`. Jest takes such a file for that package's mock wherever the folder is. */
export function packageMockedBy({ path }: Module): string | undefined {
  const start = path.lastIndexOf(MOCKS_FOLDER);
  return start < 0 ? undefined : toPosix(stemOf(path.slice(start + MOCKS_FOLDER.length))).replace(/\/index$/, "");
}

const isJestConfig = (path: string): boolean =>
  /^jest[.-].*(?:config|preset)|^jest\.?(?:config|preset)/.test(basename(path));

const turnsOnAutomock = (config: unknown): boolean =>
  isObject(config) && (config.automock === true || [config.projects ?? []].flat().some(turnsOnAutomock));

const automockConfigsOf = perGraph((graph): Place[] => {
  const places: Place[] = [];
  const modules = [...graph.modules.values()];
  for (const config of modules.filter(({ path }) => isJestConfig(path))) {
    const start = config.text.includes("automock") ? config.read(automockSettingOf) : undefined;
    if (start !== undefined) places.push(config.at(start));
  }
  for (const { path, text } of unparsedTexts(graph, (each) => each.endsWith(".json") && isJestConfig(each)))
    if (turnsOnAutomock(skimObject(text ?? ""))) places.push({ path, start: 0 });
  const root = graph.project.packageOf(join(graph.project.root, "package.json"));
  for (const owner of new Set([root, ...modules.map((module) => module.package)])) {
    const scripts = Object.values(owner?.manifest.scripts ?? {});
    const hasFlag = scripts.some((script) => /\s--automock(?:=true)?(?:\s|$)/.test(String(script)));
    if (owner && (hasFlag || turnsOnAutomock(owner.manifest.jest)))
      places.push({ path: join(owner.dir, "package.json"), start: 0 });
  }
  return places;
});

/** The config under which every module that a file imports is mocked. */
export const automockOf = (graph: Graph, { path }: Module): Place | undefined =>
  automockConfigsOf(graph).find((config) =>
    isWithin(graph.project.packageOf(config.path)?.dir ?? dirname(config.path), path),
  );
