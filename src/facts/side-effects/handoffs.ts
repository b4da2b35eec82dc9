// Where a function goes when it is passed along, and whether anything may call it on the way.
//
//   const Row = () => <List />;
//   export default wrap(Row);
//
// `List` is read at load time only if `wrap` calls `Row`. The value is traced through variables, objects, closures and
// this file's functions. Where it is given to another module's function, that is noted for the graph to decide.
import { contains } from "../../source/position.js";
import {
  chainOf,
  findNode,
  identifiersOf,
  isFunction,
  keyOf,
  type Node,
  type NodeOf,
  parentOf,
  unwrap,
  wrapped,
} from "../scope/nodes.js";
import type { Variable } from "../scope/scope.js";
import { roleOf } from "../scope/uses.js";
import { CALLS_ARGUMENT, CHANGES_ARGUMENT, CREATING_GLOBALS, PLAIN_GLOBALS, PRIMITIVE_METHODS } from "./known-pure.js";
import { partsOf } from "./mentions.js";
import type { Handoff } from "./types.js";
import { type ClassNode, CREATING, calledBy, type FileValues, isClass, parametersOf } from "./values.js";

const MAX_NODES = 400;
const STORING_METHODS = /^(?:add|push|set|unshift)$/;

/** The value becomes, or becomes part of, the value of these. */
const CARRIES =
  /^(?:(?:Array|Object|Logical|Conditional|Sequence|JSX)Expression(?:Container)?|JSX\w+|SpreadElement|ClassBody)$/;
/** These look at the value, or export it, and pass nothing on. */
const DROPS = /^(?:(?:Unary|Binary)Expression|TemplateLiteral|(?:Expression|If|ForIn|Throw)Statement|Export\w+)$/;

/** The outermost function around a node that is not running. Only a call of that can reach the node. */
export function dormantFunctionAround(node: Node, running: ReadonlySet<Node> = new Set()): Node | undefined {
  let found: Node | undefined;
  for (let at = node.parent; at && !running.has(at); at = at.parent) if (isFunction(at)) found = at;
  return found;
}

const isStoringCall = (callee: Node): callee is NodeOf<"MemberExpression"> =>
  callee.type === "MemberExpression" && STORING_METHODS.test(keyOf(callee) ?? "");

/** One trace of one value. Each method says whether the value is still sure not to be called. */
export class HandoffTracer {
  readonly handoffs: Handoff[] = [];
  readonly #running = new Set<Node>();
  /** The running functions that a wrapper returned. What they put on their argument stays with the decorated class. */
  readonly #results = new Set<Node>();
  readonly #seen = new Set<Node>();

  /** The top-level `names` are being defined, and their definitions already mention the value. */
  constructor(
    readonly values: FileValues,
    readonly names: readonly string[] = [],
  ) {}

  /** Traces an argument into a function or class. With `isCalledAgain`, the function that it returns runs too. */
  traceArgument(callee: Node, index: number, isCalledAgain: boolean): boolean {
    const method = isClass(callee)
      ? callee.body.body.find((each) => "kind" in each && each.kind === "constructor")
      : undefined;
    const node = method && "value" in method ? (method.value as Node) : callee;
    if (!isFunction(node)) return isClass(callee) && !callee.superClass;
    const result = isCalledAgain ? this.values.resultOf(node) : node;
    if (!result || this.values.requests.tree.free.get("arguments")?.some((each) => contains(node, each.node)))
      return false;
    this.#running.add(node).add(result);
    if (isCalledAgain) this.#results.add(result);
    const parameters = parametersOf(node);
    const last = parameters.at(-1);
    const parameter = parameters[index] ?? (last?.type === "RestElement" ? last : undefined);
    if (parameter?.type === "TSParameterProperty")
      return this.#tracePattern(parameter.parameter) && this.#traceReceiver(parameter);
    return !parameter || this.#tracePattern(parameter);
  }

  trace(start: Node): boolean {
    const node = wrapped(dormantFunctionAround(start, this.#running) ?? start);
    if (this.#seen.has(node)) return true;
    if (this.#seen.add(node).size > MAX_NODES) return false;
    if (isClass(node) && !this.#traceDecorators(node)) return false;
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration")
      return !node.id || this.#tracePattern(node.id);
    const parent = parentOf(node);
    switch (parent.type) {
      case "MemberExpression":
        return parent.object !== node || roleOf(parent) === "write" || this.trace(parent);
      case "CallExpression":
      case "NewExpression":
        return parent.callee === node ? isMethodOfText(unwrap(node)) : this.#traceIntoCall(parent, node);
      case "VariableDeclarator":
        return this.#tracePattern(parent.id);
      case "AssignmentExpression":
        return parent.left === node || (this.#store(parent.left) && this.trace(parent));
      case "Property":
      case "MethodDefinition":
        return parent.kind !== "get" && this.trace(parentOf(parent));
      case "PropertyDefinition":
        return this.trace(parentOf(parent));
      case "ClassDeclaration":
      case "ClassExpression":
        return this.trace(parent);
      case "ReturnStatement":
      case "ArrowFunctionExpression":
        // The caller traces the result.
        return true;
      default:
        return DROPS.test(parent.type) || (CARRIES.test(parent.type) && this.trace(parent));
    }
  }

  #tracePattern(pattern: Node): boolean {
    return identifiersOf(pattern).every((identifier) =>
      this.#traceVariable(this.values.requests.tree.variableOf(identifier)),
    );
  }

  #traceVariable(variable: Variable | undefined): boolean {
    if (!variable) return false;
    if (variable.scope === this.values.requests.tree.top)
      return this.names.includes(variable.name) || this.#storeIn(variable);
    return variable.references.every(({ node, context }) => context !== "code" || this.trace(node));
  }

  #traceReceiver(inside: Node): boolean {
    const owner = [...this.#running].findLast(
      (each) => each.type !== "ArrowFunctionExpression" && contains(each, inside),
    );
    const { receivers } = this.values.requests.tree.walk;
    return owner !== undefined && receivers.every((each) => each.owner !== owner || this.trace(each.node));
  }

  /** The value is put into an object, so it goes wherever that goes. */
  #store(target: Node): boolean {
    const { root } = chainOf(target);
    if (root.type === "ThisExpression") return this.#traceReceiver(root);
    const { values } = this;
    const variable = values.requests.tree.variableOf(root);
    if (variable && this.#seen.has(root)) return true;
    // The object must have no other name, through which the value could be reached unseen.
    const [source, other] = (variable ? values.sourcesOf(variable) : [root])?.map(unwrap) ?? [];
    const called = source && calledBy(source);
    const isMadeHere =
      source &&
      !other &&
      (called && source.type !== "NewExpression"
        ? this.#seen.has(wrapped(source)) || values.isKnownPure(values.calleeOf(called))
        : CREATING.test(source.type));
    if (!variable) return isMadeHere === true;
    const isDecorated = this.#results.has(variable.scope.node) && !source;
    return (isMadeHere || isDecorated || this.names.includes(variable.name)) && this.#traceVariable(variable);
  }

  /** A top-level registry keeps the value until some other function takes it out. */
  #storeIn(variable: Variable): boolean {
    const { tree, byVariable } = this.values.requests;
    const uses = variable.references.filter(({ node, context }) => {
      const access = parentOf(node);
      return (
        context === "code" &&
        access.type !== "ExportSpecifier" &&
        !isStoringCall(access) &&
        roleOf(node) !== "patch" &&
        roleOf(access) !== "write"
      );
    });
    if (byVariable.has(variable) || uses.some(({ node }) => !dormantFunctionAround(node))) return false;
    const parts = partsOf(tree).filter((part) => uses.some(({ node }) => contains(part.node, node)));
    this.handoffs.push({ storedIn: variable.name, readers: parts.flatMap(({ names }) => names) });
    return parts.every(({ names }) => names.length > 0);
  }

  #traceIntoCall(call: NodeOf<"CallExpression" | "NewExpression">, argument: Node): boolean {
    const callee = unwrap(call.callee);
    const index = (call.arguments as Node[]).indexOf(argument);
    const name = this.values.builtinOf(callee);
    const changed = call.arguments[CHANGES_ARGUMENT.get(name) ?? -1];
    if (changed) return this.#store(changed) && this.trace(call);
    if (PLAIN_GLOBALS.has(name) || CREATING_GLOBALS.has(name) || /^Reflect\.\w+Metadata$/.test(name))
      return CALLS_ARGUMENT.get(name) !== index && this.trace(call);
    if (isStoringCall(callee) && this.values.isPlain(callee.object)) return this.#store(callee.object);
    if (call.arguments.slice(0, index + 1).some(({ type }) => type === "SpreadElement")) return false;

    const outer = parentOf(wrapped(call));
    if (outer.type === "Decorator") return this.#handOff(callee, index, true) && this.trace(classAround(outer));
    const isCalledAgain = calledBy(outer) === call;
    return this.#handOff(callee, index, isCalledAgain) && this.trace(isCalledAgain ? outer : call);
  }

  #handOff(callee: Node, index: number, isCalledAgain: boolean): boolean {
    const { values } = this;
    const foreign = values.calleeOf(callee);
    if (foreign) {
      if (!values.isKnownPure(foreign)) this.handoffs.push({ callee: foreign, index, isCalledAgain });
      return true;
    }
    const factory = calledBy(callee);
    const definition = factory ? values.resultOf(values.definitionOf(factory)) : values.definitionOf(callee);
    return definition !== undefined && this.traceArgument(definition, index, isCalledAgain);
  }

  /** A class is given to its decorators, and is `this` in its static parts. */
  #traceDecorators(node: ClassNode): boolean {
    const members = node.body.body;
    const statics = members.filter(
      (each) => each.type === "StaticBlock" || (each.type === "PropertyDefinition" && each.static),
    );
    if (statics.some((member) => findNode(member, ({ type }) => type === "ThisExpression"))) return false;
    const parameters = members.flatMap((member) => (member.type === "MethodDefinition" ? member.value.params : []));
    const decorators = [node, ...members, ...parameters].flatMap(
      (each) => ("decorators" in each && each.decorators) || [],
    );
    // A method's decorator gets the prototype first, and the method's descriptor third.
    return decorators.every(({ expression }) =>
      [0, 2].every((index) => this.#handOff(unwrap(expression), index, false)),
    );
  }
}

function classAround(node: Node): Node {
  return isClass(node) ? node : classAround(parentOf(node));
}

/** `view.displayName.replace(…)` calls nothing of `view`. */
function isMethodOfText(callee: Node): boolean {
  const { path } = chainOf(callee);
  return PRIMITIVE_METHODS.has(path.at(-1) ?? "") || /^(?:name|displayName)$/.test(path.at(-2) ?? "");
}
