// What a file needs in order to import another package than it does today.
import { isDeclarationFile } from "../../source/kinds.js";
import { stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { splitSpecifier } from "../packages/dependencies.js";
import { DEPENDENCY_FIELDS, manifestPathOf, rangeOf } from "../packages/packages.js";
import { fileOf, type Router } from "../resolve/resolve.js";
import { resolverLists } from "../resolve/resolvers.js";
import type { Refusal, ReplacementNeeds } from "../spelling-types.js";
import type { Example, Project } from "../types.js";
import { follower } from "./follow.js";

export function replacementNeeds(
  context: ProjectContext,
  route: Router,
  complete: Project["completeSpecifier"],
): ReplacementNeeds {
  const { tree, packages, dependencies, environmentOf } = context;
  const resolversOf = resolverLists(context);
  const follow = follower(context, route);

  function refusalOf(specifier: string, { specifier: old, importer }: Example): Refusal | undefined {
    const found = route(specifier, importer);
    if (found.resolution.kind === "builtin") return undefined;
    const file = fileOf(found);
    if (file === undefined) return { cause: "unresolved" };
    if (found.way !== "package" || isDeclarationFile(file) || !packages.of(file)?.name) return undefined;
    const [own, ...others] = resolversOf(importer);
    if (!follow(specifier, importer, own)) return { cause: "unresolved" };
    const stuck = others.find((each) => follow(old, importer, each) && !follow(specifier, importer, each));
    return stuck && { cause: "resolver", tool: stuck.name };
  }

  return {
    usableSpecifier(wanted, like) {
      const { importer } = like;
      const isStrict = importer.loader === "import" && environmentOf(importer.path).needsExtensions;
      // The old package may have been entered by `kit/a.js`, where the new one exports `./a`.
      const candidates = [wanted, stemOf(wanted).replace(/\/index$/, "")].flatMap((each) => {
        const completion = complete(each, importer);
        const completed = completion.kind === "complete" ? completion.specifier : each;
        return isStrict ? [completed] : [each, completed];
      });
      const own = candidates.filter((each) => splitSpecifier(each).name === splitSpecifier(wanted).name);
      const refusals = own.map((each) => refusalOf(each, like));
      return own[refusals.indexOf(undefined)] ?? (refusals[0] as Refusal);
    },

    isInstalled: (name, importer) => dependencies.locate(name, importer) !== undefined,

    lackOfDependency(wanted, { specifier, importer }) {
      const home = packages.of(importer.path);
      const { name } = splitSpecifier(wanted);
      if (!home || home.name === name || route(wanted, importer).way !== "package") return undefined;
      const old = splitSpecifier(specifier).name;
      if (old === name) return undefined;
      // Some workspaces keep all their dependencies in the root's manifest.
      const user = [home, packages.at(tree.root)].find((each) => each && rangeOf(each, old) !== undefined) ?? home;
      const field = DEPENDENCY_FIELDS.find((each) => rangeOf(user, old, [each]) !== undefined) ?? "dependencies";
      const isDeclared =
        user === home
          ? dependencies.isDeclared(name, importer.path)
          : [home, user].some((each) => rangeOf(each, name) !== undefined);
      return isDeclared || rangeOf(user, name, [field]) !== undefined
        ? undefined
        : { manifest: manifestPathOf(user), field };
    },
  };
}
