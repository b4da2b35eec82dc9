// A lint rule's fix can be wrong: ESLint's `one-var` turns `declare const a, b` into code that does not parse.
import { readFileSync, writeFileSync } from "node:fs";
import { decode } from "../source/encoding.js";
import { parse } from "../source/parse.js";

function parses(file: string, bytes: Buffer): boolean {
  try {
    parse(file, decode(bytes).text);
    return true;
  } catch {
    return false;
  }
}

/** Runs a fixer, and takes its edits back in each file that they left unparsable. Returns those files. */
export async function withoutBrokenFixes(files: readonly string[], fix: () => Promise<void>): Promise<string[]> {
  const before = new Map(files.map((file) => [file, readFileSync(file)]));
  await fix();
  const broken = [...before].filter(([file, bytes]) => {
    const after = readFileSync(file);
    return !after.equals(bytes) && !parses(file, after) && parses(file, bytes);
  });
  for (const [file, bytes] of broken) writeFileSync(file, bytes);
  return broken.map(([file]) => file);
}
