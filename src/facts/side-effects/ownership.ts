import { initializerOf } from "../exports/values.js";
import type { Requests } from "../imports/requests.js";
import {
  chainOf,
  dottedName,
  immediateCallOf,
  isFunction,
  keyOf,
  type Node,
  parentOf,
  unwrap,
} from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import { isWrite } from "../scope/uses.js";
import { NAMESPACE } from "../types.js";
import { helperNameOf } from "./compiler-helpers.js";
import {
  CHANGES_ARGUMENT,
  CHANGING_METHODS,
  CREATING_GLOBALS,
  ELEMENT_METHODS,
  isKnownPure,
  PLAIN_GLOBALS,
  PRIMITIVE_METHODS,
  READING_METHODS,
} from "./known-pure.js";
import type { Callee } from "./types.js";

/** Who made a value: the running function, its module, or someone else. */
export type Owner = "call" | "module" | "other";

const MAX_STEPS = 24;
const PRIMITIVE = /^(?:Literal|TemplateLiteral|UnaryExpression|BinaryExpression)$/;
const CREATING =
  /^(?:(?:Array|Object|Class|Function|ArrowFunction|New)Expression|(?:Class|Function|TS\w+)Declaration)$/;

const weakest = (owners: readonly Owner[]): Owner =>
  owners.includes("other") ? "other" : owners.includes("module") ? "module" : "call";

/** Where the values in one file come from, as far as its effects depend on that. */
export class Ownership {
  /** Parameters of the functions that are being followed. */
  readonly parameters = new Map<Variable, Owner>();
  /** The owner of `this`. */
  receiver: Owner = "module";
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

  ownerOf(expression: Node, seen = new Set<Variable>()): Owner {
    const node = unwrap(expression);
    const ownerOf = (inner: Node) => this.ownerOf(inner, seen);
    if (/^(?:module|exports|module\.exports)$/.test(dottedName(node)) && this.requests.tree.isGlobal(node))
      return "module";
    switch (node.type) {
      case "Identifier": {
        const variable = this.requests.tree.variableOf(node);
        return variable ? this.#ownerOfVariable(variable, seen) : "other";
      }
      case "ThisExpression":
        return this.receiver;
      case "AssignmentExpression":
        return ownerOf(node.right);
      case "LogicalExpression":
        // `E || (E = {})` and `exports.E || (exports.E = {})` start a compiled enum.
        if (isDefaulting(node.left, node.right) && node.left.type === "MemberExpression")
          return ownerOf(node.left.object);
        return weakest([ownerOf(node.left), ownerOf(node.right)]);
      case "ConditionalExpression":
        return weakest([ownerOf(node.consequent), ownerOf(node.alternate)]);
      case "MemberExpression": {
        const holder = this.definitionOf(node.object);
        const key = keyOf(node);
        const property =
          holder.type === "ObjectExpression" ? holder.properties.findLast((part) => keyOf(part) === key) : undefined;
        if (property?.type === "Property" && key !== undefined)
          return weakest([ownerOf(node.object), ownerOf(property.value)]);
        return key === "prototype" ? ownerOf(node.object) : "other";
      }
      case "CallExpression":
      case "TaggedTemplateExpression": {
        const callee = calledBy(node) as Node;
        const name = this.builtinOf(callee);
        const changed = "arguments" in node ? node.arguments[CHANGES_ARGUMENT.get(name) ?? -1] : undefined;
        if (changed) return ownerOf(changed);
        const last = isFunction(callee) && callee.body?.type === "BlockStatement" ? callee.body.body.at(-1) : undefined;
        if (last?.type === "ReturnStatement" && last.argument) return ownerOf(last.argument);
        return CREATING_GLOBALS.has(name) || this.isPlain(node) || this.isKnownPure(this.calleeOf(callee))
          ? "call"
          : "other";
      }
      default:
        return CREATING.test(node.type) || PRIMITIVE.test(node.type) ? "call" : "other";
    }
  }

  #ownerOfVariable(variable: Variable, seen: Set<Variable>): Owner {
    if (seen.has(variable)) return "call";
    if (seen.size > MAX_STEPS) return "other";
    seen.add(variable);
    const sources = this.sourcesOf(variable);
    if (!sources) return this.parameters.get(variable) ?? "other";
    return weakest([
      this.isModuleState(variable) ? "module" : "call",
      ...sources.map((source) => this.ownerOf(source, seen)),
    ]);
  }

  /** The variable outlives the function that is being followed. */
  isModuleState({ scope }: Variable): boolean {
    for (let node: Node | null | undefined = scope.node; node; node = node.parent) {
      if (isFunction(node) && !immediateCallOf(node)) return false;
    }
    return true;
  }
}

export function calledBy(node: Node): Node | undefined {
  if (node.type === "TaggedTemplateExpression") return unwrap(node.tag);
  return node.type === "CallExpression" || node.type === "NewExpression" ? unwrap(node.callee) : undefined;
}

const isDefaulting = (left: Node, right: Node): boolean =>
  right.type === "AssignmentExpression" && dottedName(left) !== "" && dottedName(left) === dottedName(right.left);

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
