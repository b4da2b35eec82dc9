import type { Requests } from "../imports/requests.js";
import {
  type FunctionNode,
  forEachChild,
  immediateCallOf,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
  unwrap,
  wrapped,
} from "../scope/nodes.js";
import type { Span } from "../types.js";
import { Accesses, readsAt } from "./accesses.js";
import {
  CALLING_METHODS,
  CHANGES_ARGUMENT,
  CHANGING_METHODS,
  CREATING_GLOBALS,
  PLAIN_GLOBALS,
  PRIMITIVE_METHODS,
  PURE_HELPERS,
  READING_GLOBALS,
  READING_METHODS,
} from "./known-pure.js";
import { calledBy, type Owner, Ownership } from "./ownership.js";
import type { Callee, LoadEffect, StateAccess } from "./types.js";

type ClassNode = NodeOf<"ClassDeclaration" | "ClassExpression">;

/** How deep calls are followed, and how many nodes one question may visit. */
const MAX_CALLS = 6;
const MAX_NODES = 20_000;

/** Finds what running a piece of code changes beyond the values that it, or its module, made. */
export class EffectFinder {
  readonly ownership: Ownership;
  /** Some code that was looked at calls a function that may run its arguments. */
  sawCall = false;
  /** The module has a top-level `await`. */
  sawAwait = false;
  readonly #annotated = new Set<number>();
  #found: LoadEffect[] = [];
  #observed = new Accesses();
  /** Whether changing the module's own state is harmless, as it is while that module loads. */
  #isLoading = true;
  readonly #running = new Set<Node>();
  readonly #getters = new Map<Node, ReturnType<typeof gettersOf>>();
  #budget = 0;

  constructor(readonly requests: Requests) {
    this.ownership = new Ownership(requests);
    const { comments, text } = requests.tree;
    for (const { value, end } of comments) {
      if (value.length > 40 || !/[@#]__(?:PURE|NO_SIDE_EFFECTS)__/.test(value)) continue;
      let at = end;
      for (; /[\s(]/.test(text[at] ?? ""); at++) this.#annotated.add(at);
      this.#annotated.add(at);
    }
  }

  /** The effects of a statement of the module. */
  ofStatement(node: Node): LoadEffect[] {
    return this.#collect(true, () => this.#visit(node));
  }

  /** The effects of calling a function, or constructing a class, from another module. */
  ofCalling(node: FunctionNode | ClassNode): LoadEffect[] {
    if (this.#annotated.has(node.start) || this.#annotated.has(parentOf(node).start)) return [];
    return this.#collect(false, () => this.#enter(node, [], isFunction(node) ? "other" : "call", node));
  }

  /** The shared state that the code has read since this was last asked. */
  takeObserved(): StateAccess[] {
    const { list } = this.#observed;
    this.#observed = new Accesses();
    return list;
  }

  #observe(node: Node): void {
    for (const read of readsAt(node, this.ownership))
      if (read.root !== "own" || !this.#isLoading) this.#observed.add(read);
  }

  #collect(isLoading: boolean, look: () => void): LoadEffect[] {
    this.#found = [];
    this.#isLoading = isLoading;
    this.#budget = MAX_NODES;
    look();
    return this.#found;
  }

  #report(at: Span, visible: boolean, callee?: Callee): void {
    this.#found.push({ start: at.start, end: at.end, visible, callee });
  }

  readonly #visit = (node: Node): void => {
    if (this.#running.size > 0) {
      // One sure effect settles a called function.
      const last = this.#found.at(-1);
      if (last && !last.callee) return;
      if (--this.#budget < 0) return this.#report(node, false);
    }
    switch (node.type) {
      case "Identifier": {
        // What a function returns must not depend on when it is called.
        const variable = this.#isLoading ? undefined : this.requests.tree.top.variables?.get(node.name);
        if (variable && (this.ownership.sourcesOf(variable)?.length ?? 1) > 1) this.#report(node, false);
        return this.#observe(node);
      }
      case "MemberExpression":
        this.#get(node);
        break;
      case "Literal":
      case "ArrowFunctionExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ImportDeclaration":
      case "TSInterfaceDeclaration":
      case "TSTypeAliasDeclaration":
      case "TSTypeAnnotation":
        return;
      case "ClassDeclaration":
      case "ClassExpression":
        return this.#defineClass(node);
      case "CallExpression":
      case "NewExpression":
      case "TaggedTemplateExpression":
        this.#call(node, calledBy(node) as Node, node.type === "TaggedTemplateExpression" ? [] : node.arguments);
        break;
      case "Decorator":
        this.#call(node, unwrap(node.expression), []);
        break;
      case "AssignmentExpression":
        this.#write(node.left, node);
        break;
      case "ForInStatement":
      case "ForOfStatement":
        if (node.left.type !== "VariableDeclaration") this.#write(node.left, node.left);
        if (node.type === "ForOfStatement" && node.await) this.#await(node);
        break;
      case "UpdateExpression":
      case "UnaryExpression":
        if (node.type === "UpdateExpression" || node.operator === "delete") this.#write(node.argument, node);
        break;
      case "ThrowStatement":
        if (this.#running.size === 0) this.#report(node, true);
        return;
      case "AwaitExpression":
        this.#await(node);
        break;
      case "ImportExpression":
      case "WithStatement":
        this.#report(node, true);
        break;
    }
    forEachChild(node, this.#visit);
  };

  #await(node: Node): void {
    this.sawAwait ||= this.#running.size === 0;
    this.#report(node, true);
  }

  #isOwn(owner: Owner): boolean {
    return owner === "call" || (owner === "module" && this.#isLoading);
  }

  #write(target: Node, at: Node): void {
    const node = unwrap(target);
    if (node.type === "MemberExpression") {
      if (!this.#isOwn(this.ownership.ownerOf(node.object))) this.#report(at, true);
    } else if (node.type === "Identifier") {
      const variable = this.requests.tree.variableOf(node);
      const isModuleState = variable ? this.ownership.isModuleState(variable) : node.name === "exports";
      if (isModuleState ? !this.#isLoading : !variable) this.#report(at, true);
    } else if (node.type === "Property") this.#write(node.value, at);
    else if (node.type === "AssignmentPattern") this.#write(node.left, at);
    else forEachChild(node, (part) => this.#write(part, at));
  }

  /** Follows a getter of an object or a class of this module. */
  #get(node: NodeOf<"MemberExpression">): void {
    const holder = this.ownership.definitionOf(node.object);
    if (!this.#getters.has(holder)) this.#getters.set(holder, gettersOf(holder));
    const getter = this.#getters.get(holder)?.get(keyOf(node));
    if (!getter) return;
    this.sawCall = true;
    this.#follow(getter, [], this.ownership.ownerOf(node.object), node);
  }

  #defineClass(node: ClassNode): void {
    const { receiver } = this.ownership;
    for (const part of [...(node.decorators ?? []), node.superClass]) if (part) this.#visit(part);
    this.ownership.receiver = "call";
    for (const member of node.body.body) {
      if (member.type === "StaticBlock" || member.static) this.#visit(member);
      else if (member.type !== "TSIndexSignature")
        for (const part of [...(member.decorators ?? []), member.key]) this.#visit(part);
      if (member.type !== "MethodDefinition") continue;
      for (const parameter of member.value.params)
        for (const decorator of parameter.decorators ?? []) this.#visit(decorator);
    }
    this.ownership.receiver = receiver;
  }

  #call(node: Node, callee: Node, args: readonly Node[]): void {
    const { ownership, requests } = this;
    const request = requests.byNode.get(node);
    if (request?.kind === "require") return request.topLevel ? this.#observe(node) : this.#report(node, true);
    const foreign = ownership.calleeOf(callee);
    const called =
      foreign && node.type === "Decorator" && calledBy(callee) ? ownership.calleeOf(calledBy(callee) as Node) : foreign;
    if (ownership.isKnownPure(called)) return;

    const name = ownership.builtinOf(callee);
    const method = callee.type === "MemberExpression" ? (keyOf(callee) ?? "") : "";
    const isSimple =
      PLAIN_GLOBALS.has(name) || CREATING_GLOBALS.has(name) || READING_GLOBALS.has(name) || PURE_HELPERS.has(name);
    const changed = args[CHANGES_ARGUMENT.get(name) ?? -1];
    if (name === "Array.from" && args[1]) return this.#callBack(node, args[1]);
    if (isSimple || /^Math\.(?!random)/.test(name) || method === "bind" || PRIMITIVE_METHODS.has(method)) return;
    if (changed && this.#isOwn(ownership.ownerOf(changed))) return;

    const inline = callee.type === "MemberExpression" && method === "call" ? unwrap(callee.object) : callee;
    if (isFunction(inline) && immediateCallOf(inline) && !inline.async) {
      // Its body is followed, even if it is annotated: an ES5 class defines its methods there, and calls none.
      const before = this.#found.length;
      this.#run(inline, inline === callee ? args : args.slice(1), inline === callee ? "other" : ownership.receiver);
      if (this.#annotated.has(node.start)) this.#found.length = before;
      return;
    }

    this.sawCall = true;
    if (this.#annotated.has(node.start) || callee.type === "Super") return;
    const visible = isDiscarded(node);
    const definition = ownership.definitionOf(callee);
    const callback = args.find((argument) => isFunction(ownership.definitionOf(argument)));

    if (isFunction(definition) || definition.type === "ClassDeclaration" || definition.type === "ClassExpression") {
      this.#follow(definition, args, node.type === "NewExpression" ? "call" : "other", node);
    } else if (callee.type === "MemberExpression" && ownership.isPlain(callee.object)) {
      const isHarmless =
        READING_METHODS.has(method) || (CHANGING_METHODS.has(method) && this.#isOwn(ownership.ownerOf(callee.object)));
      if (!isHarmless) this.#report(node, visible);
      else if (CALLING_METHODS.has(method) && args[0]) this.#callBack(node, args[0]);
      else if (method.startsWith("replace") && callback) this.#callBack(node, callback);
    } else {
      this.#report(node, visible || changed !== undefined, foreign);
      if (foreign && CALLING_METHODS.has(method) && args[0]) this.#callBack(node, args[0]);
    }
  }

  #callBack(call: Node, callback: Node): void {
    this.#call(call, unwrap(callback), []);
  }

  /** What the function does is an effect of the call. */
  #follow(node: FunctionNode | ClassNode, args: readonly Node[], receiver: Owner, call: Node): void {
    const before = this.#found.length;
    this.#enter(node, args, receiver, call);
    for (const { callee } of this.#found.splice(before)) this.#report(call, isDiscarded(call), callee);
  }

  /** Follows a call into a function or constructor of this module. */
  #enter(node: FunctionNode | ClassNode, args: readonly Node[], receiver: Owner, call: Node): void {
    if (this.#running.has(node)) return;
    if (this.#running.size >= MAX_CALLS) return this.#report(call, false);
    this.#running.add(node);
    if (isFunction(node)) this.#run(node, args, receiver);
    else {
      if (node.superClass) this.#call(call, unwrap(node.superClass), []);
      const outer = this.ownership.receiver;
      this.ownership.receiver = receiver;
      for (const member of node.body.body) {
        if (member.type === "PropertyDefinition" && !member.static && member.value) this.#visit(member.value);
        if (member.type === "MethodDefinition" && member.kind === "constructor")
          this.#run(member.value as FunctionNode, args, receiver);
      }
      this.ownership.receiver = outer;
    }
    this.#running.delete(node);
  }

  #run(node: FunctionNode, args: readonly Node[], receiver: Owner): void {
    const { ownership } = this;
    const outer = ownership.receiver;
    const parameters = node.params.map((parameter) => this.requests.tree.variableOf(parameter));
    const owners = args.map((argument) => ownership.ownerOf(argument));
    for (const [index, variable] of parameters.entries())
      if (variable) ownership.parameters.set(variable, owners[index] ?? "other");
    if (node.type !== "ArrowFunctionExpression") ownership.receiver = receiver;
    for (const part of [...node.params, node.body]) if (part) this.#visit(part);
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

function gettersOf(holder: Node): Map<string | undefined, FunctionNode> | undefined {
  const isClass = holder.type === "ClassDeclaration" || holder.type === "ClassExpression";
  const members = holder.type === "ObjectExpression" ? holder.properties : isClass ? holder.body.body : [];
  const getters = members.flatMap((member) => ("kind" in member && member.kind === "get" ? member : []));
  return getters.length > 0 ? new Map(getters.map((each) => [keyOf(each), each.value as FunctionNode])) : undefined;
}
