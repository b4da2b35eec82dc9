// Files under the root that are not the project's own code. They are edited only where a path names them.
import { isWithin, pathFrom } from "../../util/paths.js";
import { linguistMarks } from "./attributes.js";
import type { Listing } from "./listing.js";
import type { FileTree } from "./tree.js";

export type AsideKind = "package-manager" | "minified" | "vendored" | "generated" | "test-data" | "nested-repository";

const YARN = /(?:^|\/)(?:\.yarn\/|\.pnp\.[^/]*$)/;
const MINIFIED = /[.-]min\.[cm]?js$/;
const TEST_DATA = /(?:^|\/)_*(?:(?:test[-_]?)?fixtures?|test[-_]?data)_*\//i;

/** Tells by a file's path alone. Whether something imports test data is for the caller to find out. */
export function asideKinds(tree: FileTree, { repository, nested }: Listing): (path: string) => AsideKind | undefined {
  const markOf = linguistMarks(tree, repository);
  return (path) => {
    const name = pathFrom(tree.root, path);
    if (YARN.test(name)) return "package-manager";
    if (MINIFIED.test(name)) return "minified";
    const kind = markOf(path) ?? (TEST_DATA.test(name) ? "test-data" : undefined);
    return kind ?? (nested.some((folder) => isWithin(folder, path)) ? "nested-repository" : undefined);
  };
}

const LONG_LINE = 500;
const MIN_PACKED_STATEMENTS = 5;
/** A statement that follows the one before it without a space, as no formatter and few people write it. */
const PACKED_STATEMENT = /[;{}](?:var|let|const|function|return|if|for|import|export)\b/g;

/** Whether most of a bundle is long lines of packed statements. A long line of data, such as an icon's path, is not. */
export function looksMinified(path: string, text: string): boolean {
  if (!path.endsWith("js")) return false;
  let length = 0;
  let statements = 0;
  for (let start = 0; start + LONG_LINE < text.length; ) {
    const lastBreak = text.lastIndexOf("\n", start + LONG_LINE);
    if (lastBreak >= start) {
      start = lastBreak + 1;
      continue;
    }
    const nextBreak = text.indexOf("\n", start);
    const line = text.slice(start, nextBreak < 0 ? undefined : nextBreak);
    length += line.length;
    statements += line.match(PACKED_STATEMENT)?.length ?? 0;
    start += line.length + 1;
  }
  return length * 2 > text.length && statements >= MIN_PACKED_STATEMENTS;
}
