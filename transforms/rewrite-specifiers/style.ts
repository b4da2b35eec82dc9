import { extname, isAbsolute } from "node:path";
import type { Module } from "../../src/sdk/index.js";
import { isRelative, perRun } from "../../src/sdk/index.js";
import type { Rewriting } from "./options.js";
import { disagreement, quoted, type RewriteObstacle } from "./reasons.js";
import { obstacleFor, type Restyling, type SpecifierSite } from "./specifier.js";

export const climbs = (specifier: string): boolean => /^(?:\.\/)?\.\.(?:\/|$)/.test(specifier);

export const asRelative: Restyling = ({ context, importer }, specifier) => {
  const found = isAbsolute(specifier) ? specifier : context.graph.project.respell.relative(specifier, importer);
  return typeof found === "string" ? found : obstacleFor(found);
};

const keyIn = (module: Module | undefined, key: string): string => `${module?.package?.dir}\0${key}`;

/** The aliases that some file of a package loads a module by, so that its tools are seen to follow them. */
const aliasesInUse = perRun(({ graph }: Rewriting) => {
  const used = new Set<string>();
  for (const module of graph.modules.values()) {
    for (const request of module.facts.requests) {
      if (isRelative(request.specifier)) continue;
      const key = graph.project.paths.routeOf(request.specifier, module.asImporter(request)).alias?.key;
      if (key !== undefined && !used.has(keyIn(module, key)) && graph.loads(module, request))
        used.add(keyIn(module, key));
    }
  }
  return used;
});

/** JSX, or an `import` without its extension in a file that Node takes for CommonJS, is meant for some other tool. */
function showsOtherLoader({ module, importer }: SpecifierSite, specifier: string): boolean {
  if (!module || module.facts.language === "ts") return false;
  const isIncomplete = importer.loader === "import" && extname(specifier) === "" && module.facts.syntax === "esm";
  return module.facts.jsx !== undefined || (isIncomplete && module.runtime.interop === "bundler");
}

/** What speaks against a key of the tsconfig's `paths`, which is written for the type checker. */
function obstacleToKey(site: SpecifierSite, old: string, specifier: string, key: string): RewriteObstacle | undefined {
  const { context, importer, module } = site;
  const { limits } = context.graph.project;
  if (!module || !limits.readsAliases(importer.path)) return { reason: "no-alias" };
  const tool = limits.againstAlias(key, importer);
  if (!tool || (tool === "Node" && showsOtherLoader(site, old)) || aliasesInUse(context).has(keyIn(module, key)))
    return undefined;
  return disagreement(
    tool,
    quoted(specifier),
    "Give it the same alias, or declare one under `imports` in package.json",
  );
}

export const asAlias: Restyling = (site, specifier) => {
  const { context, importer } = site;
  const { project } = context.graph;
  if (!climbs(specifier)) return specifier;
  if (project.resolve(specifier, importer).kind !== "file") return { reason: "unresolved" };
  let first: RewriteObstacle | undefined;
  for (const { specifier: aliased, key } of project.respell.aliased(specifier, importer)) {
    const obstacle = key === undefined ? undefined : obstacleToKey(site, specifier, aliased, key);
    if (!obstacle) return aliased;
    first ??= obstacle;
  }
  return first ?? { reason: "no-alias" };
};
