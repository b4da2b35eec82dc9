import { join } from "node:path";
import { InputError } from "../util/input-error.js";
import { foldersUpFrom } from "../util/paths.js";
import { isObject, type JsonObject, parseObject } from "./files/json.js";
import { readText } from "./files/text-file.js";

export interface Config {
  /** The file that holds it. */
  path: string;
  /** Not yet checked against the options. */
  values: JsonObject;
}

const KEY = "import-codemods";

/** The nearest config from `cwd` up to `root`. In one folder, its own file comes before `package.json`. */
export function findConfig(cwd: string, root: string): Config | undefined {
  for (const folder of foldersUpFrom(cwd, root)) {
    const own = join(folder, `${KEY}.config.json`);
    const text = readText(own);
    if (text !== undefined) return configOf(parseObject(text, own, "jsonc"), own);

    const manifest = join(folder, "package.json");
    const manifestText = readText(manifest);
    const value = manifestText?.includes(`"${KEY}"`) ? parseObject(manifestText, manifest, "json")[KEY] : undefined;
    if (value !== undefined) return configOf(value, manifest);
  }
  return undefined;
}

function configOf(value: unknown, path: string): Config {
  if (!isObject(value)) throw new InputError(`"${KEY}" must be an object of options`, path);
  const { $schema: _, ...values } = value;
  return { path, values };
}
