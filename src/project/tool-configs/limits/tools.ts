// The tools around a file. Their configs cannot be run, so they are only searched for the setting that lifts a limit.
import { dirname } from "node:path";
import type { ProjectContext } from "../../context.js";
import { isObject, stringsOf } from "../../files/json.js";
import { rangeOf } from "../../packages/packages.js";
import { allowsOnly, satisfies } from "../../packages/versions.js";
import type { Package } from "../../types.js";
import { configTexts } from "../config-texts.js";

export const WEBPACK_FRAMEWORKS = ["next", "gatsby", "react-scripts", "@vue/cli-service", "@docusaurus/core"];
export const WEBPACK = ["webpack", "@rspack/core"];
export const METRO = ["metro", "react-native", "expo"];

export class ToolsAround {
  readonly #textsAbove: ReturnType<typeof configTexts>;

  constructor(readonly context: ProjectContext) {
    this.#textsAbove = configTexts(context.tree);
  }

  /** The file's own package, and then the root's. */
  packagesOf(path: string): Package[] {
    const { packages, tree } = this.context;
    return [packages.of(path), packages.at(tree.root)].filter((each) => each !== undefined);
  }

  /** The first of these tools that loads a file. A library's peer loads only its output. */
  among(tools: readonly string[], path: string): string | undefined {
    const uses = (user: Package, tool: string) =>
      this.context.tooling(user).has(tool) && rangeOf(user, tool, ["peerDependencies"]) === undefined;
    const users = this.packagesOf(path);
    return tools.find((tool) => users.some((user) => uses(user, tool)));
  }

  /** The texts of the configs above a file whose names match. */
  configs(path: string, names = /./): string[] {
    return this.#textsAbove(dirname(path)).flatMap(({ name, text }) => (names.test(name) ? text : []));
  }

  sets(path: string, setting: RegExp, names?: RegExp): boolean {
    return this.configs(path, names).some((text) => setting.test(text));
  }

  /** The tool with its version, if that is in a range. */
  outdated(tool: string, range: string, path: string): string | undefined {
    const version = this.among([tool], path) && this.context.dependencies.versionOf(tool, path);
    return version && satisfies(version, range) ? `${tool} ${version}` : undefined;
  }

  /** `*` says nothing of the versions that anyone runs. */
  enginesOf(path: string): string | undefined {
    const ranges = this.packagesOf(path).map(({ manifest: { engines } }) => isObject(engines) && engines.node);
    return stringsOf(ranges).find((range) => /\d/.test(range));
  }

  /** Node, if `engines` allows a version outside a range. */
  nodeOutside(range: string, path: string): string | undefined {
    const engines = this.enginesOf(path);
    return engines && !allowsOnly(engines, range) ? `a Node that \`engines\` allows (${engines})` : undefined;
  }
}
