// Reads the journal of a run that was killed. The format is described in journal.ts.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../util/input-error.js";
import { confinedTo } from "./confinement.js";
import { temporaryFor } from "./files.js";
import { journalFolder, PROGRESS, SWAPPED } from "./journal.js";
import type { PlacementStep } from "./placement.js";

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
  steps: PlacementStep[];
  /** The step that was under way. Unless it is past the last one, every text is the old one and there are no `entries`. */
  position: number;
}

export function readJournal(root: string, journal: string): Journal {
  const invalid = new InputError(
    "holds a journal that this project's runs did not write: remove it",
    journalFolder(root),
  );
  if (!fs.lstatSync(journal).isFile()) throw invalid;
  const bytes = fs.readFileSync(journal);
  let at = bytes.indexOf("\n") + 1;
  const untouched = { entries: [], versions: [], isSwapped: false, steps: [], position: 0 };
  if (at === 0) return untouched;

  // A journal can arrive with a cloned repository, so nothing in it is believed.
  const header = parseHeader(bytes.toString("utf8", 0, at));
  if (!header) throw invalid;
  const resolved = (name: string) => path.resolve(root, name);
  const steps = header.steps.map((step) => ({
    ...step,
    path: resolved(step.path),
    ...(step.kind === "move" && { from: resolved(step.from) }),
  }));
  const progress = PROGRESS.exec(bytes.toString("latin1", at, at + 20));
  if (steps.length > 0 && !progress) return untouched;
  const position = Number(progress?.[1] ?? 0);
  at += progress?.[0].length ?? 0;
  if (position < steps.length) return { ...untouched, steps, position };

  const files = header.files.map(resolved);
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
  return { entries, versions, isSwapped, steps, position };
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

function isStep({ kind, path: file, from, mode }: Record<string, unknown>): boolean {
  if (typeof file !== "string") return false;
  if (kind === "move") return typeof from === "string";
  return kind === "remove-folder" ? Number.isInteger(mode) : kind === "make-file" || kind === "make-folder";
}

function parseHeader(line: string): { run: number; files: string[]; steps: PlacementStep[] } | undefined {
  try {
    const { run, files, steps = [] } = JSON.parse(line);
    const isValid =
      Number.isInteger(run) && files.every((name: unknown) => typeof name === "string") && steps.every(isStep);
    return isValid ? { run, files, steps } : undefined;
  } catch {
    return undefined;
  }
}
