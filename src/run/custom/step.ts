import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Description } from "../../sdk/contract/options.js";
import { engineReasons } from "../../sdk/contract/transform.js";
import { isScript } from "../../source/kinds.js";
import { InputError } from "../../util/input-error.js";

/** Someone's jscodeshift transform, as a step of a run. Its name is its path as it was given. */
export interface CustomStep extends Description {
  file: string;
}

export const isCustom = (step: Description): step is CustomStep => "file" in step;

export const namesFile = (name: string): boolean => /[\\/]/.test(name) || isScript(name);

const ENDINGS = ["", ".js", ".cjs", ".mjs", ".ts", ".cts", ".mts", "/index.js", "/index.ts"];

const reasons = {
  report: { message: "{text}", wayOut: "" },
  stats: { message: "{name}: {total}", wayOut: "" },
  "ignore-comment": {
    message: "The file is left, because the transform would change code under an `import-codemods-ignore` comment",
    wayOut: "Remove the comment, or convert this file by hand",
  },
  "failed-verification": engineReasons["failed-verification"],
};

export const findTransformFile = (name: string, folder: string): string | undefined =>
  ENDINGS.map((ending) => resolve(folder, name) + ending).find(isFile);

export function customStep(name: string, folder: string): CustomStep {
  const file = findTransformFile(name, folder);
  if (!file) throw new InputError("no such transform file", resolve(folder, name));
  return { name, file, summary: "A jscodeshift transform", unit: "file", options: {}, examples: [], reasons };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
