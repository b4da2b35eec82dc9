import path from "node:path";

/** Few, so that they clash. `escape` is a global too, and `valueOf` is on every object. */
export const NAMES = ["a", "b", "c", "d", "e", "f", "g", "size", "Shape", "escape", "valueOf"];

/**
 * A file of a program that is being made. Each statement is one line, so that a failure can be reduced line by line.
 * A value is `{ kind, rank }`, with `members` if it is an `object`. It only uses values of a lower rank, so calls end.
 */
export class SourceFile {
  /** Exported name → value. */
  exports = new Map();
  /** The names that an ES module can import from it, if it is CommonJS. */
  lexed = new Set();
  /** The names in which its stars clash. */
  clashing = new Set();
  /** What it declares, as `{ name, local, value }`. */
  own = [];
  /** What its code can use, as `{ code, value }`. */
  reach = [];
  /** The files that it names. */
  requested = new Set();
  /** Where no two files may export one name, each has an ending of its own. */
  suffix = "";
  head = [];
  body = [];
  tail = [];
  #locals = new Set();

  constructor(name, isBarrel) {
    this.name = name;
    this.isBarrel = isBarrel;
    this.isCommonJs = name.endsWith(".cjs");
  }

  get namespace() {
    return { kind: "object", rank: -1, members: this.exports };
  }

  /** What it calls an export of its own. */
  spell(name) {
    return name === "default" ? name : name + this.suffix;
  }

  /** A quoted specifier for another file. */
  from(target) {
    this.requested.add(target);
    return JSON.stringify(path.posix.relative(path.posix.dirname(this.name), target.name).replace(/^(?!\.)/, "./"));
  }

  declares(name) {
    return this.#locals.has(name);
  }

  declare(wish) {
    let name = wish === "default" ? "main" : wish;
    while (this.#locals.has(name)) name += "_";
    this.#locals.add(name);
    return name;
  }

  /** What an ES module can import from it by name. */
  get importable() {
    if (!this.isCommonJs) return [...this.exports];
    return [["default", this.namespace], ...[...this.exports].filter(([name]) => this.lexed.has(name))];
  }

  get text() {
    return [...this.head, ...this.body, ...this.tail].map((line) => `${line}\n`).join("");
  }
}

export const renamed = (name, local, word = " as ") => (name === local ? name : name + word + local);
