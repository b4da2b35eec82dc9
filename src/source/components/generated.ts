import type { Parsed } from "../parsed.js";
import { firstAtLeast, type Span } from "../position.js";
import { Unreadable } from "../unreadable.js";

/** The type of the node that holds the name of a component's tag. */
export const TAG = "ComponentTag";

interface Piece extends Span {
  /** It is the file's own text, character for character; otherwise all of it stands for the whole span. */
  isCopy: boolean;
}

/** JavaScript that uses and declares names as a component's markup does, and the way back to the file's offsets. */
export class Generated {
  /** Where a name is more than a use: in `:title`, it is also the attribute. */
  readonly shorthands = new Set<number>();
  #code = "";
  readonly #starts: number[] = [];
  readonly #pieces: Piece[] = [];
  readonly #names = new Map<number, string>();
  readonly #tags = new Set<number>();

  constructor(readonly text: string) {}

  /** Code that stands for a span of the file; by default, for the place where the last piece ended. */
  add(code: string, at: Span | number = this.#pieces.at(-1)?.end ?? 0): this {
    const { start, end } = typeof at === "number" ? { start: at, end: at } : at;
    return this.#push(code, { start, end, isCopy: false });
  }

  copy({ start, end }: Span): this {
    return this.#push(this.text.slice(start, end), { start, end, isCopy: true });
  }

  /** An identifier, given to the tree after parsing: `<switch>` names what no code could. */
  name(name: string, at: Span): this {
    this.#names.set(this.#code.length, name);
    return this.add("_", at);
  }

  /** `a.b.c` as it stands at an offset, where `a` may be the variable `root`. */
  path(path: string, start: number, root?: string): this {
    let at = start;
    for (const part of path.split(".")) {
      const isRoot = at === start;
      if (!isRoot) this.add(".");
      this.name((isRoot && root) || part, { start: at, end: at + part.length });
      at += part.length + 1;
    }
    return this;
  }

  /** The name in an element's opening tag, and in its closing tag if it has one. */
  tags(element: Span, name: string, root?: string): void {
    const starts = [element.start + 1];
    const closing = this.text.lastIndexOf("</", element.end - 1);
    const closed = closing > element.start ? this.text.slice(closing + 2, element.end - 1).trimEnd() : "";
    if (closed.toLowerCase() === name.toLowerCase()) starts.push(closing + 2);
    for (const start of starts) {
      this.#tags.add(this.#code.length);
      this.path(name, start, root).add(";");
    }
  }

  /** A name that is used in a way that we cannot follow or respell. */
  mention(name: string, at: Span): void {
    this.shorthands.add(at.start);
    this.add("0(", at.start).name(name, at).add(");");
  }

  /** A function around what `body` adds, so that its parameters are visible in `span`. */
  scope(span: Span, parameters: () => void, body: () => void): void {
    this.add("async (", span.start);
    parameters();
    this.add("\n) => ").add("{", span.start);
    body();
    this.add("};", span.end);
  }

  /** The tree has the file's offsets, and so has an error. */
  parse(parse: (code: string) => Parsed): Parsed {
    try {
      const parsed = parse(this.#code);
      this.#relocate([parsed.program.body, parsed.comments]);
      return parsed;
    } catch (error) {
      throw error instanceof Unreadable ? new Unreadable(error.message, this.#spanAt(error.offset).start) : error;
    }
  }

  #push(code: string, piece: Piece): this {
    if (code === "") return this;
    this.#starts.push(this.#code.length);
    this.#pieces.push(piece);
    this.#code += code;
    return this;
  }

  /** What one character of the code stands for. */
  #spanAt(offset: number): Span {
    const index = firstAtLeast(this.#starts, offset + 1) - 1;
    const piece = this.#pieces[index] as Piece;
    const start = piece.start + offset - (this.#starts[index] as number);
    return piece.isCopy ? { start, end: start + 1 } : piece;
  }

  #relocate(pending: object[]): void {
    // Babel shares one node between the key and the value of `{ a }`.
    const seen = new Set<object>();
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (seen.size === seen.add(next).size) continue;
      for (const child of Object.values(next)) if (child && typeof child === "object") pending.push(child);
      const node = next as Span & { type?: string; name?: string };
      if (!node.type) continue;
      if (node.type === "Identifier") node.name = this.#names.get(node.start) ?? node.name;
      if (node.type === "ExpressionStatement" && this.#tags.has(node.start)) node.type = TAG;
      node.start = this.#spanAt(node.start).start;
      node.end = Math.max(node.start, this.#spanAt(node.end - 1).end);
    }
  }
}
