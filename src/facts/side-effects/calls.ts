// What a call does: nothing if it is known or annotated to be pure, else whatever the function that it enters does.
import {
  type FunctionNode,
  immediateCallOf,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
  unwrap,
  wrapped,
} from "../scope/nodes.js";
import type { EffectLog } from "./effect-log.js";
import {
  CALLING_METHODS,
  CALLS_ARGUMENT,
  CHANGES_ARGUMENT,
  CHANGING_METHODS,
  CREATING_GLOBALS,
  PLAIN_GLOBALS,
  PURE_HELPERS,
  READING_GLOBALS,
  READING_METHODS,
} from "./known-pure.js";
import { calledBy, type Owner, type Ownership } from "./ownership.js";

export type ClassNode = NodeOf<"ClassDeclaration" | "ClassExpression">;

/** How deep calls are followed. */
const MAX_CALLS = 6;

export class CallFollower {
  /** The functions and classes that are being followed. */
  readonly running = new Set<Node>();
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

  call(node: Node, callee: Node, args: readonly Node[]): void {
    const { ownership } = this;
    const request = ownership.requests.byNode.get(node);
    if (request?.kind === "require") return request.topLevel ? this.log.observe(node) : this.log.report(node, true);
    const foreign = ownership.calleeOf(callee);
    const called =
      foreign && node.type === "Decorator" && calledBy(callee) ? ownership.calleeOf(calledBy(callee) as Node) : foreign;
    // A call whose result is discarded is there for its effect, so no name and no annotation vouches for it.
    const visible = isDiscarded(node);
    if (ownership.isKnownPure(called) && !visible) return;

    const name = ownership.builtinOf(callee);
    const method = callee.type === "MemberExpression" ? (keyOf(callee) ?? "") : "";
    const isSimple =
      PLAIN_GLOBALS.has(name) || CREATING_GLOBALS.has(name) || READING_GLOBALS.has(name) || PURE_HELPERS.has(name);
    const changed = args[CHANGES_ARGUMENT.get(name) ?? -1];
    const mapper = args[CALLS_ARGUMENT.get(name) ?? -1];
    if (mapper && !ownership.isPlain(mapper)) return this.#callBack(node, mapper);
    const isBuiltin = isSimple || /^Math\.(?!random)/.test(name);
    if (!visible && (isBuiltin || ownership.bindsFunction(callee, args) || ownership.isPrimitiveMethod(callee))) return;
    if (changed && this.log.isOwn(ownership.ownerOf(changed))) return;

    const inline = callee.type === "MemberExpression" && method === "call" ? unwrap(callee.object) : callee;
    if (isFunction(inline) && immediateCallOf(inline) && !inline.async) {
      // Its body is followed, even if it is annotated: an ES5 class defines its methods there, and calls none.
      const before = this.log.found.length;
      this.#run(inline, inline === callee ? args : args.slice(1), inline === callee ? "other" : ownership.receiver);
      if (this.isAnnotated(node) && !visible) this.log.found.length = before;
      return;
    }

    this.log.sawCall = true;
    if ((this.isAnnotated(node) && !visible) || callee.type === "Super") return;
    const definition = ownership.definitionOf(callee);
    const callback = args.find((argument) => isFunction(ownership.definitionOf(argument)));

    if (isFunction(definition) || definition.type === "ClassDeclaration" || definition.type === "ClassExpression") {
      this.follow(definition, args, node.type === "NewExpression" ? "call" : "other", node);
    } else if (callee.type === "MemberExpression" && ownership.isPlain(callee.object)) {
      const isHarmless =
        READING_METHODS.has(method) ||
        (CHANGING_METHODS.has(method) && this.log.isOwn(ownership.ownerOf(callee.object)));
      if (!isHarmless) this.log.report(node, visible);
      else if (CALLING_METHODS.has(method) && args[0]) this.#callBack(node, args[0]);
      else if (method.startsWith("replace") && callback) this.#callBack(node, callback);
    } else {
      this.log.report(node, visible || changed !== undefined, foreign);
      if (foreign && CALLING_METHODS.has(method) && args[0]) this.#callBack(node, args[0]);
      else if (foreign && method.startsWith("replace") && callback) this.#callBack(node, callback);
    }
  }

  #callBack(call: Node, callback: Node): void {
    this.call(call, unwrap(callback), []);
  }

  /** What the function does is an effect of the call. */
  follow(node: FunctionNode | ClassNode, args: readonly Node[], receiver: Owner, call: Node): void {
    const before = this.log.found.length;
    this.enter(node, args, receiver, call);
    for (const { callee } of this.log.found.splice(before)) this.log.report(call, isDiscarded(call), callee);
  }

  /** Follows a call into a function or constructor of this module. */
  enter(node: FunctionNode | ClassNode, args: readonly Node[], receiver: Owner, call: Node): void {
    if (this.running.has(node)) return;
    if (this.running.size >= MAX_CALLS) return this.log.report(call, false);
    this.running.add(node);
    if (isFunction(node)) this.#run(node, args, receiver);
    else {
      if (node.superClass) this.call(call, unwrap(node.superClass), []);
      const outer = this.ownership.receiver;
      this.ownership.receiver = receiver;
      for (const member of node.body.body) {
        if (member.type === "PropertyDefinition" && !member.static && member.value) this.visit(member.value);
        if (member.type === "MethodDefinition" && member.kind === "constructor")
          this.#run(member.value as FunctionNode, args, receiver);
      }
      this.ownership.receiver = outer;
    }
    this.running.delete(node);
  }

  #run(node: FunctionNode, args: readonly Node[], receiver: Owner): void {
    const { ownership } = this;
    const outer = ownership.receiver;
    const parameters = node.params.map((parameter) => ownership.requests.tree.variableOf(parameter));
    const owners = args.map((argument) => ownership.ownerOf(argument));
    for (const [index, variable] of parameters.entries())
      if (variable) ownership.parameters.set(variable, owners[index] ?? "other");
    if (node.type !== "ArrowFunctionExpression") ownership.receiver = receiver;
    for (const part of [...node.params, node.body]) if (part) this.visit(part);
    for (const variable of parameters) if (variable) ownership.parameters.delete(variable);
    ownership.receiver = outer;
  }
}

/** `ready && start();` and `void start();` are call statements too. */
function isDiscarded(node: Node): boolean {
  const parent = parentOf(wrapped(node));
  if (parent.type === "ExpressionStatement") return true;
  const passesOn = /^(?:Logical|Sequence|Conditional|Unary)Expression$/.test(parent.type);
  return passesOn && isDiscarded(parent);
}
