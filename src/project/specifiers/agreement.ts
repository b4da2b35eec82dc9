// We seldom know which tools load a file, but the example does work. So each resolver that can follow the example must
// follow the new specifier too, to the target and within the build that it uses today.
//
//   import { Chip } from "kit";          a bundler takes kit/es/index.js, and jest takes kit/lib/index.js
//   import Chip from "kit/es/Chip";      refused: jest would load a second Chip, from the other build
import { basename, dirname } from "node:path";
import { isDeclarationFile, isTypeScript } from "../../source/kinds.js";
import { stemOf } from "../../util/paths.js";
import type { ProjectContext } from "../context.js";
import { installedNameOf } from "../packages/packages.js";
import { isRelative, type Router } from "../resolve/resolve.js";
import { type Resolver, resolverLists } from "../resolve/resolvers.js";
import type { ReachedFile } from "../resolve/strict-entry.js";
import { follower } from "./follow.js";
import { isKnownOutput, isSameBuild } from "./known-output.js";
import { publicationCheck } from "./once-published.js";
import type { SpecifierRequest } from "./request.js";

/** `Chip` for `es/Chip/index.js`, `lib/Chip.cjs.js` and `types/Chip.d.ts`. */
function moduleNameOf(path: string): string {
  const name = basename(path).replace(/(?<!^)\..*/, "");
  return name === "index" ? basename(dirname(path)) : name;
}

export function agreementCheck(
  context: ProjectContext,
  route: Router,
): (specifier: string, request: SpecifierRequest) => boolean {
  const { tree, packages, builds } = context;
  const resolversOf = resolverLists(context);
  const follow = follower(context, route);
  const worksOncePublished = publicationCheck(context, route);

  /** What a resolver loads of the target's package today: by the example, or else by the package's name. */
  function entranceOf(
    { owner, importer, model, precedent }: SpecifierRequest,
    resolver: Resolver,
  ): ReachedFile | undefined {
    if (precedent && model) return follow(model.specifier, { ...importer, path: model.importer.path }, resolver);
    const name = owner && (installedNameOf(owner.dir) ?? owner.name);
    return name ? follow(name, importer, resolver) : undefined;
  }

  /** Whether the type checker enters an installed package by another of its builds than the one that runs. */
  function checksOtherBuild(entrance: ReachedFile, request: SpecifierRequest): boolean {
    const running = request.owner?.installed ? entranceOf(request, resolversOf(request.importer)[0]) : undefined;
    if (!running || dirname(running.path) === dirname(entrance.path)) return false;
    return [".js", ".cjs", ".mjs"].some((extension) => tree.fileAt(stemOf(entrance.path) + extension));
  }

  /** Whether what a resolver finds stands for the target, in the build that this resolver uses today. */
  function isTarget(reached: ReachedFile, specifier: string, request: SpecifierRequest, resolver: Resolver): boolean {
    const { target, importer } = request;
    if (isRelative(specifier) && !reached.build && reached.path === target) return true;
    const entrance = entranceOf(request, resolver);
    if (entrance && !isSameBuild(entrance.build, reached.build)) return false;
    const isCounterpart = reached.path === target || moduleNameOf(reached.path) === moduleNameOf(target);
    if (resolver.readsTypes) {
      if (entrance && checksOtherBuild(entrance, request) && dirname(reached.path) === dirname(target)) return false;
      const { resolution } = route(specifier, importer);
      const declarations = resolution.kind === "file" ? resolution.declarations : undefined;
      if (isTypeScript(reached.path)) return isCounterpart || [target, declarations].includes(reached.path);
      // Declarations that only `exports` leads to are lost to a type checker that does not read it.
      const isLost = declarations !== undefined && packages.of(declarations) === request.owner;
      return isCounterpart && !isLost;
    }
    if (!entrance) return isCounterpart;
    const isOtherBuild = entrance.path !== entranceOf(request, resolversOf(importer)[0])?.path;
    return isOtherBuild ? reached.path !== target && isCounterpart : reached.path === target;
  }

  function agrees(specifier: string, request: SpecifierRequest, resolver: Resolver): boolean {
    const { importer, model } = request;
    // An example from a file that other tools load says nothing about this one's.
    const isPeer = model !== undefined && resolversOf(model.importer) === resolversOf(importer);
    const example = isPeer ? follow(model.specifier, model.importer, resolver) : undefined;
    const isRuledOut = isPeer ? !example : !resolver.readsPaths && route(specifier, importer).alias !== undefined;
    if (isRuledOut && resolver !== resolversOf(importer)[0]) return true;
    const reached = follow(specifier, importer, resolver);
    if (!reached || (reached.isInexact && !resolver.readsTypes && !example?.isInexact)) return false;
    // Declarations that a manifest or a tsconfig names are taken to be built along with the code.
    const isNamed = reached.isListed !== undefined || reached.build?.tsconfig !== undefined;
    const followsCode = resolver.readsTypes && isNamed && route(specifier, importer).build;
    return (
      Boolean(followsCode || isKnownOutput(builds, reached, request)) && isTarget(reached, specifier, request, resolver)
    );
  }

  return (specifier, request) => {
    const { target, importer } = request;
    const resolvers = resolversOf(importer);
    const [own] = resolvers;
    // Nothing runs a declaration file.
    const meeting = isDeclarationFile(target) ? resolvers.filter(({ readsTypes }) => readsTypes) : resolvers;
    return (
      meeting.every((resolver) => agrees(specifier, request, resolver)) && worksOncePublished(specifier, request, own)
    );
  };
}
