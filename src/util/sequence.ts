/** What all the lists from one `empty` share about an item. Marking it is several times faster than adding it to a set. */
interface Entry<T> {
  item: T;
  /** The last `concat` that has seen it. */
  seenBy: object | undefined;
  entries: Map<T, Entry<T>>;
}

/**
 * An immutable list without repeats. Lists from one `empty` share their beginnings, and equal lists are the same
 * object, so 100,000 modules can each hold the order of all that they load.
 */
export class Sequence<T> {
  readonly length: number;
  /** The list without its last item. */
  readonly previous: Sequence<T>;
  /** A skew-binary skip pointer: any beginning is reached in a logarithmic number of steps. */
  readonly #jump: Sequence<T>;
  /** The lists that are one item longer. Most have only one, and a map would be several times their size. */
  #longer: Sequence<T> | Map<Entry<T>, Sequence<T>> | undefined;
  readonly #entry: Entry<T>;

  static empty<T>(): Sequence<T> {
    return new Sequence<T>({ item: undefined as T, seenBy: undefined, entries: new Map() });
  }

  private constructor(entry: Entry<T>, previous?: Sequence<T>) {
    this.#entry = entry;
    this.length = previous ? previous.length + 1 : 0;
    this.previous = previous ?? this;
    const jump = previous ? previous.#jump : this;
    const isEven = previous && previous.length - jump.length === jump.length - jump.#jump.length;
    this.#jump = isEven ? jump.#jump : this.previous;
  }

  get last(): T {
    return this.#entry.item;
  }

  /** `item` must not be in the list yet. */
  with(item: T): Sequence<T> {
    const { entries } = this.#entry;
    const entry = entries.get(item) ?? { item, seenBy: undefined, entries };
    entries.set(item, entry);
    return this.#with(entry);
  }

  #with(entry: Entry<T>): Sequence<T> {
    this.#longer ??= new Sequence(entry, this);
    if (this.#longer instanceof Sequence) {
      if (this.#longer.#entry === entry) return this.#longer;
      this.#longer = new Map([[this.#longer.#entry, this.#longer]]);
    }
    const longer = this.#longer.get(entry) ?? new Sequence(entry, this);
    this.#longer.set(entry, longer);
    return longer;
  }

  first(length: number): Sequence<T> {
    let at: Sequence<T> = this;
    while (at.length > length) at = at.#jump.length >= length ? at.#jump : at.previous;
    return at;
  }

  startsWith(other: Sequence<T>): boolean {
    return this.first(other.length) === other;
  }

  commonStartWith(other: Sequence<T>): Sequence<T> {
    let [a, b] = [this.first(other.length), other.first(this.length)];
    while (a !== b) [a, b] = a.#jump === b.#jump ? [a.previous, b.previous] : [a.#jump, b.#jump];
    return a;
  }

  /** The items from an index on. */
  slice(from = 0): T[] {
    const items: T[] = [];
    for (let at: Sequence<T> = this; at.length > from; at = at.previous) items.push(at.#entry.item);
    return items.reverse();
  }

  /** This list, then what the others add to it, in order. The cost is that of the parts in which they differ. */
  concat(others: readonly Sequence<T>[]): Sequence<T> {
    let result: Sequence<T> = this;
    /** The items of `result` that come after `unmarked` have this mark. */
    let unmarked = result;
    let mark: object | undefined;
    for (const other of others) {
      if (other.length === 0) continue;
      const common = result.commonStartWith(other);
      if (common === other) continue;
      if (common === result && !mark) {
        result = unmarked = other;
        continue;
      }
      mark ??= {};
      for (; unmarked.length > common.length; unmarked = unmarked.previous) unmarked.#entry.seenBy = mark;
      const added: Entry<T>[] = [];
      for (let at = other; at !== common; at = at.previous) if (at.#entry.seenBy !== mark) added.push(at.#entry);
      for (const entry of added.reverse()) {
        entry.seenBy = mark;
        result = result.#with(entry);
      }
    }
    return result;
  }
}
