// What a package's builds write, and whether that follows the manifest's `type`.
import { extname, normalize, resolve } from "node:path";
import { pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import type { Formats } from "../format-types.js";
import { leavesOf } from "../packages/subpath-map.js";
import type { Package } from "../types.js";
import { writtenProgramsOf } from "./programs.js";

const IN_DIST = /^dist(?:\/|$)/;

/** Node does not run what these conditions name, or runs it as an ES module already. */
const NOT_COMMONJS = /^(?:import|module|browser|types|typings|react-native|default-esm)$/;

function entriesOf({ dir, manifest: { main, bin, exports } }: Package): string[] {
  return leavesOf([main, bin, exports])
    .filter(({ conditions }) => !conditions.some((each) => NOT_COMMONJS.test(each)))
    .map(({ path }) => resolve(dir, path));
}

const programsOf = (owner: Package): string[] => writtenProgramsOf(owner).map((path) => resolve(owner.dir, path));

export function outputs({ tree, packages, builds }: ProjectContext): Pick<Formats, "isOutput" | "fixedOutputsOf"> {
  const isOnDisk = (path: string) => ["", ".js", "/index.js"].some((ending) => tree.isListed(normalize(path + ending)));

  /** Without an `outDir`, the compiler writes beside its sources. */
  const hasSourceBeside = (path: string) => [".ts", ".tsx"].some((ending) => tree.isListed(stemOf(path) + ending));

  function isOutput(path: string): boolean {
    const owner = packages.of(path);
    if (!owner) return false;
    if (path.endsWith(".js") && hasSourceBeside(path)) return true;
    if (IN_DIST.test(pathFrom(owner.dir, path)) || builds.sourceOf(owner, path)) return true;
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

  /** A script's `node build/wasm.js` may run a build script that is missing here. A bundler's config may write anywhere. */
  const mayBeBuilt = (owner: Package, path: string) =>
    IN_DIST.test(pathFrom(owner.dir, path)) ||
    builds.sourceOf(owner, path) !== undefined ||
    !["esbuild", undefined].includes(builds.recipeOf(owner).bundler);

  return {
    isOutput,
    fixedOutputsOf: (owner) =>
      [...entriesOf(owner), ...programsOf(owner).filter((path) => mayBeBuilt(owner, path))].filter(
        (path) => ["", ".js"].includes(extname(path)) && isOutput(path) && !isByCompiler(owner, path),
      ),
  };
}
