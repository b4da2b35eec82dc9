// What a package's builds write, and whether that follows the manifest's `type`.
import { extname, normalize, resolve } from "node:path";
import { pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import type { Formats } from "../format-types.js";
import { leavesOf } from "../packages/subpath-map.js";
import { commandsOf } from "../tool-configs/tooling.js";
import type { Package } from "../types.js";

/** Node does not run what these conditions name, or runs it as an ES module already. */
const NOT_COMMONJS = /^(?:import|module|browser|types|typings|react-native|default-esm)$/;

/** The paths that a manifest hands to Node: its entries, and what its scripts run. */
function pathsForNode(owner: Package): string[] {
  const { main, bin, exports } = owner.manifest;
  const entries = leavesOf([main, bin, exports]).filter(
    ({ conditions }) => !conditions.some((each) => NOT_COMMONJS.test(each)),
  );
  const programs = commandsOf(owner).flatMap(
    (command) => /(?:^|\s)node(?:mon)?\s+(?:-\S+\s+)*(\S+)/.exec(command)?.[1] ?? [],
  );
  return [...entries.map(({ path }) => path), ...programs].map((path) => resolve(owner.dir, path));
}

export function outputs({ tree, packages, builds }: ProjectContext): Pick<Formats, "isOutput" | "fixedOutputsOf"> {
  const isOnDisk = (path: string) => ["", ".js", "/index.js"].some((ending) => tree.isListed(normalize(path + ending)));

  /** Without an `outDir`, the compiler writes beside its sources. */
  const hasSourceBeside = (path: string) => [".ts", ".tsx"].some((ending) => tree.isListed(stemOf(path) + ending));

  function isOutput(path: string): boolean {
    const owner = packages.of(path);
    if (!owner) return false;
    if (path.endsWith(".js") && hasSourceBeside(path)) return true;
    if (/^dist(?:\/|$)/.test(pathFrom(owner.dir, path)) || builds.sourceOf(owner, path)) return true;
    // `build/server.js` is output where git does not have it, and a build script where it does.
    return (
      !isOnDisk(path) &&
      !path.includes("*") &&
      builds.candidatesFor(owner, path).some(({ outDir }) => outDir !== owner.dir)
    );
  }

  /** The TypeScript compiler can follow `type`. Babel and the bundlers go by their own configs. */
  const isByCompiler = (owner: Package, path: string) =>
    hasSourceBeside(path) ||
    (!builds.isBundled(owner) && builds.candidatesFor(owner, path).some(({ isConfigured }) => isConfigured));

  return {
    isOutput,
    fixedOutputsOf: (owner) =>
      pathsForNode(owner).filter(
        (path) => ["", ".js"].includes(extname(path)) && isOutput(path) && !isByCompiler(owner, path),
      ),
  };
}
