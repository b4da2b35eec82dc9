// A partial evaluator, which tells what a piece of code would copy without running any of the project's code. It knows
// the names of a module's exports, and treats their values as opaque labels. If `math` exports `add`, then for
//
//   for (const key of Object.keys(math)) globalThis[key] = math[key];
//
// `Object.keys(math)` is `["add"]`, the loop is unrolled, and the assignment is recorded as "the global `add` gets the
// export `add`". Anything that it cannot model, such as a call of `console.log`, is recorded in `doesMore`.

import type { Binding, Request, Span } from "../../../../src/sdk/index.js";
import { contains, GLOBAL_OBJECTS } from "../../../../src/sdk/index.js";
import type { Node, NodeOf } from "../../../../src/sdk/syntax.js";
import { descendantsOf } from "../nodes.js";
import type { InjectedCopy, InjectionHelper, InjectionSource } from "../types.js";
import { definitionOf, importedValueOf } from "./definitions.js";
import { evaluate } from "./expressions.js";
import type { InjectionSources } from "./sources.js";
import { type Frame, GLOBAL, is, type Term, truthOf, UNKNOWN } from "./terms.js";
import { readVariable } from "./variables.js";

type Arm<T> = (arm: Node | null) => T;

/** Evaluates one piece of code. Its fields say what the code does. */
export class Evaluator {
  /** Exports that become members of the global object, and variables that `eval` declares. */
  globals = new Map<string, InjectedCopy>();
  readonly locals = new Map<string, InjectedCopy>();
  readonly used = new Set<InjectionSource>();
  readonly helpers: InjectionHelper[] = [];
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
  undecidedTests = 0;
  readonly arguments: Term[][] = [];
  readonly frame: Frame;
  /** The outermost frame of each file, by its path. */
  readonly frames = new Map<string, Frame>();

  constructor(
    readonly span: Span,
    readonly sources: InjectionSources,
    /** Leaves the key `default` out of a module's keys. */
    readonly skipsDefault = false,
  ) {
    this.frame = { requests: sources.requests, values: new Map() };
    this.frames.set(sources.requests.tree.path, this.frame);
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

  /** The code does something that is no part of an injection. */
  unsupported(node: Node): Term {
    this.doesMore ??= this.placeOf(node);
    return UNKNOWN;
  }

  /** Evaluates an initializer that stands outside the injection. If it has any effect, its value is unknown. */
  withoutEffects(compute: () => Term): Term {
    const { doesMore, globals } = this;
    Object.assign(this, { doesMore: undefined, globals: new Map() });
    const term = compute();
    const isQuiet = this.doesMore === undefined && this.globals.size === 0;
    Object.assign(this, { doesMore, globals });
    return isQuiet ? term : UNKNOWN;
  }

  /** Notes how the global object is spelled, and what the expression relies on. */
  globalObject(node: Node, frame: Frame): Term {
    const name = node.type === "Identifier" && frame.requests.tree.isGlobal(node) ? node.name : "";
    this.spellings.add(GLOBAL_OBJECTS.includes(name) ? name : "globalThis");
    for (const inner of name ? [] : descendantsOf(node))
      if (inner.type === "Identifier" && inner.parent && frame.requests.tree.variableOf(inner))
        readVariable(this, inner, frame);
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
    if (!isHome && specifier.startsWith(".")) return UNKNOWN;
    return { is: "exports", source: this.sources.named(specifier, kind) };
  }

  ownExports(frame: Frame): Term {
    return frame.requests === this.frame.requests ? { is: "exports", source: this.sources.own() } : UNKNOWN;
  }

  /** An export that is a namespace stands for its module, once something looks into it. */
  opened(term: Term): Term {
    const specifier = is(term, "export") ? this.sources.project.specifierBehind(term) : undefined;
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
    return this.sources.keysOf(term.source, all).filter((key) => key !== "default" || !this.skipsDefault);
  }

  entriesOf(object: Term): [string, Term][] | undefined {
    return this.keysOf(object)?.map((key) => [key, this.get(object, key)]);
  }

  has(object: Term, key: Term): Term {
    return typeof key === "string" ? (this.keysOf(object, true)?.includes(key) ?? UNKNOWN) : UNKNOWN;
  }

  get(holder: Term, key: Term): Term {
    const object = this.opened(holder);
    if (typeof key !== "string" && typeof key !== "number") return UNKNOWN;
    if (Array.isArray(object) || typeof object === "string")
      return key === "length" ? object.length : /^\d+$/.test(`${key}`) ? object[Number(key)] : UNKNOWN;
    const name = String(key);
    if (is(object, "record")) return object.entries.get(name);
    if (is(object, "exports")) return { is: "export", source: object.source, imported: name };
    if (is(object, "module")) return importedValueOf(this, object.path, object.request, name);
    if (!is(object, "builtin")) return UNKNOWN;
    if (object.name === "module" && name === "exports") return this.ownExports(this.frame);
    return { is: "builtin", name: `${object.name}.${name}` };
  }

  set(target: Term, key: Term, value: Term, at: Node): void {
    const object = is(target, "export") ? definitionOf(this, target) : target;
    if (is(object, "record") && typeof key === "string" && this.undecidedTests === 0) object.entries.set(key, value);
    else if (Array.isArray(object) && typeof key === "number" && key <= object.length) object[key] = value;
    else if (object === GLOBAL && typeof key === "string" && is(value, "export")) {
      this.globals.set(key, value);
      this.used.add(value.source);
    } else {
      if (object === GLOBAL && typeof key === "string") this.globals.delete(key);
      if (object === GLOBAL) this.otherGlobals.add(key);
      this.unsupported(at);
    }
  }

  /** The results of the two arms; the same one twice where the test can be decided. */
  branch<T>(node: NodeOf<"IfStatement" | "ConditionalExpression">, frame: Frame, run: Arm<T>): [T, T] {
    const truth = truthOf(evaluate(this, node.test, frame));
    if (truth === undefined) return this.either(node.test, node.consequent, node.alternate, run);
    const result = run(truth ? node.consequent : node.alternate);
    return [result, result];
  }

  /** Evaluates both arms of an undecidable test. Unless they copy the same, the injection is conditional. */
  either<T>(at: Node, yes: Node, no: Node | null, run: Arm<T>): [T, T] {
    const before = this.globals;
    const follow = (arm: Node | null) => {
      this.globals = new Map();
      this.undecidedTests++;
      const result = run(arm);
      this.undecidedTests--;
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
}
