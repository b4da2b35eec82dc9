// Does and undoes the steps of a placement, and keeps the journal told how far it has come.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../util/input-error.js";
import { confinedTo } from "./confinement.js";
import { bytesOf, codeOf, entryOf, writeFailure } from "./files.js";
import { progressRecorder } from "./journal.js";
import type { PlacementStep } from "./placement.js";

const appeared = (file: string) => new InputError("appeared after the run had begun, and is never overwritten", file);

/** A rename would replace what is at the new path. A second name cannot, however late that file has come. */
function moveWithoutReplacing(from: string, to: string): void {
  if (fs.lstatSync(from).isFile() && tryLink(from, to)) fs.unlinkSync(from);
  else if (entryOf(to)) throw appeared(to);
  else fs.renameSync(from, to);
}

function tryLink(from: string, to: string): boolean {
  try {
    fs.linkSync(from, to);
    return true;
  } catch {
    // The path is taken, or the disk has no hard links. The caller finds out which.
    return false;
  }
}

function removeIfEmpty(folder: string): void {
  if (entryOf(folder)?.isDirectory() && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}

function makeFolder(folder: string, mode?: number): void {
  if (entryOf(folder)?.isDirectory()) return;
  fs.mkdirSync(folder);
  if (mode !== undefined) fs.chmodSync(folder, mode);
}

function take(step: PlacementStep): void {
  if (step.kind === "move") moveWithoutReplacing(step.from, step.path);
  else if (step.kind === "make-file") fs.writeFileSync(step.path, "", { flag: "wx" });
  else if (step.kind === "make-folder") makeFolder(step.path);
  else removeIfEmpty(step.path);
}

/** Two names of one file, as a kill in the middle of a move leaves them, or a copy, as `git checkout` makes one. */
function areTwins(a: string, b: string): boolean {
  const isLink = (file: string) => entryOf(file)?.isSymbolicLink();
  if (isLink(a) && isLink(b)) return fs.readlinkSync(a) === fs.readlinkSync(b);
  const [first, second] = [bytesOf(a), bytesOf(b)];
  return first !== undefined && second !== undefined && first.equals(second);
}

/** `isSure` is false for the step that was under way. What is at its new path may then be somebody else's. */
function takeBack(step: PlacementStep, isSure: boolean): void {
  const placed = entryOf(step.path);
  if (step.kind === "remove-folder") makeFolder(step.path, step.mode);
  else if (step.kind === "make-folder") removeIfEmpty(step.path);
  else if (step.kind === "make-file") {
    if (placed?.isFile() && placed.size === 0) fs.unlinkSync(step.path);
  } else if (!placed) {
    // `--verify "git clean -fd && …"` takes a file that git knows only by its old path.
    if (isSure && !entryOf(step.from))
      throw new InputError(
        "was deleted after it had been moved here; git may still have it at its old path",
        step.path,
      );
  } else {
    const old = entryOf(step.from);
    if (!old) {
      fs.mkdirSync(path.dirname(step.from), { recursive: true });
      moveWithoutReplacing(step.path, step.from);
    } else if (isSure ? areTwins(step.from, step.path) : old.ino === placed.ino) fs.unlinkSync(step.path);
    else if (isSure)
      throw new InputError(`was not moved back, as another file is now at ${step.from}: keep one of them`, step.path);
  }
}

export class Placer {
  readonly #record: (position: number) => void;

  /** `position` is the step that is under way: those before it are done. It equals their number once all are. */
  constructor(
    readonly root: string,
    readonly steps: readonly PlacementStep[],
    private position = -1,
  ) {
    this.#record = progressRecorder(root);
  }

  /** A step may have moved a symbolic link into the way of a later one, so each is checked as its turn comes. */
  #reach(position: number): PlacementStep | undefined {
    this.#record(position);
    this.position = position;
    const step = this.steps[position];
    const paths = step ? [step.path, ...(step.kind === "move" ? [step.from] : [])] : [];
    const outside = paths.find((file) => !confinedTo(this.root)(file));
    if (outside)
      throw new InputError("is outside the project or behind a symbolic link, so it is not written", outside);
    return step;
  }

  place(): void {
    for (let position = 0; this.steps.length > 0 && position <= this.steps.length; position++) {
      try {
        const step = this.#reach(position);
        if (step) take(step);
      } catch (error) {
        const step = this.steps[position] ?? { kind: "end", path: this.root };
        if (codeOf(error) === "EEXIST") throw appeared(step.path);
        throw writeFailure(error, step.kind === "move" ? step.from : step.path);
      }
    }
  }

  /** Goes on past a file whose old path is taken, and returns the first such conflict. A failure of the disk is thrown. */
  undo(): InputError | undefined {
    const conflicts: InputError[] = [];
    const unsure = this.position;
    for (let position = Math.min(unsure, this.steps.length - 1); position >= 0; position--) {
      const step = this.steps[position] as PlacementStep;
      try {
        this.#reach(position);
        takeBack(step, position < unsure);
      } catch (error) {
        if (!(error instanceof InputError)) throw writeFailure(error, step.path);
        conflicts.push(error);
      }
    }
    return conflicts[0];
  }
}
