import { isScript } from "../../source/kinds.js";
import { type Build, type Builds, emittedExtensionOf } from "../packages/builds.js";
import type { ReachedFile } from "../resolve/strict-entry.js";
import type { SpecifierRequest } from "./request.js";

export const isSameBuild = (a: Build | undefined, b: Build | undefined): boolean =>
  a?.outDir === b?.outDir && a?.rootDir === b?.rootDir;

/** Whether the output that a new specifier names, if it names one, is known to exist and to be made of the target. */
export function isKnownOutput(builds: Builds, reached: ReachedFile, request: SpecifierRequest): boolean {
  const { build, written, isListed = false, isPaired } = reached;
  const { target, owner, importer } = request;
  if (!build || !owner) return true;
  // Whether `a.tsx` gives `a.js` or `a.jsx` is up to the `jsx` option.
  const isJsx = emittedExtensionOf(target, build.tsconfig) === ".jsx";
  if (build.isConfigured && written && isScript(written) && written.endsWith(".jsx") !== isJsx) return false;
  if (isPaired && !builds.isBundled(owner)) return true;
  return builds.isEntry(owner, target, build, { isListed, loader: importer.loader });
}
