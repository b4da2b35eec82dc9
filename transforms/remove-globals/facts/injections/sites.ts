// Finds the code that copies exports. The search starts at each use of a whole module, such as `math` in
//
//   for (const key in math) globalThis[key] = math[key];
//
// and evaluates the statements around it, from the inside out, until one of them turns out to make copies.
import { contains, type Request, type Span } from "../../../../src/sdk/index.js";
import type { Node, Requests } from "../../../../src/sdk/syntax.js";
import {
  dottedName,
  immediateCallOf,
  isFunction,
  keyOf,
  parentOf,
  spanOf,
  unwrap,
} from "../../../../src/sdk/syntax.js";
import { assign } from "../evaluator/builtins.js";
import { evaluate } from "../evaluator/expressions.js";
import { InjectionSources } from "../evaluator/sources.js";
import { evaluateAll } from "../evaluator/statements.js";
import { OutOfSteps } from "../evaluator/terms.js";
import { isStatement, siblingsOf } from "../nodes.js";
import type { InjectionContext, InjectionSearch, InjectionSite } from "../types.js";
import { placeIn } from "./conditions.js";
import { evaluateSite } from "./evaluate-site.js";
import { includesOf } from "./includes.js";
import { seedsOf, usesOfDeclared } from "./seeds.js";
import { withSitesOf } from "./with-sites.js";

/** How many statements outwards from a use are tried, and how many before an `eval` may build its text. */
const MAX_LEVELS = 6;
const MAX_RUN = 4;

class SiteFinder {
  readonly sites: InjectionSite[] = [];
  readonly #tried = new Set<Node>();

  constructor(readonly sources: InjectionSources) {}

  #statements(run: readonly Node[]): InjectionSite | undefined {
    const span = { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 };
    return evaluateSite(this.sources, span, (evaluator) => {
      if (evaluateAll(evaluator, run, evaluator.frame)) evaluator.doesMore ??= span.start;
    });
  }

  /** `Object.assign(globalThis, math, { debug: true })` loses only its modules. */
  #withoutLiterals(statement: Node): InjectionSite | undefined {
    const call = statement.type === "ExpressionStatement" ? unwrap(statement.expression) : undefined;
    if (call?.type !== "CallExpression" || dottedName(call.callee) !== "Object.assign") return undefined;
    const keysOf = (node: Node) => (node.type === "ObjectExpression" ? node.properties.map(keyOf) : [undefined]);
    const cuts: Span[] = [];
    const site = evaluateSite(this.sources, statement, (evaluator) => {
      const [target, ...rest] = call.arguments as [Node, ...Node[]];
      const object = evaluate(evaluator, target, evaluator.frame);
      for (const [index, argument] of rest.entries()) {
        const keys = keysOf(argument);
        if (keys.includes(undefined)) {
          cuts.push({ start: call.arguments[index]?.end ?? 0, end: argument.end });
          assign(evaluator, object, evaluate(evaluator, argument, evaluator.frame), argument);
        } else for (const key of keys) evaluator.globals.delete(key as string);
      }
    });
    return site?.doesMore === undefined ? site && { ...site, cuts, helpers: [] } : undefined;
  }

  /** `import("m").then(importAll)` where it is not simply awaited. */
  #chained(seed: Node): InjectionSite | undefined {
    const call = parentOf(parentOf(seed));
    if (seed.type !== "ImportExpression" || call?.type !== "CallExpression") return undefined;
    if (call.callee !== seed.parent || keyOf(call.callee) !== "then") return undefined;
    let statement: Node = call;
    while (!isStatement(statement) && statement.parent) statement = statement.parent;
    const holder = parentOf(call);
    if (holder.type === "AwaitExpression" && holder.parent === statement) return undefined;
    const site = evaluateSite(this.sources, { start: seed.end, end: call.end }, (evaluator) => {
      evaluate(evaluator, call, evaluator.frame);
      evaluator.pending--;
    });
    if (!site) return undefined;
    const next = parentOf(holder);
    const callback = next?.type === "CallExpression" && keyOf(holder) === "then" ? next.arguments[0] : undefined;
    const isAlone = holder === statement && statement.type === "ExpressionStatement";
    const ignoresResult = callback
      ? isFunction(callback) && callback.params.length === 0
      : /^(?:catch|finally)$/.test(keyOf(holder) ?? "");
    if (!isAlone && !ignoresResult) site.doesMore ??= holder.start;
    placeIn(site, statement, this.sources.requests);
    return { ...site, chain: { ...spanOf(statement), isAlone } };
  }

  /** Takes in the `if` whose arms all inject, and the function that is only there to wrap it. */
  #widen(narrow: InjectionSite, node: Node): InjectionSite {
    let [site, outermost] = [narrow, node];
    for (let at = node.parent; at && site.into === "global" && !site.cuts; at = at.parent) {
      if (isFunction(at) && !immediateCallOf(at)) break;
      if (!isStatement(at)) continue;
      const wider = this.#statements([at]);
      if (!wider || wider.doesMore !== undefined) break;
      [site, outermost] = [wider, at];
    }
    placeIn(site, outermost, this.sources.requests);
    const canBeReplaced = siblingsOf(outermost) || site.hook?.isExpressionBody;
    if (!canBeReplaced && site.condition === undefined) site.doesMore ??= site.start;
    return site;
  }

  #at(node: Node, seed: Node): InjectionSite | undefined {
    if (!isStatement(node))
      return evaluateSite(this.sources, node, (evaluator) => evaluate(evaluator, node, evaluator.frame));
    let site = this.#statements([node]);
    if (site?.doesMore !== undefined) site = this.#withoutLiterals(node) ?? site;
    const siblings = seed.type === "Identifier" && seed.name === "eval" ? (siblingsOf(node) ?? []) : [];
    const index = siblings.indexOf(node);
    for (let from = index - 1; !site && from >= 0 && from >= index - MAX_RUN; from--) {
      const run = this.#statements(siblings.slice(from, index + 1));
      if (run?.into === "eval") site = run;
    }
    return site;
  }

  /** Tries the statements around a use. A variable or function that takes the module in leads to more uses. */
  search(seed: Node, seeds: Set<Node>): void {
    const chained = this.#chained(seed);
    if (chained) this.sites.push(chained);
    const { tree } = this.sources.requests;
    let levels = chained ? 0 : MAX_LEVELS;
    for (let node = seed; node.parent && levels > 0; node = node.parent) {
      for (const use of usesOfDeclared(node, tree)) seeds.add(use);
      const isBody =
        node.parent.type === "ArrowFunctionExpression" && node.parent.body === node && node.parent.expression;
      if (!isBody && !isStatement(node)) continue;
      if (this.#tried.has(node)) return;
      this.#tried.add(node);
      levels--;
      const site = this.#at(node, seed);
      if (!site) continue;
      this.sites.push(this.#widen(site, node));
      return;
    }
  }
}

export function searchForInjections(requests: Requests, project: InjectionContext): InjectionSearch {
  const includes = includesOf(requests);
  const finder = new SiteFinder(new InjectionSources(requests, project));
  const isModule = (request: Request, imported: string) =>
    project.specifierBehind({ source: finder.sources.of(request), imported }) !== undefined;
  const seeds = seedsOf(requests, isModule);
  let offset = 0;
  try {
    finder.sites.push(...withSitesOf(finder.sources));
    for (const seed of seeds) {
      offset = seed.start;
      finder.search(seed, seeds);
    }
  } catch (error) {
    if (!(error instanceof OutOfSteps)) throw error;
    // What was found is not converted either, since an injection that was not found may overwrite its names.
    return { sites: [], stoppedAt: offset, includes };
  }
  const sorted = finder.sites.sort((a, b) => a.start - b.start || b.end - a.end);
  // Of nested sites the outermost counts, unless it does more than copying and an inner one does not.
  const exact = sorted.filter(({ doesMore }) => doesMore === undefined);
  const sites = sorted.filter((site) => exact.includes(site) || !exact.some((inner) => contains(site, inner)));
  const whole = { start: 0, end: requests.tree.text.length };
  const outermost = sites.filter((site, index) => !sites.slice(0, index).some((outer) => contains(outer, site)));
  return { sites: outermost.map((site) => (site.into === "eval" ? { region: whole, ...site } : site)), includes };
}
