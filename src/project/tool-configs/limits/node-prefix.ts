import { isTypeScript } from "../../../source/kinds.js";
import { isDevelopmentFile } from "../../packages/dependencies.js";
import { rangeOf } from "../../packages/packages.js";
import type { Importer } from "../../types.js";
import { METRO, type ToolsAround, WEBPACK, WEBPACK_FRAMEWORKS } from "./tools.js";

const KNOWS_PREFIX = { import: "^12.20 || >=14.13.1", require: "^14.18 || >=16" };

/** In a bundle for a browser, these may put a stand-in in the place of `path`, but not in that of `node:path`. */
const POLYFILLERS = [...WEBPACK, ...WEBPACK_FRAMEWORKS, ...METRO, "browserify", "@angular/core"];
const TARGETS_NODE = /\btarget["']?\s*:\s*["'](?:async-)?(?:node|electron-main)/;

export function againstPrefix(tools: ToolsAround, { path, loader }: Importer): string | undefined {
  // Babel turns the imports of a file that Node takes for CommonJS into calls of `require`.
  const range = KNOWS_PREFIX[tools.context.environmentOf(path).settings.format === "commonjs" ? "require" : loader];
  const types = isTypeScript(path) ? tools.outdated("@types/node", "<14.18 || 15", path) : undefined;
  return tools.nodeOutside(range, path) ?? tools.outdated("jest", "<27.2", path) ?? types;
}

export function againstPrefixInBrowser(
  tools: ToolsAround,
  name: string,
  { path }: Importer,
  isServerCode: () => boolean,
): string | undefined {
  const { packages, dependencies, environmentOf } = tools.context;
  const home = packages.of(path);
  if (!home || isDevelopmentFile(home, path)) return undefined;
  if (home.manifest.browser !== undefined) return "a bundler that reads the `browser` field of package.json";
  const byPackage = `a bundler that takes the package \`${name}\` for it`;
  // Node never loads a dependency of that name, so it can only be meant for a bundler.
  if (rangeOf(home, name) !== undefined) return byPackage;
  if (!environmentOf(path).hasBundler || isServerCode()) return undefined;
  if (dependencies.locate(name, path)) return byPackage;
  return tools.sets(path, TARGETS_NODE, /webpack|rspack/) ? undefined : tools.among(POLYFILLERS, path);
}
