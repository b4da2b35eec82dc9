// Collects new names for words, and turns them into edits. The two sides of an item are renamed apart, and only the
// end result says how the item is written:
//
//   import { area } from "./shapes.js";
//   import { size as area } from "./shapes.js";      // only the imported name is renamed
//   import { size } from "./shapes.js";              // the variable is renamed too
import { type NamedVariable, type NameToken, occurrencesOf, type Pair } from "../../facts/scope/occurrences.js";
import type { Span } from "../../facts/types.js";
import type { Graph } from "../../graph/graph.js";
import { contains } from "../../source/position.js";
import type { Edit, Module } from "../contract/change.js";
import { itemEdits, type RenamedItem, wordEdit } from "./renamed-items.js";

/** The first (0) or last (-1) word in a span that is this name and no variable. */
export function keyIn(module: Module, span: Span, name: string, which: 0 | -1): NameToken {
  const keys = module.read(occurrencesOf(name)).keys.filter((key) => contains(span, key));
  if (keys.length > 0) return keys.at(which) as NameToken;
  // A JSDoc comment has no syntax tree. There, a member stands at the end of its expression.
  const start = module.text.lastIndexOf(name, span.end - name.length);
  return { start, end: start + name.length, name };
}

interface FileRenaming {
  /** By their start. */
  words: Map<number, Edit>;
  items: Map<number, RenamedItem>;
}

/** Collects the words that are renamed in many files, and turns them into edits. */
export class Renaming {
  readonly #files = new Map<Module, FileRenaming>();

  constructor(readonly graph: Graph) {}

  /** Renaming a word again replaces the earlier name, so a use may be reached in several ways. */
  word(module: Module, word: NameToken, name: string): void {
    const { pair } = word;
    if (pair) this.#itemOf(module, pair)[word === pair.first ? "first" : "second"] = name;
    else this.#fileOf(module).words.set(word.start, wordEdit(module, word, name));
  }

  /** Ask `obstacleToRenaming` first. */
  variable(module: Module, { words }: NamedVariable, name: string): void {
    for (const word of words) this.word(module, word, name);
  }

  isRenamed(module: Module, { words: [word] }: NamedVariable): boolean {
    const { words, items } = this.#fileOf(module);
    const item = word?.pair && items.get(word.pair.first.start);
    return item ? item.second !== word.name : words.has(word?.start ?? -1);
  }

  /** Exports what an item of an export list or a re-export names under one more name. */
  addAlias(module: Module, pair: Pair, name: string): void {
    this.#itemOf(module, pair).aliases.push(name);
  }

  /** Takes an item out of an export list or a re-export. */
  drop(module: Module, pair: Pair): void {
    this.#itemOf(module, pair).isDropped = true;
  }

  edits(): Edit[] {
    return [...this.#files].flatMap(([module, { words, items }]) => [
      ...words.values(),
      ...itemEdits(this.graph, module, [...items.values()]),
    ]);
  }

  #fileOf(module: Module): FileRenaming {
    const file = this.#files.get(module) ?? { words: new Map(), items: new Map() };
    this.#files.set(module, file);
    return file;
  }

  #itemOf(module: Module, pair: Pair): RenamedItem {
    const { items } = this.#fileOf(module);
    const unchanged = { pair, first: pair.first.name, second: pair.second.name, aliases: [], isDropped: false };
    const item = items.get(pair.first.start) ?? unchanged;
    items.set(pair.first.start, item);
    return item;
  }
}
