// Finds the code that copies exports: from each use of a whole module outwards, until a statement folds to copies.
import { contains, NAMESPACE, type Request, type Role, type Span } from "../../../../src/sdk/index.js";
import type { LazyFact, Node, NodeOf, Requests } from "../../../../src/sdk/syntax.js";
import {
  dottedName,
  immediateCallOf,
  isFunction,
  keyOf,
  parentOf,
  roleOf,
  spanOf,
  unwrap,
} from "../../../../src/sdk/syntax.js";
import { Folder } from "./evaluator.js";
import { fold } from "./expressions.js";
import { InjectionSources } from "./sources.js";
import { foldAll } from "./statements.js";
import { is, TooInvolved } from "./terms.js";
import type { InjectionContext, InjectionSite, InjectionSource } from "./types.js";

/** How many statements outwards from a use are tried, and how many before an `eval` may build its text. */
const MAX_LEVELS = 6;
const MAX_RUN = 4;

const isStatement = (node: Node): boolean =>
  /Statement$|^VariableDeclaration$/.test(node.type) && node.type !== "BlockStatement";

function siblingsOf(node: Node): readonly Node[] | undefined {
  const parent = parentOf(node);
  return parent.type === "Program" || parent.type === "BlockStatement" ? parent.body : undefined;
}

export const WHOLE_ROLES: ReadonlySet<Role> = new Set(["read", "argument", "inspect", "computed", "shorthand"]);

type IsModule = (request: Request, name: string) => boolean;

/** Where a module may be used whole. */
function seedsOf({ tree, byVariable, byNode }: Requests, isModule: IsModule): Set<Node> {
  const seeds = new Set<Node>();
  for (const [{ references }, { request, binding }] of byVariable) {
    const { imported } = binding;
    if (imported !== NAMESPACE && imported !== "default" && !isModule(request, imported)) continue;
    for (const { node, context } of references) {
      if (context !== "code") continue;
      const member = imported === NAMESPACE && roleOf(node) === "member" ? keyOf(parentOf(node)) : undefined;
      const whole = member !== undefined && isModule(request, member) ? parentOf(node) : node;
      if (WHOLE_ROLES.has(roleOf(whole))) seeds.add(node);
    }
  }
  for (const name of ["eval", "require", "exports", "module"]) {
    for (const { node, context } of tree.free.get(name) ?? []) {
      if (context !== "code") continue;
      const whole = name === "exports" ? node : parentOf(node);
      if (name === "eval" || (!byNode.get(whole)?.declarator && !/^(?:member|write)$/.test(roleOf(whole))))
        seeds.add(node);
    }
  }
  for (const node of tree.walk.sites) if (node.type === "ImportExpression") seeds.add(node);
  return seeds;
}

/** What decides whether a site runs. For an `eval`, only what stands between it and its function counts. */
function placeIn(site: InjectionSite, node: Node): void {
  site.isTopLevel = parentOf(node).type === "Program";
  for (let child = node, at = node.parent; at; child = at, at = at.parent) {
    if (isFunction(at)) {
      if (site.into === "eval") site.region = spanOf(at.body as Node);
      if (site.into === "eval") return;
      if (immediateCallOf(at)) continue;
      const named = at.parent?.type === "VariableDeclarator" ? at.parent : at;
      const top = named === at ? parentOf(at) : parentOf(parentOf(named));
      if (/^(?:Program|Export)/.test(top.type) && named.id?.type === "Identifier") site.within = named.id.name;
      else site.condition ??= at.start;
      return;
    }
    const exit = siblingsOf(child)?.find((each) => each.end <= child.start && mayReturn(each));
    const isBranch = /^(?:If|Try|Switch|For|While|DoWhile|Conditional|Logical|Property|Labeled)/.test(at.type);
    if (isBranch || (exit && site.into === "global")) site.condition ??= (exit ?? at).start;
  }
}

function mayReturn(node: Node | null): boolean {
  if (node?.type === "IfStatement") return mayReturn(node.consequent) || mayReturn(node.alternate);
  return node?.type === "BlockStatement" ? node.body.some(mayReturn) : node?.type === "ReturnStatement";
}

class SiteFinder {
  readonly sites: InjectionSite[] = [];
  readonly sources: InjectionSources;
  readonly #tried = new Set<Node>();

  constructor(
    readonly requests: Requests,
    readonly around: InjectionContext,
  ) {
    this.sources = new InjectionSources(requests);
  }

  #attempt(span: Span, follow: (folder: Folder) => void, around = this.around): InjectionSite | undefined {
    const folder = new Folder(span, this.sources, around);
    try {
      follow(folder);
    } catch (error) {
      // A text that doubles in a loop soon gets too long for a string.
      if (!(error instanceof TooInvolved || error instanceof RangeError)) throw error;
      folder.doesMore ??= span.start;
    }
    if (folder.hasBadText && around === this.around) {
      // `var default = …` is a syntax error, so this never worked; the other names are what was meant.
      const keysOf: InjectionContext["keysOf"] = (...query) =>
        around.keysOf(...query).filter((key) => key !== "default");
      const site = this.#attempt(span, follow, { ...around, keysOf });
      return site && { ...site, isBroken: true };
    }
    const { globals, locals, spellings, used, pending } = folder;
    // `global[key] = wrap(module[key])` injects the names, although not the exports.
    const isWrapped = (source: InjectionSource) =>
      around.keysOf(source, false).some((key) => folder.otherGlobals.has(key));
    const isGlobal = globals.size > 0 || [...used].some(isWrapped);
    if (!folder.isBulk || used.size === 0 || (!isGlobal && locals.size === 0)) return undefined;
    return {
      ...spanOf(span),
      into: isGlobal ? "global" : "eval",
      copies: new Map(
        [...(isGlobal ? globals : locals)].map(([name, { source, imported }]) => [name, { source, imported }]),
      ),
      sources: [...used],
      aids: folder.aids.filter((aid) => aid.path !== this.requests.tree.path || !contains(span, aid.span)),
      holder: (spellings.size === 1 && [...spellings][0]) || "globalThis",
      doesMore: folder.doesMore ?? (pending > 0 || (isGlobal && locals.size > 0) ? span.start : undefined),
      condition: folder.condition,
      isBroken: folder.isBroken,
      isLive: folder.isLive,
    };
  }

  #statements(run: readonly Node[]): InjectionSite | undefined {
    const span = { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 };
    return this.#attempt(span, (folder) => {
      if (foldAll(folder, run, folder.frame)) folder.doesMore ??= span.start;
    });
  }

  /** `Object.assign(globalThis, math, { debug: true })` loses only its modules. */
  #withoutLiterals(statement: Node): InjectionSite | undefined {
    const call = statement.type === "ExpressionStatement" ? unwrap(statement.expression) : undefined;
    if (call?.type !== "CallExpression" || dottedName(call.callee) !== "Object.assign") return undefined;
    const keysOf = (node: Node) => (node.type === "ObjectExpression" ? node.properties.map(keyOf) : [undefined]);
    const cuts: Span[] = [];
    const site = this.#attempt(statement, (folder) => {
      const [target, ...rest] = call.arguments as [Node, ...Node[]];
      const object = fold(folder, target, folder.frame);
      for (const [index, argument] of rest.entries()) {
        const keys = keysOf(argument);
        const term = keys.includes(undefined) ? fold(folder, argument, folder.frame) : undefined;
        if (term === undefined) for (const key of keys) folder.globals.delete(key as string);
        else cuts.push({ start: call.arguments[index]?.end ?? 0, end: argument.end });
        for (const key of term === undefined ? [] : (folder.keysOf(term) ?? [undefined]))
          folder.set(object, key, folder.get(term, key), argument);
      }
    });
    return site?.doesMore === undefined ? site && { ...site, cuts, aids: [] } : undefined;
  }

  /** `import("m").then(importAll)` where it is not simply awaited. */
  #chained(seed: Node): InjectionSite | undefined {
    const call = parentOf(parentOf(seed));
    if (seed.type !== "ImportExpression" || call?.type !== "CallExpression" || keyOf(call.callee) !== "then")
      return undefined;
    if (call.callee !== seed.parent) return undefined;
    let statement: Node = call;
    while (!isStatement(statement) && statement.parent) statement = statement.parent;
    const holder = parentOf(call);
    if (holder.type === "AwaitExpression" && holder.parent === statement) return undefined;
    const site = this.#attempt({ start: seed.end, end: call.end }, (folder) => {
      fold(folder, call, folder.frame);
      folder.pending--;
    });
    if (!site) return undefined;
    const next = parentOf(holder);
    const callback = next?.type === "CallExpression" && keyOf(holder) === "then" ? next.arguments[0] : undefined;
    const isAlone = holder === statement && statement.type === "ExpressionStatement";
    const ignoresResult = callback
      ? isFunction(callback) && callback.params.length === 0
      : /^(?:catch|finally)$/.test(keyOf(holder) ?? "");
    if (!isAlone && !ignoresResult) site.doesMore ??= holder.start;
    placeIn(site, statement);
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
    placeIn(site, outermost);
    if (!siblingsOf(outermost) && site.condition === undefined) site.doesMore ??= site.start;
    return site;
  }

  #at(node: Node, seed: Node): InjectionSite | undefined {
    if (!isStatement(node)) return this.#attempt(node, (folder) => fold(folder, node, folder.frame));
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
    const { tree } = this.requests;
    let levels = chained ? 0 : MAX_LEVELS;
    for (let node = seed; node.parent && levels > 0; node = node.parent) {
      if (node.type === "VariableDeclarator" || node.type === "FunctionDeclaration") {
        const ids =
          node.id?.type === "ObjectPattern"
            ? node.id.properties.map((each) => ("argument" in each ? each.argument : each))
            : [node.id];
        for (const id of ids)
          for (const each of (id && tree.variableOf(id)?.references) ?? [])
            if (each.context === "code") seeds.add(each.node);
      }
      const isBody =
        node.parent.type === "ArrowFunctionExpression" && node.parent.expression && node.parent.body === node;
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

  addWith(node: NodeOf<"WithStatement">): void {
    const folder = new Folder(node.object, this.sources, this.around);
    const object = folder.opened(fold(folder, node.object, folder.frame));
    if (!is(object, "exports")) return;
    const { source } = object;
    const { body } = node;
    const isLexical = (each: Node) =>
      /^(?:Class|Function)Declaration$/.test(each.type) || (each.type === "VariableDeclaration" && each.kind !== "var");
    const text = this.requests.tree.textOf(body);
    // A declaration cannot be the body of a `with` that stays.
    const isUnderHack = this.sites.some(({ into, end }) => into === "with" && end === node.start);
    this.sites.push({
      start: node.start,
      end: body.start,
      into: "with",
      copies: new Map(this.around.keysOf(source, true).map((imported) => [imported, { source, imported }])),
      sources: [source],
      aids: folder.aids,
      holder: "globalThis",
      doesMore: folder.doesMore,
      condition: siblingsOf(node) || isUnderHack ? undefined : parentOf(node).start,
      isBroken: false,
      region: spanOf(body),
      // Indentation inside a template is part of its value.
      canUnwrap:
        body.type === "BlockStatement" &&
        !body.body.some(isLexical) &&
        !text.split("\n").some((line) => /\\\r?$/.test(line) || line.split("`").length % 2 === 0),
    });
  }
}

/** A file's hacks, in source order. */
function sitesIn(requests: Requests, around: InjectionContext): InjectionSite[] {
  const finder = new SiteFinder(requests, around);
  const seeds = seedsOf(
    requests,
    (request, imported) => around.specifierBehind({ source: finder.sources.of(request), imported }) !== undefined,
  );
  for (const seed of seeds) finder.search(seed, seeds);
  const withs = requests.tree.walk.sites.filter((node) => node.type === "WithStatement");
  for (const node of withs.sort((a, b) => a.start - b.start)) finder.addWith(node);
  const sorted = finder.sites.sort((a, b) => a.start - b.start || b.end - a.end);
  // Code that does more around a hack is no hack itself; otherwise the outermost one stands for those in it.
  const sites = sorted.filter(
    (site) =>
      site.doesMore === undefined || !sorted.some((inner) => inner.doesMore === undefined && contains(site, inner)),
  );
  const whole = { start: 0, end: requests.tree.text.length };
  return sites
    .filter((site, index) => !sites.slice(0, index).some((outer) => contains(outer, site)))
    .map((site) => (site.into === "eval" ? { region: whole, ...site } : site));
}

export const injectionReader =
  (around: InjectionContext): LazyFact<InjectionSite[]> =>
  (_tree, requests) =>
    sitesIn(requests, around);
