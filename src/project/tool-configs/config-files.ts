// Which files configure a tool. They are told by the ways in which tools name them, not by a list of tools.
import { toPosix } from "../../util/paths.js";

const SCRIPT_CONFIG =
  /(?:[./](?:config|conf)(?:\.[\w-]+)*|\.(?:preset|workspace|projects)|\/\.\w+rc|\/(?:[gG]ulp|Grunt)file(?:\.\w+)?|\/(?:webpack|rollup|rspack|esbuild)(?:\.[\w-]+)*|\/config-overrides|\/gatsby-node|\/\.storybook\/main)\.[cm]?[jt]s$/;
/** `src/config.ts` holds an app's settings, unless it is in a tool's folder such as `.vitepress`. */
const APP_SETTINGS = /\/[^./][^/]*\/(?:config|conf)\.[^/]+$/;

const JSON_CONFIG =
  /\/\.\w+rc$|(?:\.config(?:\.[\w-]+)*|\/\.\w+rc|\/jest[\w.-]*|\/(?:angular|project|workspace|deno|import[-_]?map))\.jsonc?$/;

/** These list files to check or to skip, and load none. */
const LISTS_ONLY =
  /\/(?:[jt]sconfig[^/]*\.json|\.?(?:eslint|prettier|biome|oxlint|knip)[^/]*|\.\w+ignore|\.gitattributes|\.gitmodules)$/;

/** These tools have no say in what a specifier loads, though their configs name packages. */
const NO_LOADER = /\/\.?(?:commitlint|stylelint|lint-?staged|release|syncpack|renovate|npm|nvm|import-codemods)[^/]*$/;

/** The fields of a manifest that describe the package. Any other field is some tool's config. */
const MANIFEST_FIELD =
  /^(?:name|main|module|types|typings|typesVersions|exports|imports|browser|react-native|bin|files|scripts|source|svelte|unpkg|jsdelivr|jsnext:main|sideEffects|publishConfig|repository|description|keywords|workspaces|resolutions|overrides|pnpm|eslintConfig|import-codemods|\w*[dD]ependencies(?:Meta)?)$/;

/** A script that imports one of these sets it up itself, as a config would. */
const CONFIGURABLE =
  /^(?:webpack|esbuild|rollup|rolldown|vite|@rspack\/core|module-alias|@rollup\/plugin-alias|@module-federation\/.*)$/;

export const listsFilesOnly = (path: string): boolean => LISTS_ONLY.test(toPosix(path));

export const isManifestField = (field: string): boolean => MANIFEST_FIELD.test(field);

export const isConfigurable = (specifier: string): boolean => CONFIGURABLE.test(specifier);

/** Whether a file may configure a tool that loads modules, and in which language. */
export function configLanguageOf(nativePath: string): "script" | "json" | undefined {
  const path = toPosix(nativePath);
  const language = SCRIPT_CONFIG.test(path) ? "script" : JSON_CONFIG.test(path) ? "json" : undefined;
  return language && ![APP_SETTINGS, LISTS_ONLY, NO_LOADER].some((other) => other.test(path)) ? language : undefined;
}

/** Such a config shares every library that its app uses, without naming them. */
export const sharesEveryPackage = (path: string): boolean => /federation\.config\.\w+$/.test(path);
