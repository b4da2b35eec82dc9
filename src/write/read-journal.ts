// Reads the journal of a run that was killed. The format is described in journal.ts.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../util/input-error.js";
import { confinedTo } from "./confinement.js";
import { temporaryFor } from "./files.js";
import { journalFolder, SWAPPED } from "./journal.js";

export interface FileVersions {
  mode: number;
  before: Buffer;
  /** Null for a deletion. */
  after: Buffer | null;
  /** What `--format` made of the new text. */
  formatted?: Buffer;
}

export interface JournalEntry {
  file: string;
  temporary: string;
}

export interface Journal {
  entries: JournalEntry[];
  /** Shorter than `entries` if the run died before it touched a file. */
  versions: FileVersions[];
  /** The run is known to have come to every file. */
  isSwapped: boolean;
}

export function readJournal(root: string, journal: string): Journal {
  const invalid = new InputError(
    "holds a journal that this project's runs did not write: remove it",
    journalFolder(root),
  );
  if (!fs.lstatSync(journal).isFile()) throw invalid;
  const bytes = fs.readFileSync(journal);
  let at = bytes.indexOf("\n") + 1;
  if (at === 0) return { entries: [], versions: [], isSwapped: false };

  // A journal can arrive with a cloned repository, so nothing in it is believed.
  const header = parseHeader(bytes.toString("utf8", 0, at));
  if (!header) throw invalid;
  const files = header.files.map((name) => path.resolve(root, name));
  if (!files.every(confinedTo(root))) throw invalid;
  const entries = files.map((file, index) => ({ file, temporary: temporaryFor(file, header.run, index) }));

  const versions: FileVersions[] = [];
  while (versions.length < entries.length) {
    const start = bytes.indexOf("\n", at) + 1;
    if (start === 0) break;
    const [, mode, oldLength, newLength] = /^(\d+) (\d+) (-1|\d+)\n$/.exec(bytes.toString("latin1", at, start)) ?? [];
    if (!mode) throw invalid;
    const middle = start + Number(oldLength);
    at = middle + Math.max(Number(newLength), 0);
    if (at > bytes.length) break;
    const after = newLength === "-1" ? null : bytes.subarray(middle, at);
    versions.push({ mode: Number(mode) & 0o777, before: bytes.subarray(start, middle), after });
  }
  const isSwapped = bytes.toString("latin1", at, at + SWAPPED.length) === SWAPPED;
  if (isSwapped) readFormatting(bytes.subarray(at + SWAPPED.length), versions);
  return { entries, versions, isSwapped };
}

/** It stops at a record that the kill cut short. */
function readFormatting(bytes: Buffer, versions: readonly FileVersions[]): void {
  for (let at = 0; at < bytes.length; ) {
    const start = bytes.indexOf("\n", at) + 1;
    const [, index, length] = /^formatted (\d+) (\d+)\n$/.exec(bytes.toString("latin1", at, start)) ?? [];
    const file = versions[Number(index)];
    at = start + Number(length);
    if (!file || at > bytes.length) return;
    file.formatted = bytes.subarray(start, at);
  }
}

function parseHeader(line: string): { run: number; files: string[] } | undefined {
  try {
    const { run, files } = JSON.parse(line);
    const isValid = Number.isInteger(run) && files.every((name: unknown) => typeof name === "string");
    return isValid ? { run, files } : undefined;
  } catch {
    return undefined;
  }
}
