import { readFileSync } from "node:fs";
import { decode } from "../../source/encoding.js";
import { InputError } from "../../util/input-error.js";

const ABSENT = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ELOOP"]);

/** A file's text in whatever encoding it was saved, or undefined if there is no such file. */
export function readText(path: string): string | undefined {
  try {
    return decode(readFileSync(path)).text;
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (ABSENT.has(code)) return undefined;
    throw new InputError(`cannot be read (${code})`, path);
  }
}
