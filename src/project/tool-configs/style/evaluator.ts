// The value of an expression in a config, told from its syntax tree. Nothing of the config is run: the evaluator knows
// literals, constants, spreads, and functions that only return an expression, and anything else is unknown.
import { join, resolve } from "node:path";
import type { ArrowFunctionExpression, CallExpression, Function as FunctionNode, Node } from "oxc-parser";
import { defineLazy, isRecord, lazy, spreadInto, UnreadCall, valueAt } from "./partial-values.js";

export type ConstantScope = Map<string, () => unknown>;

/** A function of the config, as the evaluator calls it. */
type Closure = (...args: unknown[]) => unknown;

/** These give back their one argument. */
const IDENTITY = /^(?:define\w*Config|freeze|__importDefault|__importStar|__toESM|_interopRequire\w+)$/;

/** For each file. It ends a recursion. */
const MAX_CALLS = 300;

export class ConfigEvaluator {
  #calls = 0;

  constructor(
    readonly load: (specifier: string) => unknown,
    readonly resolve: (specifier: string) => string | undefined,
  ) {}

  valueOf(node: Node | null | undefined, scope: ConstantScope): unknown {
    switch (node?.type) {
      case "Literal":
        return node.value;
      case "TemplateLiteral": {
        const holes = node.expressions.map((hole) => this.valueOf(hole, scope));
        if (!holes.every((hole) => typeof hole === "string")) return undefined;
        return node.quasis.map(({ value }, index) => value.cooked + (holes[index] ?? "")).join("");
      }
      case "Identifier":
        return node.name === "Infinity" ? Number.POSITIVE_INFINITY : scope.get(node.name)?.();
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSNonNullExpression":
      case "ChainExpression":
        return this.valueOf(node.expression, scope);
      case "AwaitExpression":
        return this.valueOf(node.argument, scope);
      case "LogicalExpression":
        return node.operator === "&&" ? undefined : (this.valueOf(node.left, scope) ?? this.valueOf(node.right, scope));
      case "ConditionalExpression": {
        const test = this.valueOf(node.test, scope);
        return typeof test === "boolean" ? this.valueOf(test ? node.consequent : node.alternate, scope) : undefined;
      }
      case "ArrayExpression":
        return this.#listOf(node.elements, scope);
      case "ObjectExpression": {
        const object = {};
        for (const item of node.properties) {
          if (item.type === "SpreadElement") spreadInto(object, this.valueOf(item.argument, scope));
          else defineLazy(object, this.#keyOf(item.key, item.computed, scope), () => this.valueOf(item.value, scope));
        }
        return object;
      }
      case "MemberExpression":
        return valueAt(this.valueOf(node.object, scope), this.#keyOf(node.property, node.computed, scope));
      case "CallExpression":
        return this.#resultOf(node, scope);
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration":
        return this.#closureOf(node, scope);
      default:
        return undefined;
    }
  }

  /** Adds the names of a declaration to a scope. */
  declare(node: Node, scope: ConstantScope): void {
    if (node.type === "FunctionDeclaration" && node.id) this.#bind(node.id, () => this.valueOf(node, scope), scope);
    if (node.type !== "VariableDeclaration") return;
    for (const { id, init } of node.declarations) this.#bind(id, () => this.valueOf(init, scope), scope);
  }

  #bind(pattern: Node, compute: () => unknown, scope: ConstantScope): void {
    const value = lazy(compute);
    if (pattern.type === "Identifier") scope.set(pattern.name, value);
    else if (pattern.type === "AssignmentPattern")
      this.#bind(pattern.left, () => value() ?? this.valueOf(pattern.right, scope), scope);
    else if (pattern.type === "ObjectPattern") {
      for (const item of pattern.properties) {
        if (item.type === "RestElement") this.#bind(item.argument, value, scope);
        else this.#bind(item.value, () => valueAt(value(), this.#keyOf(item.key, item.computed, scope)), scope);
      }
    }
  }

  #keyOf(key: Node, isComputed: boolean, scope: ConstantScope): string {
    const name = key.type === "Identifier" && !isComputed ? key.name : this.valueOf(key, scope);
    return typeof name === "string" || typeof name === "number" ? String(name) : "";
  }

  #listOf(elements: readonly (Node | null)[], scope: ConstantScope): unknown[] {
    return elements.flatMap((element) =>
      element?.type === "SpreadElement" ? this.valueOf(element.argument, scope) : [this.valueOf(element, scope)],
    );
  }

  /** Only a body of declarations and one `return` is followed. */
  #closureOf({ params, body }: ArrowFunctionExpression | FunctionNode, outer: ConstantScope): Closure | undefined {
    const statements = body?.type === "BlockStatement" ? body.body : [];
    const last = statements.at(-1);
    const declarations = statements.slice(0, -1);
    if (!declarations.every(({ type }) => type.endsWith("Declaration"))) return undefined;
    const result = last?.type === "ReturnStatement" ? last.argument : body;
    return (...args) => {
      if (++this.#calls > MAX_CALLS) return undefined;
      const scope = new Map(outer);
      for (const [index, param] of params.entries()) {
        if (param.type === "RestElement") this.#bind(param.argument, () => args.slice(index), scope);
        else this.#bind(param, () => args[index], scope);
      }
      for (const declaration of declarations) this.declare(declaration, scope);
      return this.valueOf(result, scope);
    };
  }

  #resultOf({ callee, arguments: given }: CallExpression, scope: ConstantScope): unknown {
    const isMethod = callee.type === "MemberExpression";
    const name = isMethod ? this.#keyOf(callee.property, callee.computed, scope) : this.#keyOf(callee, false, scope);
    const owner = isMethod && callee.object.type === "Identifier" ? callee.object.name : undefined;
    const receiver = lazy(() => (isMethod ? this.valueOf(callee.object, scope) : undefined));
    const args = this.#listOf(given, scope);
    const [first] = args;

    if (typeof first === "string" && args.every((each) => typeof each === "string")) {
      if (name === "require") return this.load(first);
      if (owner === "require" && name === "resolve") return this.resolve(first);
      if (name === "resolve" && args.length > 1) return resolve(...args);
      if (name === "join" && args.length > 1) return join(...args);
    }
    if (owner === "Object" && name === "assign") return args.reduce<object>(spreadInto, {});
    const list = receiver();
    if (Array.isArray(list)) {
      if (name === "concat") return list.concat(...args);
      if (name === "flat" || name === "filter") return list;
      if (name === "map" && typeof first === "function") return list.map((item) => first(item));
    }
    const closure = isMethod ? valueAt(list, name) : this.valueOf(callee, scope);
    const result = typeof closure === "function" ? closure(...args) : undefined;
    if (result !== undefined && !(result instanceof UnreadCall)) return result;
    const isIdentity = IDENTITY.test(name) && args.length === 1 && (isRecord(first) || Array.isArray(first));
    return isIdentity ? first : (result ?? new UnreadCall(name, args, receiver));
  }
}
