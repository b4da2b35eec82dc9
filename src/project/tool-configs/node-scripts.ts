import { dirname, resolve } from "node:path";
import { isScript, isTypeScript } from "../../source/kinds.js";
import { isWithin } from "../../util/paths.js";
import type { Package } from "../types.js";
import { commandsOf } from "./tooling.js";

const PRELOAD = /(?:^|\s)(?:-r|--require|--import|--(?:experimental-)?loader)[\s=]+(\S+)/g;
/** What is preloaded to compile or resolve modules, as opposed to `dotenv/config`. */
const HOOK = /\b(?:tsx?|tsm|esm|babel|swc|esbuild|jiti|register|loader|hooks?)\b/;

/** The script files, or patterns of them, that a command hands to Node as they are. */
function filesRunBy(command: string): string[] {
  const [, args] = /(?:^|\s)node\s+(.*)/.exec(command.replace(/["']/g, "")) ?? [];
  if (!args || [...command.matchAll(PRELOAD)].some(([, preloaded = ""]) => HOOK.test(preloaded))) return [];
  const words = args.replace(PRELOAD, "").split(/\s+/);
  const operands = words.filter((word) => word && !word.startsWith("-"));
  // What follows the first operand is that program's own arguments.
  return (words.includes("--test") ? operands : operands.slice(0, 1)).filter(isScript);
}

/**
 * Matches the files that a package's scripts run with plain `node`. Those of the same language in the script's folder
 * count too, as they are what it is likely to import. The package's top folder holds too much else for that.
 */
export function nodeScripts(owner: Package): (path: string) => boolean {
  const scripts = commandsOf(owner)
    .flatMap(filesRunBy)
    .map((written) => {
      const file = resolve(owner.dir, written);
      return { file, folder: dirname(file.replace(/\*.*/, "*")) };
    });
  return (path) =>
    scripts.some(
      ({ file, folder }) =>
        file === path ||
        (!isWithin(folder, owner.dir) &&
          isWithin(folder, path) &&
          isScript(path) &&
          isTypeScript(file) === isTypeScript(path)),
    );
}
