// Says why an importer cannot name the module that declares a name, and what would let it.
import type { Unreachable } from "../../src/sdk/index.js";
import { exampleOf, newSubpathFor } from "./address.js";
import type { Wanted } from "./destination.js";
import type { Flattening } from "./options.js";
import type { FlattenObstacle } from "./reasons.js";
import type { Hop } from "./reexport-chain.js";

const PRESERVE_MODULES = "set `output.preserveModules: true`";

/** How each bundler is told to write a file for each module. */
const UNBUNDLING: Readonly<Record<string, string>> = {
  tsdown: "set `unbundle: true`",
  tsup: "set `bundle: false`, and make every source an entry",
  rollup: PRESERVE_MODULES,
  rolldown: PRESERVE_MODULES,
  vite: "set `build.rollupOptions.output.preserveModules: true`",
  unbuild: 'build "./src" with the `mkdist` builder',
};

function explanationOf(unreachable: Unreachable): { why: string; remedy: string } {
  const { cause, package: name = "its package", tool, exportsWriter } = unreachable;
  switch (cause) {
    case "no-export":
      return { why: `the \`exports\` of ${name} have no entry for it`, remedy: `Add it to the \`exports\` of ${name}` };
    case "generated-exports":
      return {
        why: `the \`exports\` of ${name}, which ${exportsWriter} writes, have no entry for it`,
        remedy: `Make it an entry in the ${exportsWriter} config of ${name}`,
      };
    case "installed":
      return {
        why: `the \`exports\` of the installed package ${name} have no entry for it`,
        remedy: "Keep importing through the package's entry",
      };
    case "not-a-dependency":
      return {
        why: `this file's package does not have ${name} as a dependency`,
        remedy: `Add ${name} to its \`dependencies\``,
      };
    case "other-copy":
      return {
        why: `this file may get another copy or build of ${name}`,
        remedy: `Ask for the same version of ${name} in both packages, with \`workspace:\` for a member, and install`,
      };
    case "bundle": {
      const setting = UNBUNDLING[tool ?? ""];
      const step = setting ? `for ${tool}, ${setting}` : `use tsc in place of ${tool}`;
      const entries = exportsWriter ? ", and make every source an entry, so that it is written into `exports`" : "";
      return {
        why: `${name} ships a bundle, in which it is no file of its own`,
        remedy: `Build ${name} file by file: ${step}${entries}`,
      };
    }
    case "unknown-build":
      return {
        why: `nothing shows that the build of ${name} makes a file of it`,
        remedy: `Build ${name} first, or name the output folder as \`outDir\` in its tsconfig`,
      };
    case "resolver":
      return {
        why: `${tool} would not follow a subpath of ${name} to it`,
        remedy: 'Use tools that read `exports`, such as TypeScript with `moduleResolution` "bundler" or "nodenext"',
      };
    case "alias":
      return {
        why: `${name} is reached by an alias that does not cover it`,
        remedy: `Add "${name}/*" to the tsconfig's \`paths\`, and expose the file in any \`exports\``,
      };
    case "not-published":
      return { why: `${name} does not publish it`, remedy: `Add it to the \`files\` of ${name}` };
    case "conditions":
      return {
        why: `its subpath in ${name} means another file under some condition`,
        remedy: "Keep importing through the barrel",
      };
    case "unresolved":
      return { why: "that specifier does not resolve", remedy: "Install or generate it, or pass --alias FROM=TO" };
    case "spelling":
      return {
        why: "no specifier in the style of this import leads every tool to it",
        remedy: "Import it by hand, in a way that the compiler, the bundler and the test runner all follow",
      };
  }
}

function detailsOf(
  context: Flattening,
  { module, request, barrel, name }: Wanted,
  hop: Hop,
): FlattenObstacle["details"] {
  const { graph, show, options } = context;
  const target = graph.openTargetOf(hop.module, hop.request);
  const unreachable = graph.project.whyUnreachable(exampleOf(hop.module, hop.request), exampleOf(module, request));
  const isAddable =
    target &&
    !options.addExports &&
    newSubpathFor(context, module, request, target.path) &&
    !graph.ruleAgainstNewSubpaths(barrel);
  return {
    name,
    origin: target ? show(target.path) : JSON.stringify(hop.request.specifier),
    ...unreachable,
    ...explanationOf(unreachable),
    flag: isAddable ? "--add-exports" : undefined,
  };
}

export function notExposed(context: Flattening, wanted: Wanted, hop: Hop): FlattenObstacle {
  return {
    reason: "not-exposed",
    cause: hop.module.at(hop.request),
    // Each hop of each name may meet this obstacle, and only one is reported.
    get details() {
      return detailsOf(context, wanted, hop);
    },
  };
}
