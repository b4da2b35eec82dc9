// The paths in configs that are read line by line: YAML and TOML, shell scripts, Dockerfiles, ignore files.
import type { WrittenPath } from "./types.js";
import { looksLikePath, pathInWord, pathsInCommand, pathsInSetting, wordsOf } from "./words.js";

/** Each line without its comment. */
function* linesOf(text: string): Iterable<{ line: string; start: number }> {
  for (const { 0: line, index } of text.matchAll(/[^\r\n\uFEFF]+/g))
    yield { line: line.replace(/(?:^|\s)#.*/, ""), start: index };
}

/** A shell script, a Makefile or a Dockerfile. Its plain words are too often something else than a folder. */
export const pathsInScript = (text: string): WrittenPath[] =>
  [...linesOf(text)]
    .flatMap(({ line, start }) => pathsInCommand(line, start, { from: "config" }))
    .filter((path) => looksLikePath(path.text) || /\b(?:cd|COPY|ADD) $/.test(text.slice(path.start - 5, path.start)));

/** `.gitignore`, `.gitattributes`, CODEOWNERS and their kin. A pattern without a slash matches at any depth. */
export function pathsInPatternList(text: string, from: "file" | "root"): WrittenPath[] {
  return [...linesOf(text)].flatMap(({ line, start }) => {
    const [, lead = "", pattern = ""] = /^(\s*!?\/?)(\S*)/.exec(line) ?? [];
    const isAnchored = lead.endsWith("/") || /\/./.test(pattern);
    return isAnchored
      ? pathInWord(pattern, start + lead.length, { from, lookup: "exact", isConfined: true, syntax: "word" })
      : [];
  });
}

const ENTRY = /^(\s*(?:-\s+)?)(?:["']?([\w.-]+)["']?\s*(?::(?=\s|$)|=))?/;
const COMMAND_KEY = /^(?:run|(?:before_|after_)?script|commands?|cmd|entrypoint|entry)$/;

const WORKING_FOLDER = /working-directory:\s*["']?([\w./-]+)/;
const DEFAULT_FOLDER = new RegExp(`\\brun:\\s+(?:shell:.*\\s+)?${WORKING_FOLDER.source}`, "g");

/** The folder in which the CI step at an offset runs: its own, or else the default of its job. */
function workingFolderAt(text: string, offset: number): string | undefined {
  const before = text.slice(0, offset);
  const stepStart = [...before.matchAll(/^ *- /gm)].at(-1)?.index ?? 0;
  const stepEnd = offset + text.slice(offset).search(/\n *- |\n\s*\n|$/);
  return (WORKING_FOLDER.exec(text.slice(stepStart, stepEnd)) ?? [...before.matchAll(DEFAULT_FOLDER)].at(-1))?.[1];
}

/** YAML, TOML or INI. A value belongs to the key on its line, or to the nearest one above that is indented less. */
export function pathsInSettings(text: string): WrittenPath[] {
  const paths: WrittenPath[] = [];
  const open: { key: string; depth: number }[] = [];
  const hasWorkingFolders = text.includes("working-directory:");
  for (const { line, start } of linesOf(text)) {
    const [head = "", margin = "", own] = ENTRY.exec(line) ?? [];
    if (line.trim() === "") continue;
    while ((open.at(-1)?.depth ?? -1) >= margin.length) open.pop();
    if (own !== undefined) open.push({ key: own, depth: margin.length });
    const key = open.at(-1)?.key ?? "";
    const [value, offset] = [line.slice(head.length), start + head.length];
    // `defaults.run.working-directory` is a setting, although it stands under `run`.
    if (key !== "working-directory" && open.some((each) => COMMAND_KEY.test(each.key))) {
      const via = hasWorkingFolders ? workingFolderAt(text, offset) : undefined;
      paths.push(...pathsInCommand(value, offset, { from: "config", via }));
      continue;
    }
    for (const { word, index } of wordsOf(value))
      for (const path of pathsInSetting(word, offset + index, key)) paths.push({ ...path, syntax: "word" });
  }
  return paths;
}
