// What a call does: nothing if it is known or annotated to be pure, else whatever the function that it enters does.
import { type FunctionNode, immediateCallOf, isFunction, keyOf, type Node, unwrap } from "../scope/nodes.js";
import { isAccessedByConstructor, methodOf } from "./classes.js";
import { isDiscarded } from "./discarded.js";
import type { EffectLog } from "./effect-log.js";
import {
  CALLING_METHODS,
  CALLS_ARGUMENT,
  CHANGES_ARGUMENT,
  CHANGING_METHODS,
  CREATING_GLOBALS,
  callsInitializer,
  PLAIN_GLOBALS,
  PURE_HELPERS,
  READING_GLOBALS,
  READING_METHODS,
  setsPrototype,
} from "./known-pure.js";
import { allOwn, type Ownership } from "./ownership.js";
import type { Condition, OwnIf } from "./types.js";
import { type ClassNode, calledBy, isClass } from "./values.js";

/** A call, or a step of one such as the call of a callback or of a base class. */
interface Invocation {
  node: Node;
  callee: Node;
  args: readonly Node[];
  /** Who owns the arguments, where they are not written out. */
  owners?: OwnIf[];
  constructs?: boolean;
  /** It constructs the base class of the class that is being constructed. */
  isBase?: boolean;
}

/** How deep calls are followed. */
const MAX_CALLS = 6;

export class CallFollower {
  /** The functions and classes that are being followed. */
  readonly running = new Set<Node>();
  /** The classes of each object that is constructed, subclass first. The object is known by its receiver. */
  readonly #instances = new Map<OwnIf, ClassNode[]>();
  /** The offsets at which code may start that a comment marks as pure. */
  readonly #annotated = new Set<number>();

  /** `visit` looks for effects in the code that a call runs. */
  constructor(
    readonly ownership: Ownership,
    readonly log: EffectLog,
    readonly visit: (node: Node) => void,
  ) {
    const { comments, text } = ownership.requests.tree;
    for (const { value, end } of comments) {
      if (value.length > 40 || !/[@#]__(?:PURE|NO_SIDE_EFFECTS)__/.test(value)) continue;
      let at = end;
      for (; /[\s(]/.test(text[at] ?? ""); at++) this.#annotated.add(at);
      this.#annotated.add(at);
    }
  }

  isAnnotated({ start }: Node): boolean {
    return this.#annotated.has(start);
  }

  call(invocation: Invocation): void {
    const { node, callee, args, constructs, isBase } = invocation;
    const { ownership, log } = this;
    const request = ownership.requests.byNode.get(node);
    if (request?.kind === "require") return request.topLevel ? log.observe(node) : log.report(node, true);
    // A call whose result is discarded is there for its effect, so no name and no annotation vouches for it.
    const visible = isDiscarded(node);
    const foreign = ownership.calleeOf(callee);
    if ((ownership.isKnownPure(foreign) && !visible) || ownership.isHotUpdate(callee)) return;
    if (this.#callBuiltin(invocation, visible)) return;
    if (foreign && args[0] && setsPrototype(ownership.requests.list[foreign.request]?.specifier ?? "", foreign.path))
      return log.change(node, ownership.ownIf(args[0]));

    const owners = () => invocation.owners ?? ownership.ownIfEach(args);
    const method = callee.type === "MemberExpression" ? (keyOf(callee) ?? "") : "";
    const isVouchedFor = this.isAnnotated(node) && !visible;
    const inline = callee.type === "MemberExpression" && method === "call" ? unwrap(callee.object) : callee;
    if (isFunction(inline) && immediateCallOf(inline) && !inline.async) {
      // Its body is followed, even if it is annotated: an ES5 class defines its methods there, and calls none.
      const before = log.found.length;
      if (inline === callee) this.#run(inline, owners(), null);
      else this.#run(inline, owners().slice(1), owners()[0] ?? null);
      if (isVouchedFor) log.found.length = before;
      return;
    }

    log.sawCall = true;
    if (isVouchedFor || callee.type === "Super") return;
    const own = this.#methodOfInstance(callee);
    if (own) {
      // A subclass in another module could replace the method.
      if (ownership.entry) log.report(node, visible, { kind: "unextended" });
      return this.follow(own, owners(), ownership.receiver, node);
    }
    // In `@Tag("a")`, what `Tag` returns is called.
    const factory = calledBy(callee);
    const definition =
      (factory && ownership.resultOf(ownership.definitionOf(factory))) ?? ownership.definitionOf(callee);
    if (isFunction(definition) || isClass(definition)) {
      this.follow(definition, owners(), isBase ? ownership.receiver : constructs ? [] : null, node);
    } else if (callee.type === "MemberExpression" && ownership.isPlain(callee.object)) {
      if (CHANGING_METHODS.has(method)) log.change(node, ownership.ownIf(callee.object), visible);
      else if (!READING_METHODS.has(method)) log.report(node, visible);
      this.#callBackOf(method, invocation);
    } else if (!foreign) log.report(node, visible);
    else if (!visible && callsInitializer(ownership.requests.list[foreign.request]?.specifier ?? "", foreign.path)) {
      if (args[0]) this.#callBack(node, args[0]);
    } else {
      const call = {
        ...foreign,
        args: owners(),
        constructs: constructs || undefined,
        isBase,
        isDiscarded: visible || undefined,
        checks: (visible && this.running.size === 0) || undefined,
      };
      log.report(node, visible, { kind: "pure", call });
      this.#callBackOf(method, invocation);
    }
  }

  /** False if it is no function of the language whose doings are known. */
  #callBuiltin({ node, callee, args }: Invocation, visible: boolean): boolean {
    const { ownership } = this;
    const name = ownership.builtinOf(callee);
    const changed = args[CHANGES_ARGUMENT.get(name) ?? -1];
    const mapper = args[CALLS_ARGUMENT.get(name) ?? -1];
    if (changed) {
      const ownIf = ownership.ownIf(name === "Reflect.defineMetadata" ? decoratedBy(changed) : changed);
      this.log.sawCall ||= ownIf?.length !== 0;
      this.log.change(node, ownIf);
      return true;
    }
    if (mapper && !ownership.isPlain(mapper)) this.#callBack(node, mapper);
    if (visible) return false;
    const isListed = [PLAIN_GLOBALS, CREATING_GLOBALS, READING_GLOBALS, PURE_HELPERS].some((list) => list.has(name));
    return (
      isListed ||
      /^Math\.(?!random)/.test(name) ||
      ownership.bindsFunction(callee, args) ||
      ownership.isPrimitiveMethod(callee)
    );
  }

  /** Follows the function that a method of a list or a string calls. */
  #callBackOf(method: string, { node, args: [first, second] }: Invocation): void {
    const { ownership } = this;
    if (method.startsWith("replace") && second && isFunction(ownership.definitionOf(second)))
      this.#callBack(node, second);
    if (!CALLING_METHODS.has(method) || !first) return;
    const reducer = method === "reduce" && second ? ownership.definitionOf(first) : undefined;
    if (!reducer || !isFunction(reducer)) return this.#callBack(node, first);
    // The accumulator is the initial value, and then whatever the callback returns.
    const initial = ownership.ownIf(second as Node);
    this.#callBack(node, first, [allOwn([initial, ownership.ownIfReturned(reducer, [initial])])]);
  }

  #callBack(node: Node, callback: Node, owners: OwnIf[] = []): void {
    this.call({ node, callee: unwrap(callback), args: [], owners });
  }

  /** What the function does is an effect of the call. */
  follow(node: FunctionNode | ClassNode, args: readonly OwnIf[], receiver: OwnIf, call: Node): void {
    const { log } = this;
    const { changes } = log;
    const before = log.found.length;
    this.enter(node, args, receiver, call);
    const visible = isDiscarded(call);
    // A statement that changes nothing can only be there to throw.
    const checks = visible && this.running.size === 0 && log.changes === changes;
    for (const { unless } of log.found.splice(before)) log.report(call, visible, checks ? asCheck(unless) : unless);
  }

  /** Follows a call into a function or constructor of this module. */
  enter(node: FunctionNode | ClassNode, args: readonly OwnIf[], receiver: OwnIf, call: Node): void {
    if (this.running.has(node)) return;
    if (this.running.size >= MAX_CALLS) return this.log.report(call, false);
    this.running.add(node);
    if (isFunction(node)) this.#run(node, args, receiver);
    else this.#construct(node, args, this.#instances.has(receiver) ? receiver : [], call);
    this.running.delete(node);
  }

  #construct(node: ClassNode, args: readonly OwnIf[], instance: OwnIf, call: Node): void {
    const outer = this.ownership.receiver;
    this.ownership.receiver = instance;
    this.#instances.set(instance, [...(this.#instances.get(instance) ?? []), node]);
    if (node.superClass)
      this.call({ node: call, callee: unwrap(node.superClass), args: [], constructs: true, isBase: true });
    for (const member of node.body.body) {
      if (member.type === "PropertyDefinition" && !member.static && member.value) this.visit(member.value);
      if (member.type !== "MethodDefinition" || member.static) continue;
      if (member.kind === "constructor") this.#run(member.value as FunctionNode, args, instance);
      else if (member.kind !== "method" && isAccessedByConstructor(node, keyOf(member)))
        this.#run(member.value as FunctionNode, [], instance);
    }
    this.ownership.receiver = outer;
  }

  /** The method that `this.name` is, while an object is being constructed. */
  #methodOfInstance(callee: Node): FunctionNode | undefined {
    if (callee.type !== "MemberExpression" || callee.object.type !== "ThisExpression") return undefined;
    return methodOf(this.#instances.get(this.ownership.receiver) ?? [], keyOf(callee));
  }

  #run(node: FunctionNode, args: readonly OwnIf[], receiver: OwnIf): void {
    this.ownership.withArguments(node, args, receiver, () => {
      for (const part of [...node.params, node.body]) if (part) this.visit(part);
    });
  }
}

/** What a condition becomes where a throw counts as an effect. */
export function asCheck(condition: Condition | undefined): Condition | undefined {
  if (condition?.kind === "pure") return { kind: "pure", call: { ...condition.call, checks: true } };
  return condition?.kind === "used" ? undefined : condition;
}

/** A decorator reaches its class as `target.constructor`, and its method as `descriptor.value`. */
function decoratedBy(target: Node): Node {
  const node = unwrap(target);
  return node.type === "MemberExpression" && /^(?:constructor|value)$/.test(keyOf(node) ?? "") ? node.object : node;
}
