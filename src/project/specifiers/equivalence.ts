// Two spellings of one file for our resolver need not be that for every tool.
//
//   @mui/material/Button            its package.json sends a bundler to index.js, and jest to ../node/Button/index.js
//   @mui/material/Button/index.js   refused: jest would get the bundler's build
import type { ProjectContext } from "../context.js";
import type { Router } from "../resolve/resolve.js";
import { resolverLists } from "../resolve/resolvers.js";
import type { Importer } from "../types.js";
import { follower } from "./follow.js";

/** The name of a resolver that follows `before`, and would not get to the same file by `after`. */
export function equivalenceCheck(
  context: ProjectContext,
  route: Router,
): (before: string, after: string, importer: Importer) => string | undefined {
  const resolversOf = resolverLists(context);
  const follow = follower(context, route);
  return (before, after, importer) =>
    resolversOf(importer).find((resolver) => {
      const today = follow(before, importer, resolver);
      return today !== undefined && follow(after, importer, resolver)?.path !== today.path;
    })?.name;
}
