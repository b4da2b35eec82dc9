// The order of the names between braces. No setting is read for it: a file that sorts its lists shows how.
import type { Request } from "../facts/types.js";
import type { Module } from "../sdk/contract/change.js";
import { once } from "../util/memoize.js";

type Name = { imported: string; local: string };
type Order = (a: Name, b: Name) => number;

const byCode = (a: string, b: string): number => Number(a > b) - Number(a < b);
const collator = once(() => new Intl.Collator("en", { numeric: true }));

/** Biome compares letter by letter, `_` first, each capital before its small letter, and numbers by their value. */
const naturalKeyOf = (name: string): string =>
  name
    .replaceAll("_", " ")
    .replace(/\d+|\D/g, (part) => (/\d/.test(part) ? part.padStart(20, "0") : part.toUpperCase() + part));

const ALPHABETICAL = (a: string, b: string) => collator().compare(a, b);
const NATURAL = (a: string, b: string) => byCode(naturalKeyOf(a), naturalKeyOf(b));

function ordersOf(prefersNatural: boolean): Order[] {
  const comparisons = prefersNatural ? [NATURAL, ALPHABETICAL, byCode] : [ALPHABETICAL, byCode, NATURAL];
  const keys = prefersNatural ? (["local", "imported"] as const) : (["imported", "local"] as const);
  return comparisons.flatMap((compare) => keys.map((key) => (a: Name, b: Name) => compare(a[key], b[key])));
}

const listOf = ({ bindings }: Request): Name[] => bindings.filter(({ braced }) => braced);

/** For the statement that is rewritten, an order that all the file's lists are in, or else one that its own list is in. */
export function nameOrdering({ facts, project, path }: Module): (request: Request | undefined) => Order | undefined {
  function orderOf(requests: readonly Request[]): Order | undefined {
    const lists = requests.map(listOf).filter(({ length }) => length > 1);
    if (lists.length === 0) return undefined;
    return ordersOf(project.houseStyleOf(path).formatter === "biome").find((order) =>
      lists.every((list) => list.slice(1).every((name, index) => order(list[index] as Name, name) <= 0)),
    );
  }
  const ofFile = once(() => orderOf(facts.requests.filter(({ kind }) => kind === "import" || kind === "reexport")));
  return (request) => ofFile() ?? orderOf(request ? [request] : []);
}
