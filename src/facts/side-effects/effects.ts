// What a module's own code does, as it loads, that others could notice.
//
// A module may be skipped or loaded later only if its top-level code changes nothing but values that it made:
//
//   const sizes = new Map(); sizes.set("small", 1);   // no effect: the map is this module's own
//   globalThis.sizes = sizes;                         // an effect
//   export const theme = createTheme(sizes);          // an effect, unless `createTheme` turns out to be pure
//
// The walk visits what the ECMAScript specification's ExecuteModule evaluates. That is every statement, but no body of
// a function until it is called (`calls.ts`). Of a class it is what ClassDefinitionEvaluation runs: the heritage,
// computed keys and static parts, and also decorators. `ownership.ts` says who made a value, and
// `graph/execution/effects.ts` decides the calls into other modules.
import type { Requests } from "../imports/requests.js";
import {
  dottedName,
  type FunctionNode,
  forEachChild,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
  spanOf,
  unwrap,
} from "../scope/nodes.js";
import { asCheck, CallFollower } from "./calls.js";
import { EffectLog } from "./effect-log.js";
import { OWN, Ownership } from "./ownership.js";
import type { LoadEffect, OwnIf } from "./types.js";
import { type ClassNode, calledBy, isClass } from "./values.js";

/** How many nodes one question may visit in the functions that it follows. */
const MAX_NODES = 20_000;

/** A function that depends on more other functions than this is hardly ever pure, and is not looked at further. */
const MAX_CONDITIONS = 32;

/** Finds what running a piece of code changes beyond the values that it, or its module, made. */
export class EffectFinder {
  readonly ownership: Ownership;
  readonly log: EffectLog;
  readonly #calls: CallFollower;
  readonly #getters = new Map<Node, ReturnType<typeof gettersOf>>();
  #budget = 0;

  constructor(readonly requests: Requests) {
    this.ownership = new Ownership(requests);
    this.log = new EffectLog(this.ownership);
    this.#calls = new CallFollower(this.ownership, this.log, this.#visit);
  }

  /** The effects of a statement of the module. */
  ofStatement(node: Node): LoadEffect[] {
    this.#budget = MAX_NODES;
    // A function that throws on bad arguments is still called for its result.
    return this.#collect(undefined, () => this.#visit(node)).filter(({ unless }) => unless?.kind !== "used");
  }

  /** The effects of calling a function, or constructing a class, from another module. */
  ofCalling(node: FunctionNode | ClassNode): LoadEffect[] {
    this.#budget = MAX_NODES;
    const args = isFunction(node) ? givenArguments(node.params.length) : [];
    const effects = this.#collect(node, () =>
      this.#calls.enter(node, args, [{ kind: "own", parameter: "this" }], node),
    );
    const isAnnotated = this.#calls.isAnnotated(node) || this.#calls.isAnnotated(parentOf(node));
    return isAnnotated && effects.length > 0
      ? [{ ...spanOf(node), visible: false, unless: { kind: "used" } }]
      : effects;
  }

  /** Code that reads the environment and may throw is there to validate it. */
  #collect(entry: Node | undefined, look: () => void): LoadEffect[] {
    const effects = this.log.collect(entry, look);
    return this.log.sawEnvironment ? effects.map((effect) => ({ ...effect, unless: asCheck(effect.unless) })) : effects;
  }

  readonly #visit = (node: Node): void => {
    if (this.#calls.running.size > 0) {
      // One sure effect settles a called function.
      const last = this.log.found.at(-1);
      if (last && !last.unless) return;
      const isTooOpen = this.ownership.entry !== undefined && this.log.found.length > MAX_CONDITIONS;
      if (--this.#budget < 0 || isTooOpen) return this.log.report(node, false);
    }
    switch (node.type) {
      case "Identifier": {
        // What a function returns must not depend on when it is called.
        const { ownership } = this;
        const variable = ownership.entry && node.parent ? this.requests.tree.variableOf(node) : undefined;
        // The function's own variables are neither shared nor changed by others.
        if (variable && !ownership.isModuleState(variable)) return;
        if (variable && (ownership.sourcesOf(variable)?.length ?? 1) > 1) this.log.report(node, false);
        return this.log.observe(node);
      }
      case "MemberExpression":
        this.log.sawEnvironment ||= isEnvironment(node);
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
      case "TSTypeParameterDeclaration":
      case "TSTypeParameterInstantiation":
        return;
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSTypeAssertion":
        return this.#visit(node.expression);
      case "ClassDeclaration":
      case "ClassExpression":
        return this.#defineClass(node);
      case "CallExpression":
      case "NewExpression":
      case "TaggedTemplateExpression":
        this.#calls.call({
          node,
          callee: calledBy(node) as Node,
          args: node.type === "TaggedTemplateExpression" ? [] : node.arguments,
          constructs: node.type === "NewExpression",
        });
        break;
      case "Decorator":
        // It is given the class that is being defined, or parts of it.
        this.#calls.call({ node, callee: unwrap(node.expression), args: [], owners: [OWN, OWN, OWN] });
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
        this.log.report(node, true, this.#calls.running.size === 0 ? undefined : { kind: "used" });
        return;
      case "AwaitExpression":
        this.#await(node);
        break;
      case "ImportExpression":
      case "WithStatement":
        this.log.report(node, true);
        break;
    }
    forEachChild(node, this.#visit);
  };

  #await(node: Node): void {
    this.log.sawAwait ||= this.#calls.running.size === 0;
    this.log.report(node, true);
  }

  #write(target: Node, at: Node): void {
    const node = unwrap(target);
    if (node.type === "MemberExpression") {
      this.log.change(at, this.ownership.ownIf(node.object));
    } else if (node.type === "Identifier") {
      const variable = this.requests.tree.variableOf(node);
      const isModuleState = variable ? this.ownership.isModuleState(variable) : node.name === "exports";
      if (isModuleState) this.log.change(at, this.ownership.entry ? null : OWN);
      else if (!variable) this.log.report(at, true);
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
    this.log.sawCall = true;
    this.#calls.follow(getter, [], this.ownership.ownIf(node.object), node);
  }

  #defineClass(node: ClassNode): void {
    const { receiver } = this.ownership;
    for (const part of [...(node.decorators ?? []), node.superClass]) if (part) this.#visit(part);
    this.ownership.receiver = OWN;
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
}

function gettersOf(holder: Node): Map<string | undefined, FunctionNode> | undefined {
  const members = holder.type === "ObjectExpression" ? holder.properties : isClass(holder) ? holder.body.body : [];
  const getters = members.flatMap((member) => ("kind" in member && member.kind === "get" ? member : []));
  return getters.length > 0 ? new Map(getters.map((each) => [keyOf(each), each.value as FunctionNode])) : undefined;
}

/** The arguments of a call from another module, which only that module can know the owners of. */
export const givenArguments = (length: number): OwnIf[] =>
  Array.from({ length }, (_, parameter) => [{ kind: "own", parameter }]);

/** Bundlers settle `NODE_ENV`, and libraries test it before they throw at a programmer's mistake. */
const isEnvironment = (node: Node): boolean =>
  keyOf(node) === "env" &&
  /^(?:process|import\.meta)\.env$/.test(dottedName(node)) &&
  keyOf(parentOf(node)) !== "NODE_ENV";
