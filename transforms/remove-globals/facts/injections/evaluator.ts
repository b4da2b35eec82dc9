// Constant folding over the names of a module's exports: it tells what a piece of code would copy, and runs none of it.

import type { Binding, Request, Span } from "../../../../src/sdk/index.js";
import { contains, GLOBAL_OBJECTS, NAMESPACE } from "../../../../src/sdk/index.js";
import type { Node } from "../../../../src/sdk/syntax.js";
import { forEachChild, identifiersOf, isFunction, Requests, Tree, Unreadable } from "../../../../src/sdk/syntax.js";
import { aidOfExport, aidOfGlobal, aidOfMethod, exportedNodeOf, globalAssignmentOf } from "./aids.js";
import { fold } from "./expressions.js";
import { returnsGlobalObject } from "./global-object.js";
import type { InjectionSources } from "./sources.js";
import { foldAll } from "./statements.js";
import { type Frame, GLOBAL, is, type Term, TooInvolved, truthOf, UNKNOWN } from "./terms.js";
import type { Aid, DeclaredNames, InjectedCopy, InjectionContext, InjectionSource } from "./types.js";
import { bindList, readVariable } from "./variables.js";

const MAX_STEPS = 2_000_000;
const MAX_CALLS = 16;
const MAX_TEXT = 4_000_000;

const isStrictAt = (node: Node, { requests, caller }: Frame): boolean => {
  for (let at: Node | null | undefined = node; at; at = at.parent) {
    const body = at.type === "Program" || at.type === "BlockStatement" ? (at.body as { directive?: unknown }[]) : [];
    if (at.type === "ClassBody" || body[0]?.directive === "use strict") return true;
  }
  return caller ? isStrictAt(caller.node, caller.frame) : requests.tree.program.sourceType === "module";
};

/** Follows one piece of code. Its fields say what the code does. */
export class Folder {
  /** Exports that become members of the global object, and variables that `eval` declares. */
  globals = new Map<string, InjectedCopy>();
  readonly locals = new Map<string, InjectedCopy>();
  readonly used = new Set<InjectionSource>();
  readonly aids: Aid[] = [];
  readonly spellings = new Set<string>();
  /** Members were enumerated or picked by a computed key, rather than named one by one. */
  isBulk = false;
  /** Globals that are set to anything but an export. */
  readonly otherGlobals = new Set<Term>();
  isBroken = false;
  isLive = false;
  /** `eval` was given text that does not parse. */
  hasBadText = false;
  doesMore: number | undefined;
  condition: number | undefined;
  /** Callbacks of promises that nothing has awaited. */
  pending = 0;
  /** How many conditions that cannot be decided enclose the current code. */
  doubts = 0;
  readonly arguments: Term[][] = [];
  readonly frame: Frame;
  readonly #frames = new Map<string, Frame>();
  #steps = 0;

  constructor(
    readonly span: Span,
    readonly sources: InjectionSources,
    readonly around: InjectionContext,
  ) {
    this.frame = { requests: sources.requests, values: new Map() };
    this.#frames.set(sources.requests.tree.path, this.frame);
  }

  step(): void {
    if (++this.#steps > MAX_STEPS) throw new TooInvolved();
  }

  #isHome(node: Node): boolean {
    let root = node;
    while (root.parent) root = root.parent;
    return root === this.frame.requests.tree.program;
  }

  covers(node: Node): boolean {
    return contains(this.span, node) && this.#isHome(node);
  }

  placeOf(node: Node): number {
    return this.#isHome(node) ? node.start : this.span.start;
  }

  /** The code does something that is no part of a hack. */
  other(node: Node): Term {
    this.doesMore ??= this.placeOf(node);
    return UNKNOWN;
  }

  /** Folds an initializer that stands outside the hack. One that does anything has no known value. */
  aside(compute: () => Term): Term {
    const { doesMore, globals } = this;
    Object.assign(this, { doesMore: undefined, globals: new Map() });
    const term = compute();
    const isQuiet = this.doesMore === undefined && this.globals.size === 0;
    Object.assign(this, { doesMore, globals });
    return isQuiet ? term : UNKNOWN;
  }

  /** Notes how the global object is spelled, and what the expression relies on. */
  meetGlobal(node: Node, frame: Frame): Term {
    const visit = (inner: Node): void => {
      if (inner.type !== "Identifier") forEachChild(inner, visit);
      else if (inner.parent && frame.requests.tree.variableOf(inner)) readVariable(this, inner, frame);
    };
    const name = node.type === "Identifier" && frame.requests.tree.isGlobal(node) ? node.name : "";
    this.spellings.add(GLOBAL_OBJECTS.includes(name) ? name : "globalThis");
    if (!name) visit(node);
    return GLOBAL;
  }

  moduleOf({ requests }: Frame, request: Request, binding?: Binding): Term {
    if (requests === this.frame.requests) return { is: "exports", source: this.sources.of(request, binding) };
    const module: Term = { is: "module", path: requests.tree.path, request: requests.indexOf(request) };
    return binding?.imported === "default" ? this.get(module, "default") : module;
  }

  /** `require(name)`, where the name is known. In another file, a relative one would mean something else. */
  named(specifier: string, kind: InjectionSource["kind"], frame: Frame): Term {
    const isHome = frame.requests.tree.path === this.frame.requests.tree.path;
    return isHome || !specifier.startsWith(".")
      ? { is: "exports", source: this.sources.named(specifier, kind) }
      : UNKNOWN;
  }

  ownExports(frame: Frame): Term {
    return frame.requests === this.frame.requests ? { is: "exports", source: this.sources.own() } : UNKNOWN;
  }

  /** An export that is a namespace stands for its module, once something looks into it. */
  opened(term: Term): Term {
    const specifier = is(term, "export") ? this.around.specifierBehind(term) : undefined;
    if (specifier === undefined || !is(term, "export")) return term;
    return { is: "exports", source: this.sources.named(specifier, term.source.kind) };
  }

  keysOf(object: Term, all = false): string[] | undefined {
    const term = this.opened(object);
    if (is(term, "record")) return [...term.entries.keys()];
    if (Array.isArray(term)) return Object.keys(term);
    if (!is(term, "exports")) return undefined;
    this.isBulk = true;
    this.used.add(term.source);
    return this.around.keysOf(term.source, all);
  }

  get(holder: Term, key: Term): Term {
    const object = this.opened(holder);
    if (typeof key !== "string" && typeof key !== "number") return UNKNOWN;
    if (Array.isArray(object) || typeof object === "string")
      return key === "length" ? object.length : /^\d+$/.test(`${key}`) ? object[Number(key)] : UNKNOWN;
    const name = String(key);
    if (is(object, "record")) return object.entries.get(name);
    if (is(object, "exports")) return { is: "export", source: object.source, imported: name };
    if (is(object, "module")) return this.#imported(object.path, object.request, name);
    if (!is(object, "builtin")) return UNKNOWN;
    if (object.name === "module" && name === "exports") return this.ownExports(this.frame);
    return { is: "builtin", name: `${object.name}.${name}` };
  }

  set(target: Term, key: Term, value: Term, at: Node): void {
    const object = is(target, "export") ? this.#definitionOf(target) : target;
    if (is(object, "record") && typeof key === "string" && this.doubts === 0) object.entries.set(key, value);
    else if (Array.isArray(object) && typeof key === "number" && key <= object.length) object[key] = value;
    else if (object === GLOBAL && typeof key === "string" && is(value, "export")) {
      this.globals.set(key, value);
      this.used.add(value.source);
    } else {
      if (object === GLOBAL && typeof key === "string") this.globals.delete(key);
      if (object === GLOBAL) this.otherGlobals.add(key);
      this.other(at);
    }
  }

  /** A declaration in the text of an `eval`. Only a `var` of sloppy code outlives the call, and no longer than its function. */
  declare(pattern: Node, frame: Frame, keyword: string): void {
    for (const id of identifiersOf(pattern)) {
      const value = readVariable(this, id, frame);
      if (!is(value, "export")) continue;
      this.locals.set(id.name, value);
      this.used.add(value.source);
      if (this.doubts > 0) this.condition ??= this.span.start;
      this.isBroken ||= keyword !== "var" || this.arguments.length > 0 || isStrictAt(id, frame);
    }
  }

  /** The results of the two arms; the same one twice where the test can be decided. */
  branch<T>(test: Node, frame: Frame, yes: () => T, no: () => T): [T, T] {
    const truth = truthOf(fold(this, test, frame));
    if (truth === undefined) return this.either(test, yes, no);
    const result = truth ? yes() : no();
    return [result, result];
  }

  either<T>(at: Node, yes: () => T, no: () => T): [T, T] {
    const before = this.globals;
    const follow = (arm: () => T) => {
      this.globals = new Map();
      this.doubts++;
      const result = arm();
      this.doubts--;
      return { result, copies: this.globals };
    };
    const [first, second] = [follow(yes), follow(no)];
    const isInBoth = ([name, { source, imported }]: [string, InjectedCopy]) =>
      second.copies.get(name)?.source.specifier === source.specifier && second.copies.get(name)?.imported === imported;
    if (first.copies.size !== second.copies.size || ![...first.copies].every(isInBoth))
      this.condition ??= this.placeOf(at);
    for (const [name, copy] of [...second.copies, ...first.copies]) before.set(name, copy);
    this.globals = before;
    return [first.result, second.result];
  }

  /** The function behind `object.key(…)`, where the object may be a class or a literal in another file. */
  methodOf(holder: Term, key: Term): Term {
    const object = this.opened(holder);
    if (object === GLOBAL && typeof key === "string") return this.globalFunction(key) ?? UNKNOWN;
    const isValue = is(object, "export") || (is(object, "exports") && object.source.isDefault);
    if (!isValue) return this.get(object, key);
    const member = this.get(object, key);
    if (is(this.#definitionOf(member), "function")) return member;
    const definition = this.#definitionOf(object);
    return is(definition, "record") ? this.get(definition, key) : UNKNOWN;
  }

  /** `globalThis.importAll = …`, in any file. */
  globalFunction(name: string): Term {
    const origin = this.around.originOfGlobal(name);
    const frame = origin && this.#frameOf(origin);
    const assignment = frame && globalAssignmentOf(frame.requests.tree, name);
    if (!frame || !assignment) return undefined;
    this.aids.push(aidOfGlobal(assignment, name, frame.requests.tree));
    return this.aside(() => fold(this, assignment.right, frame));
  }

  call(callee: Term, args: Term[], at: Node): Term {
    const fn = this.#definitionOf(callee);
    if (is(fn, "builtin") && fn.name === "Boolean") return truthOf(args[0]) ?? UNKNOWN;
    if (!is(fn, "function") || !fn.node.body || fn.node.generator || fn.node.async) return this.other(at);
    if (this.arguments.length >= MAX_CALLS) throw new TooInvolved();
    const { node } = fn;
    if (returnsGlobalObject(node, fn.frame.requests.tree)) {
      this.spellings.add("globalThis");
      return GLOBAL;
    }
    const method = fn.frame.caller ? undefined : aidOfMethod(node, fn.frame.requests.tree);
    if (method && !this.aids.some(({ path, span }) => path === method.path && span.start === method.span.start))
      this.aids.push(method);
    const frame: Frame = { ...fn.frame, values: new Map(), parent: fn.frame };
    this.arguments.push(node.type === "ArrowFunctionExpression" ? (this.arguments.at(-1) ?? []) : args);
    bindList(this, node.params, args, frame);
    const body = node.body as Node;
    const completion =
      body.type === "BlockStatement" ? foldAll(this, body.body, frame) : { value: fold(this, body, frame) };
    this.arguments.pop();
    return completion && "value" in completion ? completion.value : undefined;
  }

  /** Folds the text that a direct `eval` is given. */
  foldText(text: string, from: Frame, node: Node): Term {
    this.#steps += MAX_STEPS * (text.length / MAX_TEXT) + 100;
    try {
      // It keeps the file's path, so that a `require` in it means the same.
      const tree = Object.assign(Tree.of("text.cjs", text), { path: from.requests.tree.path });
      foldAll(this, tree.program.body, {
        requests: new Requests(tree),
        values: new Map(),
        caller: { frame: from, node },
      });
      return UNKNOWN;
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.hasBadText = true;
      return this.other(node);
    }
  }

  /** What an import is, as its own file declares it. */
  #definitionOf(term: Term): Term {
    if (is(term, "module")) return this.#imported(term.path, term.request, NAMESPACE);
    if (!is(term, "export") && !is(term, "exports")) return term;
    const { request, isDefault } = term.source;
    const name = is(term, "export") ? term.imported : isDefault ? "default" : NAMESPACE;
    return this.#imported(this.frame.requests.tree.path, request ?? term.source, name);
  }

  #frameOf(origin: DeclaredNames): Frame {
    const frame = this.#frames.get(origin.path) ?? { requests: this.sources.read(origin), values: new Map() };
    this.#frames.set(origin.path, frame);
    return frame;
  }

  #imported(path: string, request: number | InjectionSource, name: string): Term {
    const origin = this.around.originOf(path, request, name);
    if (!origin) return UNKNOWN;
    const frame = this.#frameOf(origin);
    const { tree } = frame.requests;
    const node = exportedNodeOf(tree, origin.name);
    if (node && isFunction(node)) this.aids.push(aidOfExport(node, origin.name, tree));
    return node ? this.aside(() => fold(this, node, frame)) : UNKNOWN;
  }
}
