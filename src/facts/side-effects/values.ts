// What the names and expressions of one file stand for, as far as its effects depend on that.
import { initializerOf } from "../exports/values.js";
import type { Requests } from "../imports/requests.js";
import type { FunctionNode, NodeOf } from "../scope/nodes.js";
import { chainOf, dottedName, forEachChild, isFunction, keyOf, type Node, parentOf, unwrap } from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import { isWrite } from "../scope/uses.js";
import { NAMESPACE } from "../types.js";
import { helperNameOf } from "./compiler-helpers.js";
import {
  CALLING_METHODS,
  CHANGING_METHODS,
  ELEMENT_METHODS,
  HOT_UPDATES,
  isKnownPure,
  PLAIN_GLOBALS,
  PRIMITIVE_METHODS,
  READING_METHODS,
} from "./known-pure.js";
import type { Callee } from "./types.js";

export const MAX_STEPS = 24;
export const PRIMITIVE = /^(?:Literal|TemplateLiteral|UnaryExpression|BinaryExpression)$/;
export const CREATING =
  /^(?:(?:Array|Object|Class|Function|ArrowFunction|New)Expression|(?:Class|Function|TS\w+)Declaration)$/;

export class FileValues {
  readonly #sources = new Map<Variable, Node[] | undefined>();

  constructor(readonly requests: Requests) {}

  /** Everything that is assigned to a variable; undefined if not all of it can be seen. */
  sourcesOf(variable: Variable): Node[] | undefined {
    if (!this.#sources.has(variable)) this.#sources.set(variable, findSources(variable));
    return this.#sources.get(variable);
  }

  /** The one expression or declaration that a name stands for; any other node is itself. */
  definitionOf(expression: Node): Node {
    let node = unwrap(expression);
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const variable = this.requests.tree.variableOf(node);
      const sources = variable && !this.requests.byVariable.has(variable) ? this.sourcesOf(variable) : undefined;
      if (sources?.length !== 1) break;
      node = unwrap(sources[0] as Node);
    }
    return node;
  }

  /** A global's dotted name, or a compiler helper's name. */
  builtinOf(callee: Node): string {
    const helper = helperNameOf(callee, this.requests);
    if (helper) return helper;
    const definition = this.definitionOf(callee);
    return this.requests.tree.isGlobal(definition) ? dottedName(definition) : "";
  }

  calleeOf(expression: Node, steps = 0): Callee | undefined {
    const { requests } = this;
    const { root, path } = chainOf(this.definitionOf(expression));
    if (steps > MAX_STEPS || !path.every((key) => key !== undefined)) return undefined;
    const variable = requests.tree.variableOf(root);
    const bound = variable && requests.byVariable.get(variable);
    const request = bound?.request ?? requests.byNode.get(root);
    if (request) {
      const first = bound && bound.binding.imported !== NAMESPACE ? [bound.binding.imported] : [];
      return { request: requests.indexOf(request), path: [...first, ...path] };
    }
    const called = calledBy(root);
    const inner = called
      ? this.calleeOf(called, steps + 1)
      : path.length > 0
        ? this.calleeOf(root, steps + 1)
        : undefined;
    return inner && { request: inner.request, path: [...inner.path, ...(called ? ["()"] : []), ...path] };
  }

  isKnownPure(callee: Callee | undefined): boolean {
    return callee !== undefined && isKnownPure(this.requests.list[callee.request]?.specifier ?? "", callee.path);
  }

  /** `key.toUpperCase`, unless the receiver is seen to be an object or an import, whose method could do anything. */
  isPrimitiveMethod(callee: Node): boolean {
    if (callee.type !== "MemberExpression" || !PRIMITIVE_METHODS.has(keyOf(callee) ?? "")) return false;
    const receiver = this.definitionOf(callee.object);
    if (receiver.type === "NewExpression") return this.builtinOf(receiver.callee) === "Date";
    return !CREATING.test(receiver.type) && (this.calleeOf(receiver)?.path.length ?? 2) > 1;
  }

  /** Whether a call is of `Function.prototype.bind`, and not of a container's or a keyboard's `bind`. */
  bindsFunction(callee: Node, [receiver]: readonly Node[]): boolean {
    if (callee.type !== "MemberExpression" || keyOf(callee) !== "bind") return false;
    const bound = this.definitionOf(callee.object);
    if (isFunction(bound) || /^(?:Function|\w+\.prototype)\./.test(this.builtinOf(callee))) return true;
    if (!receiver || bound.type === "ObjectExpression" || bound.type === "NewExpression") return false;
    // `console.log.bind(console)`, `handle.bind(this)`, `format.bind(null, "en")`
    const given = unwrap(receiver);
    const name = dottedName(given);
    if (bound.type === "MemberExpression" && name !== "" && dottedName(bound.object) === name) return true;
    return (
      given.type === "ThisExpression" || name === "undefined" || (given.type === "Literal" && given.raw === "null")
    );
  }

  /** A primitive, an array or a built-in collection: its methods are the language's own. */
  isPlain(expression: Node, steps = 0): boolean {
    const node = this.definitionOf(expression);
    if (node.type === "ArrayExpression" || PRIMITIVE.test(node.type)) return true;
    if (steps > MAX_STEPS) return false;
    if (node.type === "Identifier") return this.#isPlainParameter(node, steps);
    if (node.type === "ConditionalExpression")
      return this.isPlain(node.consequent, steps + 4) && this.isPlain(node.alternate, steps + 4);
    // `(process.env.HOSTS ?? "").split(",")`
    if (node.type === "LogicalExpression")
      return PRIMITIVE.test(unwrap(node.right).type) && this.isPlain(node.left, steps + 1);
    if (node.type === "MemberExpression") return this.builtinOf(node.object) === "process.env";
    const callee = calledBy(node);
    if (!callee) return false;
    const name = this.builtinOf(callee);
    if (PLAIN_GLOBALS.has(name) || name.startsWith("Math.")) return true;
    if (name === "Object.freeze" && "arguments" in node && node.arguments[0])
      return this.isPlain(node.arguments[0], steps + 1);
    const method = callee.type === "MemberExpression" ? (keyOf(callee) ?? "") : "";
    if (this.isPrimitiveMethod(callee)) return true;
    const keepsPlain = (READING_METHODS.has(method) || CHANGING_METHODS.has(method)) && !ELEMENT_METHODS.has(method);
    return keepsPlain && callee.type === "MemberExpression" && this.isPlain(callee.object, steps + 1);
  }

  /** The index, or a primitive element, that a list passes to a callback: `Object.keys(a).map((key, index) => …)`. */
  #isPlainParameter(node: Node, steps: number): boolean {
    const variable = this.requests.tree.variableOf(node);
    const [parameter] = variable?.identifiers ?? [];
    const callback = parameter?.parent;
    if (!variable || !callback || !isFunction(callback) || variable.references.some(isWrite)) return false;
    const call = parentOf(callback);
    if (call.type !== "CallExpression") return false;
    const index = (callback.params as Node[]).indexOf(parameter);
    const callee = unwrap(call.callee);
    if (this.builtinOf(callee) === "Array.from") return index === 1;
    if (callee.type !== "MemberExpression" || !CALLING_METHODS.has(keyOf(callee) ?? "")) return false;
    const element = keyOf(callee) === "reduce" ? 1 : 0;
    if (this.#holdsPrimitives(callee.object, steps + 1)) return index === element || index === element + 1;
    return index === 1 && keyOf(callee) === "map" && this.isPlain(callee.object, steps + 1);
  }

  #holdsPrimitives(list: Node, steps: number): boolean {
    const node = this.definitionOf(list);
    if (node.type === "ArrayExpression")
      return node.elements.length > 0 && node.elements.every((element) => PRIMITIVE.test(element?.type ?? ""));
    const callee = calledBy(node);
    if (callee?.type !== "MemberExpression" || steps > MAX_STEPS) return false;
    if (/^Object\.(?:keys|getOwnPropertyNames)$/.test(this.builtinOf(callee))) return true;
    const method = keyOf(callee) ?? "";
    if (method === "split") return this.isPlain(callee.object, steps + 1);
    return /^(?:filter|reverse|slice|sort|toSorted)$/.test(method) && this.#holdsPrimitives(callee.object, steps + 1);
  }

  /** `import.meta.hot.accept`, also where `import.meta.hot` has been given a name. */
  isHotUpdate(expression: Node): boolean {
    if (expression.type !== "MemberExpression") return false;
    const holder = this.definitionOf(expression.object);
    return holder.type === "MemberExpression" && HOT_UPDATES.test(`${dottedName(holder)}.${keyOf(expression)}`);
  }

  /** The one function that a function returns. */
  resultOf(node: Node): FunctionNode | undefined {
    const [only, other] = isFunction(node) && !node.async && !node.generator ? returnsOf(node) : [];
    const result = only && !other ? this.definitionOf(only) : undefined;
    return result && isFunction(result) ? result : undefined;
  }
}

export type ClassNode = NodeOf<"ClassDeclaration" | "ClassExpression">;

export const isClass = (node: Node): node is ClassNode =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

/** The expressions that a function returns. */
export function returnsOf({ body }: FunctionNode): Node[] {
  if (body?.type !== "BlockStatement") return body ? [body] : [];
  const found: Node[] = [];
  const visit = (node: Node): void => {
    if (node.type === "ReturnStatement" && node.argument) found.push(node.argument);
    else if (/(?:Statement|Case|Clause)$/.test(node.type)) forEachChild(node, visit);
  };
  visit(body);
  return found;
}

/** TypeScript's `this` parameter takes no argument. */
export const parametersOf = ({ params }: FunctionNode): Node[] =>
  params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");

export function calledBy(node: Node): Node | undefined {
  if (node.type === "TaggedTemplateExpression") return unwrap(node.tag);
  return node.type === "CallExpression" || node.type === "NewExpression" ? unwrap(node.callee) : undefined;
}

function findSources({ identifiers, references }: Variable): Node[] | undefined {
  const sources: Node[] = [];
  for (const identifier of identifiers) {
    const source = initializerOf(identifier);
    const declarator = parentOf(identifier);
    const isEmpty =
      declarator.type === "VariableDeclarator" && !/^For(?:In|Of)/.test(declarator.parent?.parent?.type ?? "");
    if (source ? source.path.length > 0 : !isEmpty) return undefined;
    if (source && !/^TS(?:DeclareFunction|Interface|TypeAlias)/.test(source.node.type)) sources.push(source.node);
    // `declare const window: Window` is a global, whatever it looks like.
    if (!source && (declarator.parent as { declare?: boolean }).declare) return undefined;
  }
  for (const { node } of references.filter(isWrite)) {
    const write = parentOf(node);
    if (write.type === "AssignmentExpression") sources.push(write.right);
    else if (write.type === "UpdateExpression") sources.push(write);
    else return undefined;
  }
  return sources;
}
