// Node's resolver for ES modules takes a path as it is written. Other resolvers add an extension, or look into a folder.
//
//   ./a          ./a.js               also for a.ts, whose output has that name
//   ./b          ./b/index.js
//   tools/deep   tools/lib/deep.js    where tools/deep/package.json says "main": "../lib/deep"
//   tools        tools                a name, which the package's manifest completes
import { basename, extname, posix } from "node:path";
import { isDeclarationFile, isScript } from "../../source/kinds.js";
import { pathFrom, stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { fileOf, isRelative, type Router } from "../resolve/resolve.js";
import type { CompletedSpecifier, Importer, Project } from "../types.js";
import { equivalenceCheck } from "./equivalence.js";
import { explicitSpellings } from "./spelling.js";
import { isMirroredName, writtenPaths } from "./written-path.js";

/** Without the file, only a package's own name or a usual extension shows that nothing is missing. */
const looksComplete = (specifier: string): boolean =>
  isScript(specifier) ||
  specifier.endsWith(".json") ||
  (!isRelative(specifier) && splitSpecifier(specifier).subpath === ".");

export function specifierCompleter(context: ProjectContext, route: Router): Project["completeSpecifier"] {
  const { tree, packages, builds, variants, environmentOf } = context;
  const writtenPathOf = writtenPaths(context, route);
  const dissenterOf = equivalenceCheck(context, route);

  function isComplete(specifier: string, importer: Importer, file: string): boolean {
    const written = writtenPathOf(specifier, importer);
    if (written === undefined) return true;
    if (/(?:^|\/)\.{0,2}$/.test(specifier)) return false;
    // `./chart.js` may be a folder.
    return (
      tree.fileAt(written) !== undefined || (isScript(written) && stemOf(basename(written)) === stemOf(basename(file)))
    );
  }

  /** The specifier with each ending that may make it name `path`, which has the extension to write. */
  function candidatesFor(specifier: string, importer: Importer, path: string): string[] {
    const asFolder = specifier.replace(/\/?$/, "/");
    const folder = tree.folderAt(writtenPathOf(specifier, importer) ?? "");
    const inner = folder ? pathFrom(folder, path) : basename(path);
    const joined = inner.startsWith("../") ? posix.join(asFolder, inner) : asFolder + inner;
    const isPathLost = isRelative(specifier) && !isRelative(joined);
    return [specifier + extname(path), isPathLost ? `./${joined}` : joined];
  }

  return (specifier, importer): CompletedSpecifier => {
    const found = route(specifier, importer);
    const target = fileOf(found);
    const done = (text: string): CompletedSpecifier => ({
      kind: "complete",
      specifier: text,
      target,
      isJson: (target ?? text).endsWith(".json"),
      isAliased: found.way === "alias",
    });
    if (found.resolution.kind === "builtin") return done(specifier);
    if (!target) return looksComplete(specifier) ? done(specifier) : { kind: "incomplete", cause: "unresolved" };
    if (isMirroredName(context, specifier, found) || isComplete(specifier, importer, target)) return done(specifier);

    const { suffixes } = environmentOf(importer.path).modes[importer.loader];
    const isSuffixed = variants.siblingsOf(target, specifier, suffixes).length > 0;
    if (isSuffixed) return { kind: "incomplete", cause: "platform" };
    const owner = packages.of(target);
    const output = found.build && owner && !isDeclarationFile(target) && builds.outputOf(owner, target, found.build);
    if (found.build && !output) return { kind: "incomplete", cause: "unknown-build" };

    const paths = output ? [output] : explicitSpellings(context, target, importer, isRelative(specifier));
    const candidates = paths
      .flatMap((path) => candidatesFor(specifier, importer, path))
      .filter((each) => fileOf(route(each, importer)) === target && isComplete(each, importer, target));
    const dissenters = candidates.map((each) => dissenterOf(specifier, each, importer));
    const agreed = candidates[dissenters.indexOf(undefined)];
    if (agreed !== undefined) return done(agreed);
    return dissenters[0]
      ? { kind: "incomplete", cause: "resolver", tool: dissenters[0] }
      : { kind: "incomplete", cause: "spelling" };
  };
}
