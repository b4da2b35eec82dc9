import { extname } from "node:path";
import { isDeclarationFile, isRelative, isScript, isTypeScript, perRun, stemOf } from "../../src/sdk/index.js";
import type { Rewriting } from "./options.js";
import { disagreement, quoted } from "./reasons.js";
import { isErasedAt, obstacleFor, type Restyling, type SpecifierSite } from "./specifier.js";

const MAP_OUTPUT_NAMES =
  "Make it take .js for a TypeScript file (`moduleNameMapper` in Jest, `extensionAlias` in webpack), or set `allowImportingTsExtensions`";

const namesOutputOf = (specifier: string, file: string): boolean =>
  isScript(specifier) && !isTypeScript(specifier) && isTypeScript(file) && !isDeclarationFile(file);

/** The packages that load a TypeScript file as `./a.js` already, so that their tools are seen to follow that. */
const packagesNamingOutput = perRun(({ graph }: Rewriting) => {
  const modules = [...graph.modules.values()].filter((module) =>
    module.facts.requests.some((request) => {
      const resolution =
        isRelative(request.specifier) && isScript(request.specifier) && graph.resolutionOf(module, request);
      return (
        resolution &&
        resolution.kind === "file" &&
        namesOutputOf(request.specifier, resolution.path) &&
        graph.loads(module, request)
      );
    }),
  );
  return new Set(modules.map((module) => module.package?.dir));
});

/** A package's subpath that is not installed may be complete as it is, and only Node is strict about it. */
function mayNeedExtension({ context, importer }: SpecifierSite, specifier: string): boolean {
  const { paths, respell } = context.graph.project;
  const isAliased = paths
    .aliasesOf(importer.path)
    .expand(specifier)
    .some(({ key }) => key !== "*");
  const isOwn = isRelative(specifier) || isAliased || /^[@~#$]\//.test(specifier);
  return !/\.(?:s?css|less|svg|png|jpe?g|gif|webp|woff2?)$|:/.test(specifier) && (isOwn || respell.isStrict(importer));
}

export const addExtension: Restyling = (site, specifier) => {
  const { context, importer, module, isDecorated } = site;
  const { project } = context.graph;
  const completion = project.completeSpecifier(specifier, importer);
  if (completion.kind === "incomplete")
    return completion.cause !== "unresolved" || mayNeedExtension(site, specifier) ? obstacleFor(completion) : specifier;
  const { specifier: completed, target } = completion;
  if (completed === specifier || target === undefined) return specifier;
  // Declarations may stand for a file of any kind that a build makes.
  if (isDeclarationFile(target) && !isErasedAt(site)) return { reason: "unresolved" };
  const framework = project.limits.againstCompleting(specifier, importer);
  if (framework)
    return disagreement(
      framework,
      quoted(completed),
      "Keep it as it is: the framework knows its own modules by their spelling",
    );
  if (!namesOutputOf(completed, target) || project.paths.routeOf(completed, importer).build) return completed;
  // The compiler does not look at `./worker.ts?worker`, and a bundler takes it as it is.
  if (isDecorated) return stemOf(completed) + extname(target);
  const tool = project.limits.againstOutputName(completed, importer);
  const isSeenToWork = () => isRelative(specifier) && packagesNamingOutput(context).has(module?.package?.dir);
  return tool && !isSeenToWork() ? disagreement(tool, quoted(completed), MAP_OUTPUT_NAMES) : completed;
};

export const removeExtension: Restyling = ({ context, importer, isDecorated }, specifier) => {
  const { project } = context.graph;
  // With `?raw`, the extension is a part of what is asked for.
  const shortened = isDecorated ? specifier : project.respell.shortened(specifier, importer);
  if (typeof shortened !== "string") return obstacleFor(shortened);
  const resolution = project.resolve(specifier, importer);
  const extension =
    shortened !== specifier && isScript(specifier) && resolution.kind === "file" ? extname(resolution.path) : ".js";
  const tool = extension === ".js" ? undefined : project.limits.againstGuessing(extension, importer);
  return tool
    ? disagreement(tool, quoted(shortened), `Keep the extension, or have that tool try "${extension}"`)
    : shortened;
};
