// Spellings that our own resolver follows, and some of a project's tools do not. Each question names the tool in the way.
// Configs are only searched for the setting that lifts a limit, since they cannot be run.
import { dirname } from "node:path";
import { isTypeScript } from "../../source/kinds.js";
import { memoize } from "../../util/memoize.js";
import type { ProjectContext } from "../context.js";
import { isObject, stringsOf } from "../files/json.js";
import { isDevelopmentFile, isShipped, splitSpecifier } from "../packages/dependencies.js";
import { rangeOf } from "../packages/packages.js";
import { allowsOnly, satisfies } from "../packages/versions.js";
import type { ToolLimits } from "../spelling-types.js";
import { includer } from "../tsconfig/lookup.js";
import { emitsJavaScript, wordOf } from "../tsconfig/tsconfig.js";
import type { Package } from "../types.js";
import { configLanguageOf } from "./config-files.js";
import { configTexts } from "./config-texts.js";
import { COMPILERS, TYPESCRIPT_RUNNERS } from "./tooling.js";

const WEBPACK_USERS = [
  "webpack",
  "@rspack/core",
  "next",
  "gatsby",
  "react-scripts",
  "@vue/cli-service",
  "@docusaurus/core",
];
const FRAMEWORKS = ["next", "nuxt", "gatsby", "expo", "react-native"];
const METRO_USERS = ["metro", "react-native", "expo"];

/** These apply the `paths` of a tsconfig by themselves, or make the project's other tools do so. */
const PATHS_READERS = [
  ...["next", "nuxt", "astro", "expo", "@sveltejs/kit", "@angular/core", "@rsbuild/core", "@nestjs/cli", "nx"],
  ...["esbuild", "tsup", "tsdown", "wrangler", "tsx", "bun", "@types/bun", "tsc-alias", "tsconfig-paths"],
];
/** These apply them only if their configs say so. Each is listed with the names of those. */
const PATHS_IGNORERS: Readonly<Record<string, RegExp>> = {
  jest: /jest|babel/,
  vitest: /^vite/,
  vite: /^(?:vite\.|svelte|astro|nuxt)/,
  webpack: /webpack|babel/,
  rollup: /rollup|babel/,
};
const APPLIES_PATHS = /tsconfig-?paths|pathsToModuleNameMapper|next\/jest|@nx\/|typescript-paths/i;

/** A key of Jest's `moduleNameMapper` that takes `.js` off, as in `"^(\\.{1,2}/.*)\\.js$"`. */
const EXTENSION_MAPPER = /["']([^"'\n]*\\\.[^"'\n]*(?:js|\]s)[^"'\n]*)["']\s*:\s*\[?\s*["'][^"'\n]*\$1/g;

const KNOWS_PREFIX = { import: "^12.20 || >=14.13.1", require: "^14.18 || >=16" };
const REQUIRES_ESM = "^20.19 || >=22.12";

function matches(source: string, specifier: string): boolean {
  try {
    return new RegExp(source.replaceAll("\\\\", "\\")).test(specifier);
  } catch {
    return false;
  }
}

export function toolLimits({ tree, packages, dependencies, tooling, environmentOf }: ProjectContext): ToolLimits {
  const textsAbove = configTexts(tree);
  const includerOf = memoize(includer);
  const usersOf = (path: string): Package[] =>
    [packages.of(path), packages.at(tree.root)].filter((each) => each !== undefined);
  const isPeer = (user: Package, tool: string) => rangeOf(user, tool, ["peerDependencies"]) !== undefined;
  /** The first of these tools that loads a file. A library's peer loads only its output. */
  const toolAmong = (tools: readonly string[], path: string) =>
    tools.find((tool) => usersOf(path).some((user) => tooling(user).has(tool) && !isPeer(user, tool)));
  const textsOf = (path: string, names = /./) =>
    textsAbove(dirname(path)).flatMap(({ name, text }) => (names.test(name) ? text : []));
  const configures = (path: string, setting: RegExp, names?: RegExp) =>
    textsOf(path, names).some((text) => setting.test(text));

  /** The tool with its version, if that is in a range. */
  function outdated(tool: string, range: string, path: string): string | undefined {
    const version = toolAmong([tool], path) && dependencies.versionOf(tool, path);
    return version && satisfies(version, range) ? `${tool} ${version}` : undefined;
  }

  const enginesOf = (path: string): string | undefined =>
    stringsOf(usersOf(path).map(({ manifest: { engines } }) => isObject(engines) && engines.node))[0];

  /** Node, if `engines` allows a version outside a range. `*` says nothing of the versions that anyone runs. */
  function oldNode(range: string, path: string): string | undefined {
    const engines = enginesOf(path);
    return engines && /\d/.test(engines) && !allowsOnly(engines, range)
      ? `a Node that \`engines\` allows (${engines})`
      : undefined;
  }

  function jestMapsToSource(specifier: string, path: string): boolean {
    const keys = textsOf(path, /jest/).flatMap((text) => [...text.matchAll(EXTENSION_MAPPER)]);
    return keys.some(([, key = ""]) => matches(key, specifier)) || configures(path, /\bresolver["']?\s*:/, /jest/);
  }

  return {
    againstOutputName(specifier, { path, loader }) {
      if (toolAmong(["jest"], path) && !jestMapsToSource(specifier, path)) return "jest";
      const bundler = toolAmong(WEBPACK_USERS, path);
      if (bundler && !configures(path, /extensionAlias/)) return bundler;
      return toolAmong(loader === "require" ? [...METRO_USERS, "ts-node", "ts-node-dev"] : METRO_USERS, path);
    },

    againstCompleting(specifier, { path }) {
      const { name } = splitSpecifier(specifier);
      return environmentOf(path).hasBundler && FRAMEWORKS.includes(name) ? name : undefined;
    },

    readsAliases(path) {
      const { tsconfig } = environmentOf(path);
      return tsconfig !== undefined && includerOf(tsconfig)(path) && configLanguageOf(path) === undefined;
    },

    againstGuessing(extension, { path }) {
      const { hasBundler, settings } = environmentOf(path);
      if (!hasBundler && !isTypeScript(path) && !toolAmong([...COMPILERS, ...TYPESCRIPT_RUNNERS], path)) return "Node";
      if (settings.stripsTypes === "yes") return "Node";
      const isListed = new RegExp(`["']\\${extension}["']`);
      const bundler = toolAmong(["webpack", "@rspack/core"], path);
      const hasFramework = toolAmong(WEBPACK_USERS.slice(2), path) !== undefined;
      return bundler && !hasFramework && !configures(path, isListed) ? bundler : undefined;
    },

    againstAlias(key, { path }) {
      const { tsconfig, hasBundler, settings } = environmentOf(path);
      const home = packages.of(path);
      // Those who import a package read its sources or its declarations under their own tsconfig.
      if (home?.name && (home.manifest.exports ?? home.manifest.module ?? home.manifest.types))
        return `the tools of those who import ${home.name}`;
      const [firstName] = key.split(/[/*]/);
      const mention = firstName
        ? new RegExp(`["'/^]${firstName.replace(/\W/g, "\\\\*\\$&")}["'/(\\\\$]`)
        : /\bmodule(?:s|Paths|Directories)\b/;
      const isRead = toolAmong(PATHS_READERS, path) !== undefined;
      const ignorer = Object.entries(PATHS_IGNORERS).find(([tool, names]) => {
        // A framework sets up its bundler, but not the tests.
        if (!toolAmong([tool], path) || (isRead && tool !== "jest" && tool !== "vitest")) return false;
        return !configures(path, APPLIES_PATHS, names) && !configures(path, mention, names);
      });
      if (ignorer || isRead) return ignorer?.[0];
      if (key !== "*" && toolAmong(["react-scripts"], path)) return "react-scripts";
      const isRunAsWritten =
        !isTypeScript(path) || settings.stripsTypes === "yes" || (tsconfig && emitsJavaScript(tsconfig));
      return toolAmong(["ts-node"], path) ?? (isRunAsWritten && !hasBundler ? "Node" : undefined);
    },

    againstPrefix({ path, loader }) {
      // Babel turns the imports of a file that Node takes for CommonJS into calls of `require`.
      const range = KNOWS_PREFIX[environmentOf(path).settings.format === "commonjs" ? "require" : loader];
      const types = isTypeScript(path) ? outdated("@types/node", "<14.18 || 15", path) : undefined;
      return oldNode(range, path) ?? outdated("jest", "<27.2", path) ?? types;
    },

    againstPrefixInBrowser(name, { path }, isServerCode) {
      const home = packages.of(path);
      if (!home || isDevelopmentFile(home, path)) return undefined;
      if (home.manifest.browser !== undefined) return "a bundler that reads the `browser` field of package.json";
      const { hasBundler } = environmentOf(path);
      if ((hasBundler || rangeOf(home, name)) && isServerCode()) return undefined;
      const isStoodIn = hasBundler
        ? dependencies.locate(name, path) || rangeOf(home, name)
        : isShipped(home, path) && dependencies.isDeclared(name, path);
      if (isStoodIn) return `a bundler that takes the package \`${name}\` for it`;
      const isForNode = configures(path, /\btarget["']?\s*:\s*["'](?:async-)?(?:node|electron-main)/, /webpack|rspack/);
      return hasBundler && !isForNode
        ? toolAmong([...WEBPACK_USERS, ...METRO_USERS, "browserify", "@angular/core"], path)
        : undefined;
    },

    againstAttribute({ path }) {
      const { tsconfig } = environmentOf(path);
      const module = wordOf(tsconfig?.options.module);
      if (isTypeScript(path) && /^(?:node16|es20\d\d|es6)$/.test(module))
        return `TypeScript with \`module\` "${module}"`;
      return isTypeScript(path) ? outdated("typescript", "<5.3", path) : undefined;
    },

    againstEsm(specifier, { path, loader }) {
      const { name } = splitSpecifier(specifier);
      const { hasBundler } = environmentOf(path);
      const runsModules = usersOf(path).some(({ manifest }) =>
        JSON.stringify(manifest.scripts ?? "").includes("vm-modules"),
      );
      const isCompiledByJest = runsModules || textsOf(path, /jest/).some((text) => text.includes(name));
      if (toolAmong(["jest"], path) && !isCompiledByJest) return "jest";
      if (
        loader === "import" ||
        hasBundler ||
        toolAmong(
          TYPESCRIPT_RUNNERS.filter((tool) => !tool.startsWith("ts-node")),
          path,
        )
      )
        return undefined;
      if (enginesOf(path)) return oldNode(REQUIRES_ESM, path);
      // Without `engines`, an application is taken to run on this Node, and a library on any.
      const home = packages.of(path);
      const isAnyNode = (home && isShipped(home, path)) || !satisfies(process.versions.node, REQUIRES_ESM);
      return isAnyNode ? "Node before 20.19 and 22.12" : undefined;
    },
  };
}
