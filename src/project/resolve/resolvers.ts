// The tools that resolve a file's specifiers. Our own resolution accepts what any of them would; these say how each differs.
import { isComponent, isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import type { ProjectContext } from "../context.js";
import { stringsOf } from "../files/json.js";
import { goesToRegistry } from "../packages/dependencies.js";
import { satisfies } from "../packages/versions.js";
import { BEFORE_EXPORTS, MAIN_FIELD_USERS } from "../tool-configs/tooling.js";
import { moduleResolutionOf } from "../tsconfig/compiler-settings.js";
import type { Environment, Mode } from "../tsconfig/settings.js";
import type { Importer, Loader } from "../types.js";

export interface Resolver extends Mode {
  /** What a message calls it. */
  name: string;
  /** It applies the tsconfig's `paths` and `baseUrl`. */
  readsPaths: boolean;
  /** It applies a manifest's `exports` and `imports`. */
  readsExports: boolean;
  /** It is the type checker, which looks for declarations and applies `typesVersions`. */
  readsTypes: boolean;
  /** It adds an extension or `/index` to a path. */
  completesPaths: boolean;
}

/** The first resolver is the one that runs the file. */
export type Resolvers = readonly [Resolver, ...Resolver[]];

export function resolverLists(context: ProjectContext): (importer: Importer) => Resolvers {
  const { tree, packages, dependencies, tooling, environmentOf } = context;

  function typeChecker({ path, loader }: Importer, own: Resolver): Resolver[] {
    const { tsconfig, settings } = environmentOf(path);
    if (!tsconfig || !(isTypeScript(path) || isComponent(path) || settings.checkJs)) return [];
    const { options } = tsconfig;
    const kind = moduleResolutionOf(tsconfig, dependencies.versionOf("typescript", path));
    return [
      {
        ...own,
        name: `TypeScript with \`moduleResolution\` "${kind}"`,
        conditions: ["types", loader, ...(kind === "node16" ? ["node"] : []), ...stringsOf(options.customConditions)],
        mainFields: ["typings", "types", "main"],
        readsExports: !own.checkerIgnoresExports,
        readsTypes: true,
        completesPaths: kind !== "node16" || loader === "require",
      },
    ];
  }

  function listFor(importer: Importer): Resolvers {
    const { path, loader } = importer;
    const { modes, settings } = environmentOf(path);
    const home = packages.of(path);
    const uses = (tool: string) => [home, packages.at(tree.root)].some((user) => user && tooling(user).has(tool));
    const own: Resolver = {
      ...modes[loader],
      name: "the tool that runs this file",
      readsPaths: true,
      readsExports: true,
      readsTypes: false,
      completesPaths: true,
    };
    const others = [{ ...own, readsPaths: false }, ...typeChecker(importer, own)];

    if (loader === "import" && settings.interop === "node")
      others.push({ ...own, name: "Node", readsPaths: false, completesPaths: false });

    const [olderTool] =
      Object.entries(BEFORE_EXPORTS).find(([tool, range]) => {
        const version = uses(tool) && dependencies.versionOf(tool, path);
        return version && satisfies(version, range);
      }) ?? [];
    if (olderTool) others.push({ ...own, name: `this version of ${olderTool}`, readsExports: false });

    if (loader === "import" && settings.interop !== "node") {
      const custom = own.conditions.filter((name) => !/^(?:import|module|node)(?:-|$)/.test(name));
      const under = (name: string, mainFields: string[], ...conditions: string[]) => {
        return { ...own, name, mainFields, conditions: [...conditions, ...custom] };
      };
      others.push(under("a bundler", ["module", "main"], "import", "module"));
      // A library is also loaded by its users' Node.
      const isLibrary = home && goesToRegistry(home) && (home.manifest.main ?? home.manifest.exports) != null;
      if (isLibrary || MAIN_FIELD_USERS.some(uses))
        others.push(under("a test runner or a server", ["main"], "import", "node"));
      // jest compiles an `import` to a `require`.
      if (uses("jest") || uses("react-scripts")) others.push(under("jest", ["main"], "require", "node"));
    }
    return [own, ...others];
  }

  const known = memoize((_: Environment) => new Map<Loader, Resolvers>());
  return (importer) => {
    const lists = known(environmentOf(importer.path));
    const list = lists.get(importer.loader) ?? listFor(importer);
    lists.set(importer.loader, list);
    return list;
  };
}
