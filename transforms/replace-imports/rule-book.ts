// Where the rules send a name. The most specific rule applies, and then the others apply to its result, so that a second
// run finds nothing to do.
import { isAbsolute } from "node:path";
import type { Module, Request } from "../../src/sdk/index.js";
import {
  captureOf,
  fill,
  isBuiltin,
  isRelative,
  memoize,
  NAMESPACE,
  perRun,
  stemOf,
  toPosix,
  withNodePrefix,
  withoutNodePrefix,
} from "../../src/sdk/index.js";
import type { Replacing } from "./options.js";
import { type Rule, readRules, type Side } from "./rules.js";

/** One export of a module, or all of it if the name is `NAMESPACE`. */
export type NamedExport = Required<Side>;

interface Fit {
  /** What the `*` stands for. */
  capture?: string | undefined;
  /** What follows the module of a rule without a name. */
  subpath?: string;
}

/** `kit/a` for `kit/a.js` and `kit/a/index.js`, but not `chart` for `chart.js`. */
function withoutEnding(module: string): string {
  if (isAbsolute(module)) return stemOf(module).replace(/\/index$/, "");
  return module.replace(/(?<=^(?:@[^/]+\/|[^@/])[^/]*\/.+?)(?:\/index)?\.js$/, "");
}

const spellingsOf = (module: string): string[] =>
  isBuiltin(module) ? [module, withNodePrefix(module), withoutNodePrefix(module)] : [withoutEnding(module), module];

/** `punycode/` names the package rather than the built-in. */
const folderOf = (module: string): string => module.replace(/\/$/, "");

function fitModule(side: Side, spellings: readonly string[]): Fit | undefined {
  for (const spelling of spellings) {
    const capture = captureOf(side.module, spelling);
    if (capture !== undefined || spelling === side.module) return { capture };
  }
  const folder = folderOf(side.module);
  const below = side.name === undefined && spellings.findLast((each) => each.startsWith(`${folder}/`));
  return below ? { subpath: below.slice(folder.length) } : undefined;
}

function fit(side: Side, name: string, spellings: readonly string[]): Fit | undefined {
  const found = fitModule(side, spellings);
  if (!found || side.name === undefined || side.name === name) return found;
  // A pattern stands for named exports, as the star of `export *` does.
  const capture = name === "default" || name === NAMESPACE ? undefined : captureOf(side.name, name);
  return capture === undefined ? undefined : { capture };
}

function resultOf({ from, to }: Rule, { module, name }: NamedExport): NamedExport | undefined {
  const found = fit(from, name, spellingsOf(module));
  if (!found) return undefined;
  const result = {
    module: found.subpath ? folderOf(to.module) + found.subpath : fill(to.module, found.capture),
    name: fill(to.name ?? name, to.name && found.capture),
  };
  // `kit=kit/v2` is done with `kit/v2/button`.
  const isDone = fit(to, name, [module]) && fit(from, result.name, spellingsOf(result.module));
  return isDone ? undefined : result;
}

/** An exact name comes before a pattern of names, and that before a whole module. */
const rankOf = ({ from: { name } }: Rule): number => (name === undefined ? 2 : name.includes("*") ? 1 : 0);
const lengthOf = ({ from }: Rule): number => (from.module + (from.name ?? "")).replace("*", "").length;

class RuleBook {
  readonly #rulesFor: (module: string) => Rule[];

  constructor(readonly rules: readonly Rule[]) {
    const sorted = rules.toSorted((a, b) => rankOf(a) - rankOf(b) || lengthOf(b) - lengthOf(a));
    this.#rulesFor = memoize((module: string) => {
      const spellings = spellingsOf(module);
      return sorted.filter(({ from }) => fitModule(from, spellings));
    });
    for (const { from } of rules)
      this.follow({ module: fill(from.module, "x"), name: fill(from.name ?? NAMESPACE, from.name && "x") });
  }

  covers = (module: string): boolean => this.#rulesFor(module).length > 0;

  /** Whether some names of a module have rules of their own. */
  splits = (module: string): boolean => this.#rulesFor(module).some(({ from }) => from.name !== undefined);

  /** Whether a rule is meant for every name of a module, although not for the module itself. */
  empties = (module: string): boolean => this.#rulesFor(module).some(({ from }) => from.name === "*");

  /** Undefined if no rule applies. */
  follow(start: NamedExport): NamedExport | undefined {
    const applied: Rule[] = [];
    for (let at = start; ; ) {
      const current = at;
      const rule = this.#rulesFor(current.module).find((each) => resultOf(each, current));
      if (!rule) return applied.length > 0 ? at : undefined;
      refuseSequel(applied, rule);
      applied.push(rule);
      at = resultOf(rule, current) as NamedExport;
    }
  }
}

function refuseSequel(applied: readonly Rule[], rule: Rule): void {
  const last = applied.at(-1);
  if (!last) return;
  if (applied.includes(rule)) throw last.refuse(`its result leads back to ${rule.text}, so the rules never end`);
  // After `kit:A=kit:B` with `kit:B=kit:C`, nothing tells the new B from the old one.
  if (rankOf(last) === 0 && rankOf(rule) === 0 && last.from.module === rule.from.module)
    throw last.refuse(`${rule.text} would replace its result again. Run that rule first, by itself`);
}

export const ruleBookOf = perRun((context: Replacing) => new RuleBook(readRules(context)));

const hasPathRules = perRun((context: Replacing) =>
  ruleBookOf(context).rules.some(({ from }) => isAbsolute(from.module)),
);

/** What the rules know a request's module by: its specifier, or else its path. Undefined if none is about it. */
export function subjectOf(context: Replacing, module: Module, request: Request): string | undefined {
  const book = ruleBookOf(context);
  const [specifier = ""] = request.specifier.split("?");
  if (!isRelative(specifier) && !isAbsolute(specifier) && book.covers(specifier)) return specifier;
  const resolution = hasPathRules(context) ? context.graph.resolutionOf(module, request) : undefined;
  const path = resolution?.kind === "file" ? toPosix(resolution.path) : undefined;
  // The files of a folder that is being replaced go on importing each other.
  return path && book.covers(path) && !book.covers(toPosix(module.path)) ? path : undefined;
}
