import type { Moves } from "../project/files/file-edits.js";
import { restoreCarriageReturns, withLineFeeds } from "../source/carriage-returns.js";
import type { Decoded, Encoding } from "../source/encoding.js";
import type { Revision } from "../source/revision.js";
import type { OffsetMap } from "../source/splice.js";
import { EditedText } from "./edited-text.js";

/** What has to be remembered of a file, beyond its current text. Most files have none of it. */
interface FileHistory {
  /** The path under which it was read. */
  origin: string;
  /** Absent for UTF-8. */
  encoding?: Encoding;
  /** The text as it was read, if that has CR line ends. Its module has LFs in those places. */
  withCarriageReturns?: string;
  edited?: EditedText;
  isNew?: true;
}

/** Beyond so much text, memory matters more than the time that working out an original takes. */
const MAX_KEPT_ORIGINALS = 30_000_000;

/** The way from each file as it is now back to the one on disk. Files go by their current paths. */
export class DraftFiles {
  readonly #histories = new Map<string, FileHistory>();
  /** The current path of each file that has moved, by its origin. */
  readonly moves = new Map<string, string>();
  #editedLength = 0;

  #historyOf(path: string): FileHistory {
    const history = this.#histories.get(path) ?? { origin: path };
    this.#histories.set(path, history);
    return history;
  }

  /** Notes how a file was saved, and returns its text. */
  addText(path: string, { text, encoding }: Decoded): string {
    if (encoding !== "utf8") this.#historyOf(path).encoding = encoding;
    return text;
  }

  /** The same for a module, whose text has no CR line ends. */
  addSource(path: string, decoded: Decoded): string {
    const text = withLineFeeds(this.addText(path, decoded));
    if (text !== decoded.text) this.#historyOf(path).withCarriageReturns = decoded.text;
    return text;
  }

  originOf(path: string): string {
    return this.#histories.get(path)?.origin ?? path;
  }

  encodingOf(path: string): Encoding {
    return this.#histories.get(path)?.encoding ?? "utf8";
  }

  editedTextOf(path: string): EditedText | undefined {
    return this.#histories.get(path)?.edited;
  }

  isNew(path: string): boolean {
    return this.#histories.get(path)?.isNew === true;
  }

  /** `textOf` gives the text that is replaced, and is only asked for a file's first edit. */
  edit(path: string, text: string | null, offsetMap: OffsetMap | undefined, textOf: (path: string) => string): void {
    const history = this.#historyOf(path);
    if (!history.edited) {
      const original = textOf(path);
      this.#editedLength += original.length;
      history.edited = new EditedText(original, this.#editedLength <= MAX_KEPT_ORIGINALS);
    }
    history.edited.replace(text, offsetMap);
    if (text !== null) return;
    // A file that goes has no need to move first, and one that was never written has no need to go.
    if (history.isNew) this.#histories.delete(path);
    else this.moves.delete(history.origin);
  }

  create(path: string, text: string): void {
    this.#histories.set(path, { origin: path, isNew: true });
    this.edit(path, text, [0, text.length, 0, 0], () => "");
  }

  move(moves: Moves): void {
    const moving = [...moves].map(([from, to]) => ({ to, history: this.#historyOf(from) }));
    for (const from of moves.keys()) this.#histories.delete(from);
    for (const { to, history } of moving) {
      this.#histories.set(to, history);
      if (history.isNew) history.origin = to;
      else if (history.origin === to) this.moves.delete(to);
      else this.moves.set(history.origin, to);
    }
  }

  /** The current text of each file that has been edited. */
  *texts(): Iterable<[path: string, text: string | null]> {
    for (const [path, { edited }] of this.#histories) if (edited) yield [path, edited.current];
  }

  revisions(): Revision[] {
    return [...this.#histories.values()]
      .flatMap((history) => (history.edited ? revisionOf(history, history.edited) : []))
      .filter(({ before, after, isNew }) => isNew || before !== after)
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  }
}

function revisionOf(history: FileHistory, edited: EditedText): Revision {
  const { origin, encoding = "utf8", withCarriageReturns: asRead, isNew } = history;
  const { current } = edited;
  const after = asRead && current ? restoreCarriageReturns(current, asRead, edited.tracer()) : current;
  return { path: origin, encoding, before: asRead ?? edited.original, after, ...(isNew && { isNew }) };
}
