import fc from "fast-check";

const draws = fc.noBias(fc.infiniteStream(fc.nat(), { noHistory: true }));

/** The decisions that make one program. The same seed gives the same ones. */
export class Choices {
  #stream;

  constructor(seed) {
    [this.#stream] = fc.sample(draws, { seed, numRuns: 1 });
  }

  between(least, most) {
    return least + (this.#stream.next().value % (most - least + 1));
  }

  chance(percent) {
    return this.between(0, 99) < percent;
  }

  /** Undefined if there is nothing to pick from. */
  pick(items) {
    return items.length > 0 ? items[this.between(0, items.length - 1)] : undefined;
  }

  /** Calls `make` some number of times, and returns what it gave. */
  repeat(least, most, make) {
    return Array.from({ length: this.between(least, most) }, make).filter((made) => made !== undefined);
  }

  shuffle(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }
}
