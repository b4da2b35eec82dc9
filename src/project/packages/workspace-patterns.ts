import { join } from "node:path";
import type * as Yaml from "yaml";
import { positionsIn } from "../../source/position.js";
import { InputError } from "../../util/input-error.js";
import { library } from "../../util/library.js";
import { isObject, skimObject, stringsOf } from "../files/json.js";
import { readText } from "../files/text-file.js";

/** The globs of a workspace's members, if `folder` is the root of one. */
export function workspacePatternsIn(folder: string): string[] | undefined {
  const pnpmPath = join(folder, "pnpm-workspace.yaml");
  const pnpm = readText(pnpmPath);
  if (pnpm !== undefined) return pnpmPatterns(pnpm, pnpmPath);
  const { workspaces } = skimObject(readText(join(folder, "package.json")));
  const patterns = isObject(workspaces) ? workspaces.packages : workspaces;
  if (Array.isArray(patterns)) return stringsOf(patterns);
  const lerna = readText(join(folder, "lerna.json"));
  return lerna === undefined ? undefined : stringsOf(skimObject(lerna).packages ?? "packages/*");
}

const yaml = library<typeof Yaml>("yaml");

function pnpmPatterns(text: string, path: string): string[] {
  const document = yaml().parseDocument(text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) throw new InputError(`not valid YAML: ${error.message}`, path, positionsIn(text)(error.pos[0]));
  const settings: unknown = document.toJS();
  return isObject(settings) ? stringsOf(settings.packages) : [];
}
