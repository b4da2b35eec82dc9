// What the tools around a package can load. Each rule is about the format of a file, or about the name under which it is found.
import { basename, join } from "node:path";
import type { Explorer, Module, Obstacle, Package, Project } from "../../../src/sdk/index.js";
import { allowsOnly, groupBy, pathFrom } from "../../../src/sdk/index.js";
import type { PackageReason } from "./reasons.js";

/** These tools load a config that is an ES module, and find it as `.js` and as `.mjs`. */
const ES_CONFIG = /^(?:astro|cypress|eslint|next|nuxt|playwright|rollup|svelte|tsup|vite|vitest)\.config\.[cm]?js$/;

/** These are found under no other name, unless a script names them. */
const FIXED_CONFIG = /^(?:karma\.conf|gatsby-\w+|setupProxy|config-overrides|react-native\.config|app\.config)\.js$/;

const CONFIG_DETAIL = "a tool's configuration";

export const loadsEsConfig = (path: string): boolean => ES_CONFIG.test(basename(path));

/** A file that is named like a config and that the program imports, such as `db.config.js`, is the program's own. */
export function isToolConfig(graph: Explorer, module: Module): boolean {
  if (FIXED_CONFIG.test(basename(module.path)) && graph.importersOf(module).length === 0) return true;
  if (graph.project.exposureOf(module.path)?.detail !== CONFIG_DETAIL) return false;
  const isAtTop = !pathFrom(module.package?.dir ?? graph.project.root, module.path).includes("/");
  return isAtTop || graph.importersOf(module).length === 0;
}

/** What finds a file by its name and would miss it with this extension, for a message. */
export function finderMissing(graph: Explorer, module: Module, extension: string): string | undefined {
  const { project } = graph;
  const exposure = project.exposureOf(module.path);
  const name = basename(module.path);
  if (exposure?.kind === "flag") return "the users that `--public` stands for";
  const commands = module.package ? project.formats.commandsOf(module.package) : [];
  if (commands.some((command) => command.includes(name)) || loadsEsConfig(module.path)) return undefined;
  if (isToolConfig(graph, module)) return FIXED_CONFIG.test(name) ? "its tool" : undefined;
  // A migration tool also records the names of the files that it has run.
  const isConventional =
    exposure?.kind === "convention" && !/^(?:the script|a tool's|a test runner's)/.test(exposure.detail);
  if (isConventional) return `what loads ${exposure.detail}`;
  const runner = module.package && graph.isTest(module) && runnerMissing(project, module.package, extension);
  return runner || undefined;
}

/** The versions of test runners that do not look for tests with these extensions. */
const MISSES: readonly { tool: string; versions: string; extension: string }[] = [
  { tool: "jest", versions: "<30", extension: ".cjs" },
  { tool: "jest", versions: "<30", extension: ".mjs" },
  { tool: "jasmine", versions: "*", extension: ".cjs" },
  { tool: "mocha", versions: "<9", extension: ".cjs" },
  { tool: "@hapi/lab", versions: "<25", extension: ".cjs" },
];

/** A tool of an unknown version may be any. */
function uses({ formats }: Project, owner: Package, tool: string, versions: string): boolean {
  if (!formats.toolsOf(owner).has(tool)) return false;
  const version = formats.versionOf(tool, owner);
  return version === undefined ? tool === "jest" || versions === "*" : allowsOnly(version, versions);
}

const runnerMissing = (project: Project, owner: Package, extension: string): string | undefined =>
  MISSES.find((each) => each.extension === extension && uses(project, owner, each.tool, each.versions))?.tool;

/** The versions of test runners that load every test with `require`, or with a loader of their own. */
const COMMONJS_RUNNERS: Readonly<Record<string, string>> = {
  "react-scripts": "*",
  mocha: "<8",
  jasmine: "<4",
  tape: "<5.2",
  ava: "<3.3",
  "@hapi/lab": "<25",
};

/** A test that imports its runner is not run by another one. */
const IMPORTED_RUNNERS = ["node:test", "ava", "tap", "tape", "uvu", "vitest", "@hapi/lab", "@playwright/test"];

const importedRunnerOf = ({ facts }: Module): string | undefined =>
  facts.requests.find(({ specifier }) => IMPORTED_RUNNERS.includes(specifier))?.specifier;

export const isJestTest = (graph: Explorer, module: Module): boolean =>
  module.package !== undefined &&
  graph.project.formats.toolsOf(module.package).has("jest") &&
  graph.isTest(module) &&
  !importedRunnerOf(module);

/** The runner of a test, if that cannot load ES modules. */
export function commonJsRunnerOf(graph: Explorer, module: Module): string | undefined {
  const { project } = graph;
  const owner = module.package;
  if (!owner || !graph.isTest(module)) return undefined;
  const hasVmModules = project.formats.commandsOf(owner).some((each) => each.includes("--experimental-vm-modules"));
  if (isJestTest(graph, module) && !hasVmModules) return "jest";
  const imported = importedRunnerOf(module);
  return Object.entries(COMMONJS_RUNNERS).find(
    ([tool, versions]) => (imported ?? tool) === tool && uses(project, owner, tool, versions),
  )?.[0];
}

/** The files that a command of browserify names. */
function bundledBy(graph: Explorer, owner: Package): Module[] {
  const commands = graph.project.formats.commandsOf(owner).filter((each) => /\b(?:browserify|watchify)\s/.test(each));
  return commands
    .flatMap((command) => command.replace(/(?:>|\s-o\s|\s--outfile\s)\s*\S+/g, "").split(/\s+/))
    .filter((word) => /^[\w.]/.test(word))
    .flatMap((word) => {
      const resolution = graph.project.resolve(`./${word}`, {
        path: join(owner.dir, "package.json"),
        loader: "require",
      });
      return (resolution.kind === "file" && graph.modules.get(resolution.path)) || [];
    });
}

/** The modules that a tool loads although it can only load CommonJS. `--breaking` gives up a published bundle. */
export function loadedAsCommonJs(graph: Explorer, isBreaking: boolean): Map<Module, Obstacle<PackageReason>> {
  const held = new Map<Module, Obstacle<PackageReason>>();
  const hold = (module: Module, tool: string, reason: PackageReason) =>
    held.has(module) || held.set(module, { reason, cause: module.at(0), details: { tool } });
  for (const [owner, modules] of groupBy([...graph.modules.values()], (module) => module.package)) {
    if (!owner) continue;
    for (const module of modules) {
      const runner = commonJsRunnerOf(graph, module);
      if (runner) hold(module, runner, "test-runner");
      // An ES module has to import `jest`, and cannot mock with it. A library that asks `typeof jest` does without.
      else if (module.facts.free.includes("jest") && !module.text.includes("typeof jest"))
        hold(module, "jest", "test-runner");
    }
    for (const entry of isBreaking ? [] : bundledBy(graph, owner)) hold(entry, "browserify", "commonjs-bundler");
  }
  for (const [module, obstacle] of held) {
    for (const request of module.facts.requests) {
      const target = graph.targetOf(module, request);
      if (target.kind === "module" && target.isOwn && !request.typeOnly && !held.has(target))
        held.set(target, obstacle);
    }
  }
  return held;
}

/** The tools that go on working after a conversion only if their setup changes too, each with what to do. */
export function toolsToAdjust(project: Project, owner: Package): { tool: string; advice: string }[] {
  const commands = Object.values(owner.manifest.scripts ?? {}).join("\n");
  const { browser } = owner.manifest;
  const isBrowserBuilt = typeof browser === "string" && project.formats.isOutput(join(owner.dir, browser));
  return [
    /\bnyc\s/.test(commands) && { tool: "nyc", advice: "It measures only CommonJS: use c8" },
    /\bbrowserify\s/.test(commands) && {
      tool: "browserify",
      advice: "It reads only CommonJS: bundle with esbuild or Rollup",
    },
    isBrowserBuilt && {
      tool: "The build of `browser`",
      advice: "Bundlers follow `type` too: have it write ES modules, or .cjs files",
    },
    parsesScripts(project, owner) && { tool: "ESLint", advice: 'Set `sourceType: "module"` in its config' },
  ].flatMap((each) => each || []);
}

/** An `.eslintrc` takes every file for a script unless it, or what it extends, says otherwise. A flat config has to ask. */
function parsesScripts(project: Project, { dir, manifest }: Package): boolean {
  const textOf = (stem: string, endings: readonly string[]) => {
    const path = endings.map((ending) => join(dir, stem + ending)).find((each) => project.kindAt(each) === "file");
    return path && project.textOf(path);
  };
  const flat = textOf("eslint.config", [".js", ".mjs", ".cjs"]);
  if (flat !== undefined) return /\bsourceType\W+(?:commonjs|script)\b/.test(flat);
  const old =
    textOf(".eslintrc", ["", ".json", ".yml", ".yaml", ".js", ".cjs"]) ?? JSON.stringify(manifest.eslintConfig);
  return old !== undefined && !/\bsourceType\W+module\b|\bextends\b(?!\W+eslint:recommended\W*$)/m.test(old);
}
