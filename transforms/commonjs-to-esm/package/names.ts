// The name that each file gets, and what forbids a new one.
import { basename, extname } from "node:path";
import type { Obstacle } from "../../../src/sdk/index.js";
import type { PackageContext } from "../options.js";
import { declarationPathFor } from "./declarations.js";
import { autoloaderOf } from "./listed-folders.js";
import type { PackageReason } from "./reasons.js";
import { finderMissing } from "./tools.js";

/** `a.cjs` for `a.js`, and `a.cts` for `a.ts`. The letter is empty for a file that goes by `type`. */
export const withFormat = (path: string, letter: "c" | "m" | ""): string =>
  extname(path) === "" ? `${path}.${letter}js` : path.replace(/\.[cm]?([jt]sx?)$/, `.${letter}$1`);

/** Why a file cannot take this name, as far as that does not depend on who mentions it. */
export function obstacleToName(context: PackageContext, path: string, to: string): Obstacle<PackageReason> | undefined {
  const { graph, options, show } = context;
  const { project } = graph;
  const cause = { path, start: 0 };
  const details = { file: show(path), name: basename(to) };
  const declarations = path.endsWith("js") && project.kindAt(declarationPathFor(path)) ? [declarationPathFor(to)] : [];
  const taken = [to, ...declarations].find((each) => project.kindAt(each));
  if (taken) return { reason: "name-taken", cause, details: { ...details, name: basename(taken) } };
  const kind = options.breaking ? undefined : project.formats.publicationOf(path)?.kind;
  if (kind === "file" || kind === "pattern") return { reason: "public-path", cause, details };
  const finder = finderOf(context, path, extname(to));
  return finder ? { reason: "found-by-name", cause, details: { ...details, finder } } : undefined;
}

/** What would miss a file under another extension, for a message. */
function finderOf({ graph, show }: PackageContext, path: string, extension: string): string | undefined {
  const { unlisted, paths, asideKindOf } = graph.project;
  // TypeScript has no extension for JSX that names a format.
  if (path.endsWith(".tsx")) return "the compiler";
  const link = unlisted.find((each) => each.kind === "link" && paths.realPathOf(each.path) === path);
  if (link) return `the symbolic link ${show(link.path)}`;
  const module = graph.modules.get(path);
  // Tests put the paths of their data together at run time.
  if (!module) return asideKindOf(path) === "test-data" ? "the tests that read it" : undefined;
  const autoloader = autoloaderOf(graph, module);
  return autoloader ? `${show(autoloader.path)}, which names its folder` : finderMissing(graph, module, extension);
}
