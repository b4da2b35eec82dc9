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
  const isAliased = (specifier: string, importer: Importer) => route(specifier, importer).way === "alias";
  const declarationsOf = (specifier: string, importer: Importer) => {
    const { resolution } = route(specifier, importer);
    return resolution.kind === "file" ? resolution.declarations : undefined;
  };
  return (before, after, importer) =>
    resolversOf(importer).find((resolver) => {
      // Whether a tool can be made to read `paths` is told by its config; see `ToolLimits`.
      if (!resolver.readsPaths && isAliased(after, importer) && !isAliased(before, importer)) return false;
      // `@types/kit/deep.d.ts` describes `kit/deep`, but not `kit/deep/index.js`.
      const declarations = resolver.readsTypes && declarationsOf(before, importer);
      if (declarations && declarations !== declarationsOf(after, importer)) return true;
      const today = follow(before, importer, resolver);
      return today !== undefined && follow(after, importer, resolver)?.path !== today.path;
    })?.name;
}
