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
  #longer: Sequence<T> | Map<T, Sequence<T>> | undefined;

  static empty<T>(): Sequence<T> {
    return new Sequence<T>(undefined as T);
  }

  private constructor(
    readonly last: T,
    previous?: Sequence<T>,
  ) {
    this.length = previous ? previous.length + 1 : 0;
    this.previous = previous ?? this;
    const jump = previous ? previous.#jump : this;
    const isEven = previous && previous.length - jump.length === jump.length - jump.#jump.length;
    this.#jump = isEven ? jump.#jump : this.previous;
  }

  /** `item` must not be in the list yet. */
  with(item: T): Sequence<T> {
    this.#longer ??= new Sequence(item, this);
    if (this.#longer instanceof Sequence) {
      if (this.#longer.last === item) return this.#longer;
      this.#longer = new Map([[this.#longer.last, this.#longer]]);
    }
    const longer = this.#longer.get(item) ?? new Sequence(item, this);
    this.#longer.set(item, longer);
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
    for (let at: Sequence<T> = this; at.length > from; at = at.previous) items.push(at.last);
    return items.reverse();
  }

  /** This list, then what the others add to it, in order. The cost is that of the parts in which they differ. */
  concat(others: Iterable<Sequence<T>>): Sequence<T> {
    let result: Sequence<T> = this;
    /** `seen` holds the items of `result` that come after `unseen`. */
    let unseen = result;
    let seen: Set<T> | undefined;
    for (const other of others) {
      if (other.length === 0) continue;
      const common = result.commonStartWith(other);
      if (common === other) continue;
      if (common === result && !seen) {
        result = unseen = other;
        continue;
      }
      seen ??= new Set();
      for (; unseen.length > common.length; unseen = unseen.previous) seen.add(unseen.last);
      for (const item of other.slice(common.length)) if (seen.size < seen.add(item).size) result = result.with(item);
    }
    return result;
  }
}
